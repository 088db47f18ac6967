package controller

import (
	"fmt"

	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/controller/sensor"
)

// Snapshot is a copy of everything that an instrument shows.
type Snapshot struct {
	Stage
	param.Values
	// missing marks the readings that have no value.
	missing [param.Count]bool
}

// Snapshot returns the engine as of its last step or command.
func (e *Engine) Snapshot() Snapshot {
	return Snapshot{Stage: e.state.Stage, Values: e.v, missing: e.missing}
}

// Value returns a parameter, and false if a sensor fault leaves it without a value.
func (s *Snapshot) Value(id param.ID) (float64, bool) { return s.Values[id], !s.missing[id] }

// Known is Value for JSON: nil where there is none.
func (s *Snapshot) Known(id param.ID) *float64 {
	if s.missing[id] {
		return nil
	}
	return new(s.Values[id])
}

// SensorFault is the sensor's present state.
func (s *Snapshot) SensorFault() sensor.Fault { return sensor.Fault(s.Values[param.SensorFault]) }

// ZoneFault is why the sensor of zone n, counted from 1, is not believed.
func (s *Snapshot) ZoneFault(n int) guard.Fault { return guard.Fault(s.Values[param.ZoneFault.Of(n)]) }

// FaultBrief names the latched fault, with its zone if it has one.
func (s *Stage) FaultBrief() string {
	if s.FaultZone > 0 {
		return fmt.Sprintf("Zone %d: %s", s.FaultZone, s.Fault.Brief())
	}
	return s.Fault.Brief()
}

// Activity is what the instrument is doing.
func (s *Snapshot) Activity() param.Activity { return param.Activity(s.Int(param.Status)) }

// report brings the readings up to date.
func (e *Engine) report() {
	v, s := &e.v, &e.state
	e.reportMeasurements()
	v[param.SensorFault], v[param.Fault] = float64(e.pv.Fault), float64(s.Fault)
	v[param.WorkingSetpoint], v[param.Output] = e.workingSetpoint(), e.demand.Net()
	v[param.HeatOutput], v[param.CoolOutput] = e.demand.HeatPct, e.demand.CoolPct
	v[param.Mode], v[param.Status], v[param.Outcome] = float64(s.Mode), float64(e.activity()), float64(s.Outcome)
	v[param.TuneResult], v[param.TuneProgress] = float64(s.Tuning), 0
	if v.SetBool(param.Tune, e.tuning()); e.tuning() {
		v[param.TuneProgress] = 100 * e.experiment.Progress()
	}
	v.SetBool(param.Contactor, e.controlWanted())
	v.SetBool(param.PowerFailed, s.PowerFailed)
	e.reportFiring()
	e.reportByHand()
	e.reportCare()
	e.reportZones()
}

func (e *Engine) reportFiring() {
	v, s, r := &e.v, &e.state, &e.run
	v[param.FiringTime], v[param.Peak] = s.FiringTime.Seconds(), s.PeakC
	v.SetBool(param.Firing, s.Profile != nil)
	v.SetBool(param.Held, s.Held)
	v[param.DelayLeft] = s.DelayLeft.Seconds()
	for _, id := range [...]param.ID{
		param.Segment, param.Segments, param.TimeLeft, param.SegmentTarget, param.SegmentLeft, param.CyclesLeft, param.EventOutputs,
	} {
		v[id] = 0
	}
	if s.Profile == nil {
		return
	}
	v[param.Segment], v[param.Segments] = float64(r.Segment+1), float64(len(s.Profile.Segments))
	v[param.SegmentTarget], v[param.CyclesLeft] = r.TargetC, float64(r.CyclesLeft)
	v[param.TimeLeft], v[param.SegmentLeft] = (s.DelayLeft + r.TimeLeft()).Seconds(), s.DelayLeft.Seconds()
	if s.DelayLeft == 0 {
		v[param.SegmentLeft], v[param.EventOutputs] = r.Left().Seconds(), float64(r.Events())
	}
}

func (e *Engine) activity() param.Activity {
	s := &e.state
	switch {
	case s.Fault != guard.None:
		return param.Faulted
	case s.Mode == param.ModeOff:
		return [...]param.Activity{NoOutcome: param.Idle, Completed: param.Completed, Stopped: param.Stopped, Failed: param.Faulted}[s.Outcome]
	case e.pv.Fault != sensor.OK:
		return param.AwaitingSensor
	case e.interlocked():
		return param.Interlocked
	case s.Mode == param.ModeManual:
		return param.ByHand
	case e.tuning():
		return param.Tuning
	case s.Profile == nil:
		return param.AtSetpoint
	case e.held():
		return param.Paused
	case s.DelayLeft > 0:
		return param.Delayed
	case e.run.Lag() != profile.OnTime && !e.run.Arriving:
		return param.HeldBack
	case e.run.Soaking():
		return param.Soaking
	default:
		return param.Ramping
	}
}
