// Package probe looks after a zirconia probe: it measures its impedance, burns
// its soot off, and for oxygen verifies it against a test gas.
//
// The shunt and the air follow from the step alone, so whatever ends a test releases both.
package probe

import (
	"math"
	"time"
)

// Tests is a set of tests.
type Tests int

// The tests, which add.
const (
	Impedance Tests = 1 << iota
	Burnoff
)

// Step is where a test has got to.
type Step int

// The steps.
const (
	Idle Step = iota
	Shunted
	ImpedanceRecovery
	Settling
	Burning
	BurnoffRecovery
	Flushing
	Sampling
	Purging
)

const (
	shuntTime  = 30 * time.Second
	settleTime = 30 * time.Second
	// The signal has recovered when it is back to these shares of what it was.
	afterShunt, afterBurnoff = 0.99, 0.98
	// maxKOhms is what an impedance too high to measure reads as.
	maxKOhms = 999.9
	// Kept is how many past impedances are remembered.
	Kept = 8
)

// Settings is how the tests are run and judged.
type Settings struct {
	ShuntKOhms, LimitKOhms float64
	RecoveryLimit          time.Duration
	Burn, BurnRecovery     time.Duration
	// Verify puts a test gas in the burnoff's place.
	Verify               bool
	Flush, Sample, Purge time.Duration
	GasPct, TolerancePct float64
}

// LongestRecovery is the most time that the probe is given to recover from either test.
func (s *Settings) LongestRecovery() time.Duration {
	if s.Verify {
		return max(s.RecoveryLimit, s.Purge)
	}
	return max(s.RecoveryLimit, s.BurnRecovery)
}

// Signals is the probe's present readings, unfiltered.
type Signals struct {
	MV, TempC, OxygenPct float64
}

// Results is what the last tests found. It outlasts a restart.
type Results struct {
	// KOhms are the impedances, the newest first, and 0 where there is none.
	KOhms        [Kept]float64
	Recovery     time.Duration
	BurnMV       float64
	BurnC        float64
	BurnRecovery time.Duration
	VerifiedPct  float64
	Failed       bool
	BurnMeasured bool
}

// Test is the tests under way. The zero value is idle.
type Test struct {
	Tests Tests
	Step  Step

	since     time.Duration
	restingMV float64
	smoothMV  float64
	recovered bool
	sum       float64
}

// Begin starts tests, and clears the fault of the last.
func Begin(tests Tests, set *Settings, now Signals, r *Results) Test {
	t := Test{Tests: tests, restingMV: now.MV, smoothMV: now.MV, Step: Shunted}
	if r.Failed = false; tests&Impedance == 0 {
		t.Step = secondTest(set)
	}
	return t
}

func secondTest(set *Settings) Step {
	if set.Verify {
		return Flushing
	}
	return Burning
}

// Shunt reports whether the shunt should be across the probe.
func (t *Test) Shunt() bool { return t.Step == Shunted }

// Air reports whether the burnoff air, or the test gas, should flow.
func (t *Test) Air() bool { return t.Step == Burning || t.Step == Flushing || t.Step == Sampling }

// Advance lets time pass.
func (t *Test) Advance(set *Settings, now Signals, r *Results, elapsed time.Duration) {
	t.since += elapsed
	t.smoothMV += (now.MV - t.smoothMV) * min(elapsed.Seconds()/2, 1)
	next := t.next(set, now, r, elapsed)
	switch {
	case next == Idle:
		*t = Test{}
	case next != t.Step:
		t.Step, t.since, t.recovered, t.sum = next, 0, false, 0
	}
}

func (t *Test) next(set *Settings, now Signals, r *Results, elapsed time.Duration) Step {
	switch t.Step {
	case Shunted:
		if t.since >= shuntTime {
			t.measure(set, r)
			return ImpedanceRecovery
		}
	case ImpedanceRecovery:
		if back := t.backTo(afterShunt, now); back || t.since >= set.RecoveryLimit {
			if r.Recovery, r.Failed = t.since, r.Failed || !back; t.Tests&Burnoff != 0 {
				return secondTest(set)
			}
			return Settling
		}
	case Burning:
		if t.since >= set.Burn {
			r.BurnMV, r.BurnC, r.BurnMeasured = now.MV, now.TempC, true
			return BurnoffRecovery
		}
	case BurnoffRecovery:
		if back := t.backTo(afterBurnoff, now); !t.recovered && (back || t.since >= set.BurnRecovery) {
			t.recovered, r.BurnRecovery = back, t.since
		}
		if t.since >= set.BurnRecovery {
			r.Failed = r.Failed || !t.recovered
			return Idle
		}
	case Flushing:
		if t.since >= set.Flush {
			return Sampling
		}
	case Sampling:
		if t.sum += now.OxygenPct * elapsed.Seconds(); t.since >= set.Sample && t.since > 0 {
			r.VerifiedPct = t.sum / t.since.Seconds()
			r.Failed = r.Failed || math.Abs(r.VerifiedPct-set.GasPct) > set.TolerancePct
			return Purging
		}
	case Settling, Purging:
		if t.Step == Settling && t.since >= settleTime || t.Step == Purging && t.since >= set.Purge {
			return Idle
		}
	}
	return t.Step
}

func (t *Test) backTo(share float64, now Signals) bool {
	return now.MV*math.Copysign(1, t.restingMV) >= share*math.Abs(t.restingMV)
}

func (t *Test) measure(set *Settings, r *Results) {
	kOhms := (t.restingMV/t.smoothMV - 1) * set.ShuntKOhms
	if !(kOhms < maxKOhms) || kOhms < -set.ShuntKOhms/2 { // the signal vanished, or there was none
		kOhms = maxKOhms
	}
	copy(r.KOhms[1:], r.KOhms[:])
	r.KOhms[0], r.Failed = max(kOhms, 0), kOhms > set.LimitKOhms
}
