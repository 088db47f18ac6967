package regulate

import (
	"time"

	"quarterdin/controller/internal/loop"
	"quarterdin/controller/sensor"
)

// CeilingPct is the most heat that can be asked for, a soft start aside.
func (s *Stage) CeilingPct() float64 {
	if s.set.Zones.Count == 0 {
		return s.set.Loop.Range.High
	}
	return 100 * s.balance.Ceiling(&s.set.Zones)
}

// Range is where the net output may go.
func (s *Stage) Range() (lowPct, highPct float64) {
	lowPct, highPct = s.set.Loop.Range.Low, s.CeilingPct()
	if s.keepsUp {
		lowPct = max(lowPct, 100*s.balance.Floor(&s.set.Zones))
	}
	switch softPct := s.set.SoftStartPct; {
	case !s.SoftStarting():
	case softPct >= 0:
		highPct = min(highPct, softPct)
	default:
		lowPct = max(lowPct, softPct)
	}
	if !s.set.Loop.Dual {
		lowPct, highPct = max(lowPct, 0), max(highPct, 0)
	}
	return min(lowPct, highPct), highPct
}

func (s *Stage) within(netPct float64) loop.Demand {
	lowPct, highPct := s.Range()
	return loop.Split(min(max(netPct, lowPct), highPct))
}

// SoftStarting reports whether the soft start still limits the output.
func (s *Stage) SoftStarting() bool { return s.softStartLeft > 0 }

func (s *Stage) runSoftStart(pv sensor.Reading, elapsed time.Duration) {
	s.softStartLeft = max(min(s.softStartLeft, s.set.SoftStartTime)-elapsed, 0)
	above, limitsHeat := s.set.sign()*(pv.Value-s.set.SoftStartUntilC) >= 0, s.set.SoftStartPct >= 0
	if pv.Fault == sensor.OK && above == limitsHeat {
		s.softStartLeft = 0
	}
}

// Straining is 1 or -1 while the heat or the cool output is at its limit, and otherwise 0.
func (s *Stage) Straining() float64 {
	lowPct, highPct := s.Range()
	switch net := s.applied.Net(); {
	case s.SoftStarting():
		return 0
	case net > highPct-1 && net > 0:
		return 1
	case net < lowPct+1 && net < 0:
		return -1
	default:
		return 0
	}
}
