package controller

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"quarterdin/controller/guard"
	"quarterdin/controller/internal/alarm"
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
	"quarterdin/controller/tune"
)

// Urgent reports whether c only makes things safer, and so must never wait for a disk.
func Urgent(c param.Change) bool {
	return Stops(c) || c == param.To(param.Acknowledge, param.On) ||
		c == param.To(param.ProbeStart, param.Off) || c == param.To(param.ProbeRunning, param.Off)
}

// Stops reports whether c asks for a firing, an experiment or all control to end.
func Stops(c param.Change) bool {
	return c == param.To(param.Mode, param.ModeOff) || c == param.To(param.Firing, param.Off) ||
		c == param.To(param.Stop, param.On) || c == param.To(param.Tune, param.Off)
}

// Apply makes changes, together or not at all.
func (e *Engine) Apply(changes []param.Change) error {
	_, next, err := e.after(changes)
	if err == nil {
		*e = next
	}
	return err
}

// Preview returns what Apply would lead to, so that settings can be stored before
// they take effect. It also returns the changes as they should then be applied:
// without those that change nothing, and with a calibration's result fixed.
func (e *Engine) Preview(changes []param.Change) ([]param.Change, Snapshot, error) {
	resolved, next, err := e.after(changes)
	return resolved, next.Snapshot(), err
}

// after works on a copy, which is what makes a command all or nothing.
func (e *Engine) after(changes []param.Change) (resolved []param.Change, next Engine, err error) {
	var settings, actions []param.Change
	for _, c := range changes {
		if err := e.table.Check(c); err != nil {
			return nil, next, err
		}
		// A host may write a whole block back with one value altered. During a
		// sensor fault the output reads 0, and writing that must still count.
		if c.Value == e.v[c.ID] && (c.ID != param.Output || e.state.Mode != param.ModeManual) {
			continue
		}
		expanded, err := e.expand(c)
		switch {
		case err != nil:
			return nil, next, err
		case expanded != nil:
			settings = append(settings, expanded...)
		default:
			actions = append(actions, c)
		}
	}
	next = *e
	if err = next.set(settings); err == nil {
		err = next.act(actions)
	}
	next.report()
	return append(settings, actions...), next, err
}

// expand returns the settings that a change comes down to, or nil if it is an action.
func (e *Engine) expand(c param.Change) ([]param.Change, error) {
	switch {
	case e.table[c.ID].Access == param.Setting:
		return []param.Change{c}, nil
	case c.ID == param.WorkingSetpoint && e.state.Profile != nil:
		return nil, param.Refuse("Firing", "the firing sets the setpoint; stop it first")
	case c.ID == param.WorkingSetpoint && e.v.Bool(param.Remote):
		return nil, param.Refuse("Remote setpoint", "the setpoint is remote; write setpoint.host, or turn setpoint.remote off")
	case c.ID == param.WorkingSetpoint:
		return []param.Change{param.To(e.v.SelectedSetpoint(), c.Value)}, nil
	case c.ID == param.FactoryReset:
		return e.factorySettings()
	default:
		return e.calibrate(c)
	}
}

func (e *Engine) factorySettings() ([]param.Change, error) {
	if e.inService() {
		return nil, param.Refuse("Turn off first", "a factory reset needs control to be off")
	}
	var changes []param.Change
	for id := range param.Count {
		if d := &e.table[id]; d.Access == param.Setting && !d.Calibration {
			changes = append(changes, param.To(id, e.factory[id]))
		}
	}
	return changes, nil
}

func (e *Engine) set(changes []param.Change) error {
	was := *e
	v, err := e.table.With(e.v, changes)
	if err != nil {
		return err
	}
	if err := CheckZones(&v); err != nil && CheckZones(&was.v) == nil {
		return err
	}
	e.v = v
	low, high := sensorRange(&v)
	for _, c := range changes {
		// A limit that the sensor cannot reach is most likely in °F, and would put the over-temperature trip out of reach too.
		bounded := c.ID >= param.Setpoint && c.ID <= param.Setpoint4 || c.ID == param.SetpointHigh && v.Resolve(param.Process) == param.Temperature
		if bounded && c.Value != e.factory[c.ID] && c.Value != was.v[c.ID] && v.Bool(param.GuardOn) && (c.Value < low || c.Value > high) {
			return &param.Refusal{Reason: param.OutOfRange, ID: c.ID, Min: low, Max: high,
				Brief: "Beyond sensor", Detail: fmt.Sprintf("%s is outside the sensor's range of %.6g to %.6g; temperatures are given in °C", e.table[c.ID].Name, low, high)}
		}
	}
	sameSource := v[param.ProcessSource] == was.v[param.ProcessSource]
	if !sameSource && (e.state.Profile != nil || e.tuning()) {
		return param.Refuse("Stop it first", "the process source cannot change during a firing or an experiment")
	}
	if !sameSource || inputSettings(&v, param.A) != inputSettings(&was.v, param.A) || inputSettings(&v, param.B) != inputSettings(&was.v, param.B) {
		e.readingJumps()
		for i := range e.members {
			e.members[i].guard.Forget()
		}
	}
	if set := e.loopSettings(); set != was.loopSettings() {
		e.loop.Ease(&set, e.demand)
	}
	if e.model() != was.model() || v[param.CycleTime] != was.v[param.CycleTime] || v[param.Action] != was.v[param.Action] {
		e.predicting = false
	}
	if e.plainSetpoint() != was.plainSetpoint() {
		e.setpointMoved()
		e.tuneDue = e.tuneDue || v[param.TuneWhen] == param.TuneOnSetpoint
	}
	return nil
}

// readingJumps is for a change in how the process is measured, which is neither a slope nor a fault.
func (e *Engine) readingJumps() {
	e.guard.Forget()
	e.cancelProbeTests()
	e.frozenAt[param.Inputs].Fault = sensor.Pending
	e.loop.Pause()
	e.predicting = false
}

// rank lets one command clear a fault, pick a mode and then use it. A stop comes last, and wins.
func rank(c param.Change) int {
	if Stops(c) {
		return math.MaxInt
	}
	order := []param.ID{param.Held, param.Tune, param.Firing, param.Restart, param.Mode, param.StartSegment, param.StartDelay, param.Suspend, param.Acknowledge}
	return -1 - slices.Index(order, c.ID)
}

func (e *Engine) act(actions []param.Change) error {
	slices.SortStableFunc(actions, func(a, b param.Change) int { return cmp.Compare(rank(a), rank(b)) })
	for _, c := range actions {
		if err := e.actOn(c); err != nil {
			return err
		}
	}
	return nil
}

func (e *Engine) actOn(c param.Change) error {
	on := c.Value != 0
	switch c.ID {
	case param.Acknowledge:
		e.acknowledge()
	case param.Stop:
		e.turnOff(Stopped)
	case param.Mode:
		return e.setMode(param.ControlMode(c.Value))
	case param.Firing:
		if on {
			return e.startFiring()
		}
		e.endFiring(Stopped, param.AbortAction)
	case param.Restart:
		return e.restartFiring()
	case param.Held:
		if on && e.state.Profile == nil {
			return param.Refuse("No firing", "there is no firing to hold")
		}
		e.state.Held = on
	case param.Skip, param.AddTime, param.SegmentLeft, param.SegmentTarget, param.CyclesLeft:
		return e.editFiring(c)
	case param.Tune:
		if on {
			return e.startTuning(tuneAsked)
		}
		e.endTuning(tune.Cancelled)
	case param.TuneTry:
		return e.tryTuning(tuneTried)
	case param.TuneDismiss:
		e.dismissTuning()
	case param.Output, param.ManualHeat, param.ManualCool, param.ManualEvents:
		return e.setByHand(c)
	case param.ProbeStart, param.ProbeRunning:
		return e.commandProbe(c)
	case param.TimerOn, param.TimerLeft:
		return e.commandTimer(c)
	case param.ResetMax:
		e.highest = alarm.Extreme{}
	case param.ResetMin:
		e.lowest = alarm.Extreme{}
	default:
		return e.keep(c)
	}
	return nil
}

// keep takes a value that is neither a setting nor an action, such as a remote setpoint.
func (e *Engine) keep(c param.Change) error {
	for i := range e.each {
		if c.ID == param.AlarmTime.Of(i+1) {
			e.each[i].Time = time.Duration(c.Value * float64(time.Second))
		}
	}
	if err := e.testAnalog(c); err != nil {
		return err
	}
	e.v[c.ID] = c.Value
	return nil
}

func (e *Engine) acknowledge() {
	e.state.Fault, e.state.FaultC, e.state.FaultZone, e.state.PowerFailed = guard.None, 0, 0, false
	if e.state.Profile == nil { // a firing goes on without a sensor that has lied
		e.state.Condemned = [param.Zones]guard.Fault{}
	}
	for i := range e.each {
		e.each[i].Acknowledge()
	}
}

func (e *Engine) setMode(mode param.ControlMode) error {
	switch was := e.state.Mode; {
	case mode == was:
		return nil
	case mode == param.ModeOff:
		e.turnOff(Stopped)
		return nil
	case e.state.Fault != guard.None:
		return param.Refuse("Clear the fault", "acknowledge the fault first: "+e.state.Fault.String())
	case was == param.ModeOff:
		e.state.Outcome, e.state.PowerFailed, e.softStartLeft = NoOutcome, false, e.v.Duration(param.SoftStartTime)
		for i := range e.each {
			e.each[i].Restart()
		}
	case e.tuning():
		e.state.Tuning = tune.Cancelled
	}
	e.state.Mode = mode
	e.handOver()
	e.takeOver()
	return nil
}
