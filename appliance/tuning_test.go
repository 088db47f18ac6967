package appliance

import (
	"fmt"
	"math"
	"testing"
	"time"

	"quarterdin/controller/param"
	"quarterdin/hal/sim"
)

var noHoldback = param.To(param.Holdback, 0)

// tunedFiring tunes on one plant and fires cone 6 in another, which may be the same.
func tunedFiring(t testing.TB, tunedOn, firedIn sim.Plant, settings ...param.Change) tracking {
	t.Helper()
	k := newFiring(t, tunedOn, cone6Heat)
	k.set(settings...)
	k.autotune()
	if firedIn != tunedOn {
		check(t, k.powerOff())
		k = newBench(t, k.cfg, firedIn)
	}
	k.set(noHoldback)
	return k.track(cone6Heat)
}

func (got tracking) want(t *testing.T, rmsC, overshootC float64) {
	t.Helper()
	if got.rmsC > rmsC || got.overshootC > overshootC || got.late != 0 {
		t.Errorf("RMS %.3f °C, overshoot %.2f °C, %v late; want %g, %g and on time", got.rmsC, got.overshootC, got.late, rmsC, overshootC)
	}
}

var referenceKilns = []struct {
	name             string
	plant            sim.Plant
	rmsC, overshootC float64
}{{"ideal", ideal, 0.12, 1.0}, {"studio", studio, 0.20, 1.5}, {"test-kiln", testKiln, 0.15, 1.5}}

func TestATunedKilnFollowsCone6(t *testing.T) {
	t.Parallel()
	for _, c := range referenceKilns {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			tunedFiring(t, c.plant, c.plant).want(t, c.rmsC, c.overshootC)
		})
	}
}

func TestSoDoesAnyKilnThatCan(t *testing.T) {
	t.Parallel()
	for seed := range samples(4, 60) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			plant := newDice(seed).plant()
			tunedFiring(t, plant, plant).want(t, 0.25, 2.0)
		})
	}
}

func TestAndWithAnotherLoadOrAMechanicalRelay(t *testing.T) {
	t.Parallel()
	for _, load := range []float64{0.6, 1.35} {
		loaded := studio
		loaded.ChamberJPerK *= load
		tunedFiring(t, studio, loaded).want(t, 0.25, 2.0)
	}
	tunedFiring(t, studio, studio, param.To(param.CycleTime, 20), param.To(param.MinOnTime, 1), param.To(param.MinOffTime, 1)).want(t, 0.25, 2.0)
}

func TestTuningHoldsAtLowAndHighTemperatureAlike(t *testing.T) {
	t.Parallel()
	for _, c := range referenceKilns {
		// Plain PID cannot know of the heat on its way, and gets a tenth of the step.
		for predictive, withinC := range map[int]float64{param.On: c.overshootC, param.Off: 7.5} {
			k := newFiring(t, c.plant, ramp)
			k.autotune()
			for _, setpointC := range []float64{93, 1100, 1175} {
				k.set(param.To(param.Predictive, predictive), param.To(param.Setpoint, setpointC), auto)
				k.run(4 * time.Hour)
				if k.want(param.PV, setpointC, 1); k.State().PeakC > setpointC+withinC {
					t.Errorf("%s, predictive %d: a step to %g °C peaked at %.1f", c.name, predictive, setpointC, k.State().PeakC)
				}
			}
		}
	}
}

func TestAutotuneFromTheKeysIsStoredOrSaysWhyNot(t *testing.T) {
	t.Parallel()
	noisy := studio
	noisy.SensorNoiseC = 5
	k := newFiring(t, noisy, ramp, "20x4", "16x2")
	k.press("mode down down enter")
	k.wantShown("Tuning")
	k.run(2 * time.Minute)
	k.wantShown("Too noisy", "cure the noise")
	k.want(param.HeatBand, k.cfg.Instruments[0].Factory[param.HeatBand], 0)
	k.wantActivity(param.Idle)

	k = newFiring(t, studio, ramp)
	k.press("mode down down enter")
	k.run(3 * time.Minute)
	k.powerCut(time.Hour) // which must not leave it heating to the plain setpoint
	k.wantActivity(param.Idle)
	k.press("mode down down enter")
	k.run(time.Hour)
	k.wantShown("Tuning done")
	k.powerCut(time.Minute)
	k.want(param.ModelRise, 60*11000.0/59000, 0.3)
	k.want(param.ModelLag1, 45+30-k.value(param.ModelLag2), 3)
}

// bestPID is the least RMS, and the least overshoot, over 27 sets of terms around autotune's.
func bestPID(b *testing.B, plant sim.Plant) tracking {
	k := newFiring(b, plant, cone6Heat)
	k.autotune()
	tuned, best := k.snapshot().Values, tracking{rmsC: math.Inf(1), overshootC: math.Inf(1)}
	for i := range 27 {
		k.Reset(plant.AmbientC)
		k.run(time.Second)
		k.set(noHoldback, param.To(param.Predictive, param.Off),
			param.To(param.HeatBand, tuned[param.HeatBand]*[...]float64{0.25, 0.5, 1}[i%3]),
			param.To(param.IntegralTime, tuned[param.IntegralTime]*[...]float64{0.5, 1, 3}[i/3%3]),
			param.To(param.DerivativeTime, tuned[param.DerivativeTime]*[...]float64{0.5, 1, 1.5}[i/9]))
		got := k.track(cone6Heat)
		best = tracking{min(best.rmsC, got.rmsC), min(best.overshootC, got.overshootC), max(best.late, got.late)}
	}
	return best
}

// BenchmarkTracking prints how closely cone 6 is followed, by looking ahead and by plain PID.
func BenchmarkTracking(b *testing.B) {
	report := func(name string, fire func(*testing.B) tracking) {
		b.Run(name, func(b *testing.B) {
			var got tracking
			for b.Loop() {
				got = fire(b)
			}
			b.ReportMetric(got.rmsC, "rms-°C")
			b.ReportMetric(got.overshootC, "overshoot-°C")
			b.ReportMetric(got.late.Minutes(), "late-min")
			b.ReportMetric(0, "ns/op")
		})
	}
	for _, c := range referenceKilns {
		report(c.name+"/predictive", func(b *testing.B) tracking { return tunedFiring(b, c.plant, c.plant) })
		report(c.name+"/autotuned-pid", func(b *testing.B) tracking {
			return tunedFiring(b, c.plant, c.plant, param.To(param.Predictive, param.Off))
		})
		report(c.name+"/best-of-27-pids", func(b *testing.B) tracking { return bestPID(b, c.plant) })
	}
	report("worst-of-60-kilns/predictive", func(b *testing.B) (worst tracking) {
		for seed := range 60 {
			got := tunedFiring(b, newDice(seed).plant(), newDice(seed).plant())
			worst = tracking{max(worst.rmsC, got.rmsC), max(worst.overshootC, got.overshootC), max(worst.late, got.late)}
		}
		return worst
	})
}
