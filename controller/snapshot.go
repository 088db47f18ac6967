package controller

import (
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

// SensorFault is the sensor's present state.
func (s *Snapshot) SensorFault() sensor.Fault { return sensor.Fault(s.Values[param.SensorFault]) }

// Activity is what the instrument is doing.
func (s *Snapshot) Activity() param.Activity { return param.Activity(s.Int(param.Status)) }

// report brings the readings up to date.
func (e *Engine) report() {
	v, s := &e.v, &e.state
	e.reportMeasurements()
	v[param.SensorFault], v[param.Fault] = float64(e.pv.Fault), float64(s.Fault)
	v[param.WorkingSetpoint], v[param.Output] = e.workingSetpoint(), e.outputPct
	v[param.Mode], v[param.Status] = float64(s.Mode), float64(e.activity())
	v[param.FiringTime], v[param.Peak] = s.FiringTime.Seconds(), s.PeakC
	v.SetBool(param.Firing, s.Profile != nil)
	v.SetBool(param.Held, s.Held)
	v.SetBool(param.Contactor, e.contactorClosed())
	v[param.Segment], v[param.Segments], v[param.TimeLeft] = 0, 0, 0
	if s.Profile != nil {
		v[param.Segment], v[param.Segments] = float64(e.run.Position().Segment+1), float64(len(s.Profile.Segments))
		v[param.TimeLeft] = e.run.TimeLeft().Seconds()
	}
}

func (e *Engine) activity() param.Activity {
	s := &e.state
	switch {
	case s.Fault != guard.None, s.Outcome == Failed:
		return param.Faulted
	case s.Outcome == Completed:
		return param.Completed
	case s.Outcome == Stopped:
		return param.Stopped
	case s.Mode == param.ModeOff:
		return param.Idle
	case e.pv.Fault != sensor.OK:
		return param.AwaitingSensor
	case e.interlocked():
		return param.Interlocked
	case s.Mode == param.ModeManual:
		return param.ByHand
	case s.Profile == nil:
		return param.AtSetpoint
	case e.held():
		return param.Paused
	case e.run.Lag() != profile.OnTime:
		return param.HeldBack
	case e.run.Soaking():
		return param.Soaking
	default:
		return param.Ramping
	}
}
