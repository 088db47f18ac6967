// Package timer counts a process's time down, if need be only while the process is where it should be.
package timer

import (
	"math"
	"time"

	"quarterdin/controller/param"
)

// Timer is the whole of a timer's state. The zero value is idle.
type Timer struct {
	State param.TimerPhase
	Left  time.Duration
	// Reached says that the process has come into its band since the start.
	Reached bool
}

// Conditions is what a timer may be waiting for.
type Conditions struct {
	Kind  param.AlarmKind // TimerEnd, TimerStart or TimerSoak
	Band  float64
	Above float64 // the process value less the setpoint
	Blind bool    // there is no process value
	Held  bool
}

// Start begins a count.
func Start(length time.Duration) Timer { return Timer{State: param.TimerRunning, Left: length} }

// Counting reports whether the timer is running or held.
func (t *Timer) Counting() bool { return t.State == param.TimerRunning || t.State == param.TimerHeld }

// Step lets time pass.
func (t *Timer) Step(c Conditions, elapsed time.Duration) {
	if !t.Counting() {
		return
	}
	t.Reached = t.Reached || !c.Blind && c.Above >= -c.Band
	switch {
	case c.Held, c.Kind == param.TimerStart && !t.Reached, c.Kind == param.TimerSoak && (c.Blind || math.Abs(c.Above) > c.Band):
		t.State = param.TimerHeld
	case t.Left > elapsed:
		t.State, t.Left = param.TimerRunning, t.Left-elapsed
	default:
		t.State, t.Left = param.TimerEnded, 0
	}
}
