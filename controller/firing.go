package controller

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"quarterdin/controller/guard"
	"quarterdin/controller/internal/loop"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/controller/sensor"
	"quarterdin/controller/tune"
)

// CheckProfile refuses a profile that goes beyond the setpoint limits or the sensor.
func CheckProfile(p *profile.Profile, v *param.Values) error {
	if err := cmp.Or(p.Validate(), p.CheckAlarmLimits()); err != nil {
		return param.Refuse("Bad profile", err.Error())
	}
	_, sensorMaxC := sensorRange(v)
	if !v.Bool(param.GuardOn) {
		sensorMaxC = math.Inf(1)
	}
	for i, s := range p.Segments {
		if s.TargetC >= v[param.SetpointLow] && s.TargetC <= min(sensorMaxC, v[param.SetpointHigh]) {
			continue
		}
		goes := fmt.Sprintf("segment %d goes to %.1f °C", i+1, s.TargetC)
		switch {
		case s.TargetC > sensorMaxC:
			return param.Refuse("Beyond sensor", fmt.Sprintf(
				"%s, above the sensor's %g °C; check the schedule's units", goes, sensorMaxC))
		case s.TargetC > v[param.SetpointHigh]:
			return param.Refuse("Profile too hot", fmt.Sprintf(
				"%s, above the kiln's limit of %.6g °C (setpoint.high)", goes, v[param.SetpointHigh]))
		default:
			return param.Refuse("Profile too cold", fmt.Sprintf(
				"%s, below the limit of %.6g °C (setpoint.low)", goes, v[param.SetpointLow]))
		}
	}
	return nil
}

func (e *Engine) startFiring() error {
	p, segment := e.profiles[e.v.Int(param.ProfileNumber)], e.v.Int(param.StartSegment)
	switch {
	case p == nil:
		return param.Refuse("No such profile", fmt.Sprintf("there is no profile %d", e.v.Int(param.ProfileNumber)))
	case segment > len(p.Segments):
		return param.Refuse("No such segment", fmt.Sprintf("the profile has no segment %d", segment))
	case e.tuning():
		return errTuning
	case e.pv.Fault != sensor.OK:
		return param.Refuse(e.pv.Fault.Brief(), "a firing needs a good sensor: "+e.pv.Fault.String())
	}
	if err := cmp.Or(CheckZones(&e.v), e.checkZoneSensors(), CheckProfile(p, &e.v)); err != nil {
		return err
	}
	if err := e.setMode(e.firingMode()); err != nil {
		return err
	}
	s := &e.state
	s.Profile, s.Outcome, s.DelayLeft = p, NoOutcome, p.Delay+e.v.Duration(param.StartDelay)
	s.FiringTime, s.Late, s.PowerFailed = 0, 0, false // an earlier cut is not this firing's
	e.v[param.StartSegment], e.v[param.StartDelay] = 1, 0
	e.begin(segment - 1)
	return nil
}

// begin puts the setpoint at the start of a segment, as the kiln now stands.
func (e *Engine) begin(segment int) {
	p, from := e.state.Profile, param.Start(e.v.Int(param.StartFrom))
	fromC := [...]float64{
		param.StartFromProcess: p.FromC(segment), param.StartFromSchedule: p.FromC(segment),
		param.RampFromProcess: e.pv.Value, param.RampFromSetpoint: e.plainSetpoint(),
	}[from]
	if e.run = profile.Begin(p, segment, fromC); from == param.StartFromProcess {
		e.run.Join(e.pv.Value)
		if segment > 0 && e.run.RampLeft > 0 {
			e.run.RampBack(e.pv.Value) // or a cold kiln would race to where the segment begins
		}
	}
	e.state.PeakC, e.state.AimC = e.pv.Value, min(e.pv.Value, e.run.SetpointC)
	e.setpointMoved()
}

// clockRuns reports whether a firing is being followed, holdback aside.
func (e *Engine) clockRuns() bool {
	return e.state.Profile != nil && !e.held() && e.state.Mode == e.firingMode() && e.pv.Fault == sensor.OK
}

func (e *Engine) held() bool {
	return e.state.Held || e.fallsBack(param.FallBackHold) || e.switchClosed(param.SwitchHold) || e.v.Bool(param.Suspend) || e.interlocked()
}

func (e *Engine) advanceFiring(elapsed time.Duration) {
	s := &e.state
	if e.interrupted && e.pv.Fault == sensor.OK {
		e.recover()
	}
	switch {
	case s.Profile == nil:
		return
	case s.DelayLeft > 0:
		if e.clockRuns() {
			e.shortenDelay(elapsed)
		}
		return
	}
	if s.FiringTime += elapsed; e.pv.Fault == sensor.OK {
		s.PeakC = max(s.PeakC, e.pv.Value)
	}
	if !e.clockRuns() {
		return
	}
	w := profile.WaitingOf(&e.v)
	w.BelowC, w.AboveC = e.blend.BelowC, e.blend.AboveC
	if own := s.Profile.Holdback; own != nil {
		w.HoldbackC = *own
	}
	progress := e.run.Step(e.pv.Value, w, elapsed)
	if e.run.Lag() != profile.OnTime {
		s.Late += elapsed
	} else if !e.run.Falling {
		s.AimC = max(s.AimC, e.run.SetpointC)
	}
	e.follow(progress)
}

func (e *Engine) shortenDelay(by time.Duration) {
	if e.state.DelayLeft = max(e.state.DelayLeft-by, 0); e.state.DelayLeft == 0 {
		e.begin(e.run.Segment)
		e.takeOver()
	}
}

func (e *Engine) follow(progress profile.Progress) {
	switch {
	case progress == profile.NeedsOperator:
		e.state.Held = true
	case progress != profile.Ended:
	case e.v[param.PeakMargin] > 0 && e.state.PeakC < e.state.AimC-e.v[param.PeakMargin]:
		if e.v.Bool(param.PeakLatch) || e.v.Bool(param.GuardOn) {
			e.latch(guard.PeakMissed, e.state.PeakC)
		} else {
			e.endFiring(Failed, param.EndAction)
		}
	default:
		e.endFiring(Completed, param.EndAction)
	}
}

// recover decides, at the first good reading after a power cut, how the firing goes on.
func (e *Engine) recover() {
	e.interrupted = false
	limit, how := e.v[param.ResumeDrop], param.Recovery(e.v.Int(param.Resume))
	switch {
	case e.state.Profile == nil, e.state.DelayLeft > 0:
	case limit > 0 && e.state.LastC-e.pv.Value > limit && e.run.SetpointC-e.pv.Value > limit,
		how == param.ResumeAbort && e.v.Bool(param.GuardOn):
		e.latch(guard.PowerCut, e.state.LastC)
	case how == param.ResumeAbort:
		e.endFiring(Stopped, param.AbortAction)
	case how == param.ResumeRestart:
		e.begin(0)
	case how == param.ResumeRampBack:
		e.run.RampBack(e.pv.Value)
	}
}

// editFiring changes the running firing, for this pass alone.
func (e *Engine) editFiring(c param.Change) error {
	span := time.Duration(c.Value * float64(time.Second))
	switch {
	case e.state.Profile == nil:
		return param.Refuse("No firing", "there is no firing to change")
	case c.ID == param.Skip && e.state.DelayLeft > 0:
		e.shortenDelay(e.state.DelayLeft)
	case e.state.DelayLeft > 0:
		return param.Refuse("Not started", "the firing is still in its delay")
	case c.ID == param.Skip:
		e.follow(e.run.Skip())
	case c.ID == param.AddTime:
		e.run.SoakLeft = min(e.run.SoakLeft+span, profile.MaxDuration)
	case c.ID == param.SegmentLeft:
		e.run.SetLeft(span)
	case c.ID == param.CyclesLeft:
		e.run.CyclesLeft = int(c.Value)
	default:
		if err := CheckProfile(&profile.Profile{Segments: []profile.Segment{{TargetC: c.Value}}}, &e.v); err != nil {
			return err
		}
		e.run.Retarget(c.Value)
	}
	e.state.Edits++
	return nil
}

// endFiring does what the setting for that kind of end says.
func (e *Engine) endFiring(outcome Outcome, setting param.ID) {
	ending := param.Ending(e.v.Int(setting))
	if ending == param.EndHolding {
		e.v[e.v.SelectedSetpoint()], e.learnt = e.workingSetpoint(), true
	}
	if e.dropFiring(outcome); ending == param.EndOff {
		e.turnOff(outcome)
	}
	e.setpointMoved()
}

func (e *Engine) dropFiring(outcome Outcome) {
	if s := &e.state; s.Profile != nil {
		s.Outcome, s.Profile, s.Held, s.DelayLeft, s.Late = outcome, nil, false, 0, 0
		s.Endings, s.LastEnding = s.Endings+1, outcome
	}
}

// turnOff ends control. The outcome is recorded only if that ends a firing.
func (e *Engine) turnOff(outcome Outcome) {
	if e.dropFiring(outcome); e.tuning() {
		e.state.Tuning = tune.Cancelled
	}
	e.state.Mode, e.demand = param.ModeOff, loop.Demand{}
	e.cancelProbeTests()
}

func (e *Engine) latch(fault guard.Fault, atC float64) {
	e.state.FaultZone, e.state.Fault = e.blame(fault)
	e.state.FaultC = atC
	e.turnOff(Failed)
}
