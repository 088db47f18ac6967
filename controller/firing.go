package controller

import (
	"fmt"
	"time"

	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/controller/sensor"
)

// CheckProfile refuses a profile that goes beyond the setpoint limits or the sensor.
func CheckProfile(p *profile.Profile, v *param.Values) error {
	if err := p.Validate(); err != nil {
		return param.Refuse("Bad profile", err.Error())
	}
	_, sensorMaxC := sensorRange(v)
	for i, s := range p.Segments {
		goes := fmt.Sprintf("segment %d goes to %.1f °C", i+1, s.TargetC)
		switch {
		case s.TargetC > sensorMaxC:
			return param.Refuse("Beyond sensor", fmt.Sprintf(
				"%s, above the sensor's %g °C; check the schedule's units", goes, sensorMaxC))
		case s.TargetC > v[param.SetpointHigh]:
			return param.Refuse("Profile too hot", fmt.Sprintf(
				"%s, above the kiln's limit of %.6g °C (setpoint.high)", goes, v[param.SetpointHigh]))
		case s.TargetC < v[param.SetpointLow]:
			return param.Refuse("Profile too cold", fmt.Sprintf(
				"%s, below the limit of %.6g °C (setpoint.low)", goes, v[param.SetpointLow]))
		}
	}
	return nil
}

func (e *Engine) startFiring() error {
	p := e.profiles[e.v.Int(param.ProfileNumber)]
	if p == nil {
		return param.Refuse("No such profile", fmt.Sprintf("there is no profile %d", e.v.Int(param.ProfileNumber)))
	}
	if err := CheckProfile(p, &e.v); err != nil {
		return err
	}
	if e.pv.Fault != sensor.OK {
		return param.Refuse(e.pv.Fault.Brief(), "a firing needs a good sensor: "+e.pv.Fault.String())
	}
	var at profile.Position
	if param.Start(e.v.Int(param.StartFrom)) == param.StartFromProcess {
		at = p.Join(e.pv.Value)
	}
	run, err := profile.Resume(p, at)
	if err != nil {
		return err
	}
	if err := e.setMode(param.ModeAuto); err != nil {
		return err
	}
	e.run = run
	e.state.Profile, e.state.FiringTime, e.state.PeakC = p, 0, e.pv.Value
	return nil
}

// clockRuns reports whether a firing is being followed, holdback aside.
func (e *Engine) clockRuns() bool {
	return e.state.Profile != nil && !e.held() && e.state.Mode == param.ModeAuto && e.pv.Fault == sensor.OK
}

func (e *Engine) held() bool {
	return e.state.Held || e.eventClosed(param.EventHold) || e.interlocked()
}

func (e *Engine) advanceFiring(elapsed time.Duration) {
	if e.state.Profile == nil {
		return
	}
	e.state.FiringTime += elapsed
	e.state.PeakC = max(e.state.PeakC, e.state.LastC)
	holdbackC := e.v[param.Holdback]
	if !e.clockRuns() || !e.run.Step(e.pv.Value, holdbackC, elapsed) {
		return
	}
	if e.state.PeakC < e.state.Profile.PeakC()-e.v[param.PeakMargin] {
		e.latch(guard.PeakMissed, e.state.PeakC)
		return
	}
	e.turnOff(Completed)
}

// turnOff ends control. The outcome is recorded only if that ends a firing.
func (e *Engine) turnOff(outcome Outcome) {
	if e.state.Profile != nil {
		e.state.Outcome = outcome
	}
	e.state.Mode, e.state.Profile, e.state.Held = param.ModeOff, nil, false
	e.outputPct = 0
}

func (e *Engine) latch(fault guard.Fault, atC float64) {
	e.turnOff(Failed)
	e.state.Fault, e.state.FaultC = fault, atC
}
