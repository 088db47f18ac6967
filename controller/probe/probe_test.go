package probe

import (
	"math"
	"testing"
	"time"
)

var usual = Settings{
	ShuntKOhms: 10, LimitKOhms: 20, RecoveryLimit: 30 * time.Second, Burn: 30 * time.Second, BurnRecovery: 30 * time.Second,
	Flush: 30 * time.Second, Sample: 2 * time.Second, Purge: 30 * time.Second, GasPct: 3, TolerancePct: 0.5,
}

// run tests a probe of 1100 mV that follows its surroundings with a lag, and returns the seconds that took.
func run(tests Tests, set Settings, kOhms, lagS, gasPct float64) (r Results, seconds float64) {
	now := Signals{MV: 1100, TempC: 900}
	for t := Begin(tests, &set, now, &r); t.Step != Idle; seconds += 0.1 {
		target := 1100.0
		if now.OxygenPct = 0; t.Shunt() {
			now.MV, target = 1100*10/(10+kOhms), 1100*10/(10+kOhms)
		} else if t.Air() {
			target, now.OxygenPct = 100, gasPct
		}
		now.MV -= (target - now.MV) * math.Expm1(-0.1/lagS)
		t.Advance(&set, now, &r, 100*time.Millisecond)
	}
	return r, seconds
}

func TestImpedanceIsMeasuredAndJudged(t *testing.T) {
	for _, c := range []struct {
		kOhms, lagS, recoveryS float64
		failed                 bool
	}{{10, 2, 2 * math.Log(50), false}, {30, 2, 2 * math.Log(75), true}, {10, 20, 30, true}} {
		r, seconds := run(Impedance, usual, c.kOhms, c.lagS, 0)
		if math.Abs(r.KOhms[0]-c.kOhms) > 0.001 || math.Abs(r.Recovery.Seconds()-c.recoveryS) > 0.1 || r.Failed != c.failed ||
			math.Abs(seconds-60-c.recoveryS) > 0.2 {
			t.Errorf("%+v: %+v in %g s", c, r, seconds)
		}
	}
}

func TestBurnoffIsTimedBackTo98Percent(t *testing.T) {
	r, seconds := run(Burnoff, usual, 1, 3, 0)
	if want := 3 * math.Log(1000.0/22); r.Failed || math.Abs(r.BurnRecovery.Seconds()-want) > 0.1 || math.Abs(r.BurnMV-100) > 0.1 ||
		r.BurnC != 900 || math.Abs(seconds-60) > 0.1 {
		t.Errorf("%+v in %g s", r, seconds)
	}
	if r, _ := run(Impedance|Burnoff, usual, 1, 10, 0); !r.Failed || r.KOhms[0] == 0 {
		t.Errorf("a slow probe: %+v", r)
	}
}

func TestVerificationComparesWithTheTestGas(t *testing.T) {
	set := usual
	set.Verify = true
	for gasPct, failed := range map[float64]bool{3.4: false, 2.4: true} {
		if r, _ := run(Burnoff, set, 1, 3, gasPct); r.Failed != failed || math.Abs(r.VerifiedPct-gasPct) > 1e-9 {
			t.Errorf("%g %%: %+v", gasPct, r)
		}
	}
}
