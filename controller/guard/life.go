package guard

import (
	"math"
	"time"
)

// life tells a reading that has stopped from one that is merely steady.
type life struct {
	last, step float64
	still      time.Duration

	// A noisy signal never rests for a second, and often turns round.
	restless time.Duration
	turns    int

	meanPower, usualPower float64 // lately, and when the reading last moved
	surplus               float64 // seconds of full power beyond the usual, since the reading last moved
}

const (
	noisyAfter  = time.Minute
	turnsPerS   = 1.5 // more than a pulsed heater's ripple makes
	noisyStill  = 30 * time.Second
	warmAboveC  = 30
	coolsAboveC = 100
)

func (l *life) frozen(set *Settings, seen *Observation, elapsed time.Duration) bool {
	lagS, dt := set.Lag.Seconds(), elapsed.Seconds()
	l.meanPower += (seen.Power - l.meanPower) * dt / lagS
	if step := seen.PV.Unfiltered - l.last; step != 0 {
		if l.restless += l.still + elapsed; l.still >= time.Second {
			l.restless, l.turns = 0, 0
		} else if step*l.step < 0 {
			l.turns++
		}
		l.usualPower = l.meanPower
		l.last, l.step, l.still, l.surplus = seen.PV.Unfiltered, step, 0, 0
		return false
	}
	l.still += elapsed
	l.surplus += (seen.Power - l.usualPower - l.surplus/(5*lagS)) * dt
	above := seen.PV.Unfiltered - seen.roomC()
	switch {
	case l.restless > noisyAfter && float64(l.turns) > turnsPerS*l.restless.Seconds():
		return l.still > noisyStill
	case above > coolsAboveC && l.meanPower < 0.01 && l.still > 5*set.Lag:
		return true
	default:
		return above > warmAboveC && l.still > set.Lag && math.Abs(l.surplus) > lagS/2
	}
}
