package controller

import (
	"time"

	"quarterdin/controller/guard"
	"quarterdin/controller/internal/timer"
	"quarterdin/controller/param"
	"quarterdin/controller/probe"
	"quarterdin/controller/profile"
	"quarterdin/controller/tune"
)

// Outcome is how the last firing ended.
type Outcome uint8

// The outcomes. NoOutcome holds until a firing has ended, and again from the next start.
const (
	NoOutcome Outcome = iota
	Completed
	Stopped
	Failed
)

// Stage is the part of the state that changes only at an event, and is saved at once.
type Stage struct {
	Mode      param.ControlMode
	Profile   *profile.Profile // nil outside a firing
	Held      bool
	Outcome   Outcome
	Fault     guard.Fault // latched; the mode is then off
	FaultC    float64     // the temperature that goes with Fault
	FaultZone int         // that Fault points to, from 1
	// Condemned is why the guard no longer believes a zone's sensor.
	Condemned    [param.Zones]guard.Fault
	PowerFailed  bool
	Probe        probe.Results
	ProbeRepeats bool

	// These need not be stored.
	Tuning tune.Result
	Edits  int  // to the running firing or timer
	Timing bool // the timer is counting

	Endings    int     // how many firings have ended since power-up
	LastEnding Outcome // how the last of them ended
}

// State is what an engine needs to carry on after a power cut.
type State struct {
	Stage
	Position   profile.Position
	DelayLeft  time.Duration
	FiringTime time.Duration
	Late       time.Duration // spent waiting for the kiln
	PeakC      float64
	// AimC is the highest setpoint that the firing has asked for, which a skip or an edit may have lowered.
	AimC    float64
	LastC   float64 // the last good process value
	LoadPct float64 // the output that was holding it
	// ZoneTrims is how much more power each zone has needed than the mean, from -1 to 1.
	ZoneTrims [param.Zones]float64

	Timer         Timer
	NextProbeTest time.Duration
}

// Timer is the state of the timer.
type Timer = timer.Timer

// Ticking reports whether the state moves with time, and so should be saved now and then.
func (s *Stage) Ticking() bool { return s.Profile != nil || s.Timing || s.ProbeRepeats }

// State returns what should be stored. An experiment is not, so a power cut ends it.
func (e *Engine) State() State {
	s := e.state
	s.ZoneTrims = e.balance.Learnt
	if s.LoadPct = e.loadPct(); e.tuning() {
		s.Mode = e.afterTuning
	}
	if s.Profile != nil {
		s.Position = e.run.Position
	}
	return s
}
