package profile

import (
	"fmt"
	"time"
)

// Position is a place in a profile.
type Position struct {
	Segment int           // from 0
	Into    time.Duration // through the ramp and then the soak
}

// Lag says which way holdback is waiting.
type Lag uint8

// The states of holdback.
const (
	OnTime Lag = iota
	TooCold
	TooHot
)

const (
	// paceWindow is how far back the estimate of time left looks.
	paceWindow = 10 * time.Minute
	// slowestPace bounds that estimate for a kiln that has all but stopped.
	slowestPace = 0.1
)

// Run moves along one profile.
type Run struct {
	profile *Profile
	at      Position
	later   time.Duration // the length of the segments after this one
	falling bool
	lag     Lag
	pace    float64 // the share of recent time in which the clock ran
}

// Resume takes a profile up at a position; the zero Position is its start.
func Resume(p *Profile, at Position) (Run, error) {
	if at.Segment < 0 || at.Segment >= len(p.Segments) || at.Into < 0 {
		return Run{}, fmt.Errorf("profile %q has no segment %d", p.Name, at.Segment+1)
	}
	r := Run{profile: p, pace: 1}
	r.enter(at.Segment)
	r.at.Into = min(at.Into, r.length())
	return r, nil
}

// Join finds where the profile's opening climb passes tempC, so that a warm
// kiln does not wait to cool. It skips no soak, as that may be drying the ware.
func (p *Profile) Join(tempC float64) Position {
	for i, s := range p.Segments {
		from := p.fromC(i)
		switch {
		case tempC <= from || s.TargetC <= from:
			return Position{Segment: i}
		case tempC < s.TargetC:
			return Position{i, time.Duration(float64(s.Ramp) * (tempC - from) / (s.TargetC - from))}
		case s.Soak > 0 || i == len(p.Segments)-1:
			return Position{i, s.Ramp}
		}
	}
	return Position{}
}

func (r *Run) enter(segment int) {
	r.at = Position{Segment: segment}
	r.later = r.profile.durationFrom(segment + 1)
	r.falling = r.profile.falls(segment)
}

func (r *Run) segment() *Segment { return &r.profile.Segments[r.at.Segment] }

func (r *Run) length() time.Duration { return r.segment().Ramp + r.segment().Soak }

// Step lets time pass unless the kiln lags by more than holdbackC (0 is off).
// It reports whether the profile has ended.
func (r *Run) Step(tempC, holdbackC float64, elapsed time.Duration) (ended bool) {
	r.lag = r.lagAt(tempC, holdbackC)
	moved := 0.0
	if r.lag == OnTime {
		moved = 1
	}
	r.pace += (moved - r.pace) * float64(elapsed) / float64(paceWindow+elapsed)
	if r.lag != OnTime {
		return false
	}
	r.at.Into += elapsed
	for r.at.Into >= r.length() {
		over := r.at.Into - r.length()
		r.at.Into = r.length()
		// A step has only now reached its target, and must be waited for too.
		if r.lag = r.lagAt(tempC, holdbackC); r.lag != OnTime {
			return false
		}
		if r.at.Segment == len(r.profile.Segments)-1 {
			return true
		}
		r.enter(r.at.Segment + 1)
		r.at.Into = over
	}
	return false
}

// lagAt looks only for a kiln that is behind. Waiting for one that has run
// ahead on the way up would add heat work to ware that already has too much.
func (r *Run) lagAt(tempC, holdbackC float64) Lag {
	switch above := tempC - r.SetpointC(); {
	case holdbackC == 0:
		return OnTime
	case above > holdbackC && r.falling:
		return TooHot
	case above < -holdbackC && (!r.falling || r.Soaking()):
		return TooCold
	default:
		return OnTime
	}
}

// SetpointC is the temperature that the profile asks for now.
func (r *Run) SetpointC() float64 {
	s := r.segment()
	if r.at.Into >= s.Ramp {
		return s.TargetC
	}
	from := r.profile.fromC(r.at.Segment)
	return from + (s.TargetC-from)*float64(r.at.Into)/float64(s.Ramp)
}

// Soaking reports whether the segment is in its soak.
func (r *Run) Soaking() bool { return r.at.Into >= r.segment().Ramp && r.segment().Soak > 0 }

// Lag says whether the last step was held back.
func (r *Run) Lag() Lag { return r.lag }

// Position is where the run has got to.
func (r *Run) Position() Position { return r.at }

// TimeLeft estimates the rest of the run, with this segment's ramp at the pace lately kept.
func (r *Run) TimeLeft() time.Duration {
	ramp := max(r.segment().Ramp-r.at.Into, 0)
	soak := r.length() - r.at.Into - ramp
	return time.Duration(float64(ramp)/max(r.pace, slowestPace)) + soak + r.later
}
