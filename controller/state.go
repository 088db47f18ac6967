package controller

import (
	"time"

	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
)

// Outcome is how the last firing ended.
type Outcome uint8

// The outcomes. NoOutcome holds before the first firing and whenever control is on.
const (
	NoOutcome Outcome = iota
	Completed
	Stopped
	Failed
)

// Stage is the part of the state that changes only at an event, and is saved at once.
type Stage struct {
	Mode    param.ControlMode
	Profile *profile.Profile // nil outside a firing
	Held    bool
	Outcome Outcome
	Fault   guard.Fault // latched; the mode is then off
	FaultC  float64     // the temperature that goes with Fault
}

// State is what an engine needs to carry on after a power cut.
type State struct {
	Stage
	Position   profile.Position
	FiringTime time.Duration
	PeakC      float64
	LastC      float64 // the last good process value
	LoadPct    float64 // the PID's integral

	// manualPct is not kept: manual control comes back from a power cut at 0 %.
	manualPct float64
}

// State returns what should be stored.
func (e *Engine) State() State {
	s := e.state
	s.LoadPct, s.manualPct = e.pid.IntegralPct(), 0
	if s.Profile != nil {
		s.Position = e.run.Position()
	}
	return s
}
