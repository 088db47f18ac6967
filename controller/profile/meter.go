package profile

import (
	"math"
	"time"
)

const (
	// meterWindow is how long the kiln is watched before its pace is believed.
	meterWindow = 5 * time.Minute
	// slowestCPerH bounds the estimate for a kiln that has all but stopped.
	slowestCPerH = 5
)

// meter learns how fast the kiln can really go, from the times when it is waited for.
type meter struct {
	pace
	tempC, fromC    float64
	watched, waited time.Duration

	later time.Duration // the segments after the running one
	cycle time.Duration
	stale bool
}

func (m *meter) step(r *Run, tempC float64, elapsed time.Duration) {
	if m.tempC = tempC; m.watched == 0 {
		m.fromC = tempC
	}
	if m.watched += elapsed; r.lag != OnTime {
		m.waited += elapsed
	}
	if m.watched < meterWindow {
		return
	}
	rate, limit := (tempC-m.fromC)/m.watched.Hours(), &m.up
	if r.Falling {
		rate, limit = -rate, &m.down
	}
	switch {
	case m.waited > m.watched/10:
		*limit = max(rate, slowestCPerH)
	case r.RampLeft > 0 && r.RateCPerH >= *limit: // it has kept up, so whatever held it is over
		*limit = 0
	}
	m.watched, m.waited, m.stale = 0, 0, true
}

// TimeLeft estimates the rest of the run from what the kiln has shown that it can do.
// It leaves out what is endless.
func (r *Run) TimeLeft() time.Duration {
	m := &r.meter
	if m.stale || m.cycle == 0 {
		last := r.profile.Segments[len(r.profile.Segments)-1].TargetC
		m.later, m.cycle = r.profile.rest(r.Segment+1, r.TargetC, m.pace), max(r.profile.rest(0, last, m.pace), 1)
		m.stale = false
	}
	change := r.TargetC - r.SetpointC
	if r.Arriving && m.watched > 0 {
		change = r.TargetC - m.tempC
	}
	repeats := min(float64(max(r.CyclesLeft, 0))*float64(m.cycle), math.MaxInt64/2)
	return m.needs(change, r.RampLeft, r.Arriving) + r.SoakLeft + m.later + time.Duration(repeats)
}
