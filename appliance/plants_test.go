package appliance

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"quarterdin/appliance/internal/config"
	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/controller/tune"
	"quarterdin/hal/sim"
	"quarterdin/storage"
)

var (
	// ideal is the kiln that kiln-controller simulates, with no lag, noise or radiation.
	ideal = sim.Plant{HeaterW: 5450, ElementJPerK: 900, ElementKPerW: 0.05556, ChamberJPerK: 9000, WallKPerW: 0.27778, AmbientC: 18.33}
	// testKiln is small and quick.
	testKiln = sim.Plant{
		HeaterW: 1800, ElementJPerK: 400, ElementKPerW: 0.1, ChamberJPerK: 3500, WallKPerW: 1.5,
		RadiationWPerK4: 1e-10, SensorLagS: 20, SensorNoiseC: 0.25, AmbientC: 18.33,
	}
	// cone6Heat is cone6 without its cooling.
	cone6Heat = &profile.Profile{Name: "cone 6 heat", StartC: cone6.StartC, Segments: cone6.Segments[:4]}
)

// samples is how many cases a test draws: a few in make test, and all in make check.
func samples(few, all int) int {
	if long {
		return all
	}
	return few
}

type dice struct {
	*rand.Rand
}

func newDice(seed int) dice { return dice{rand.New(rand.NewPCG(uint64(seed), 4))} }

func (d dice) between(low, high float64) float64 { return low + (high-low)*d.Float64() }

// plant draws a kiln that can follow cone 6: 450 °C/h when cold, and its last ramps with a twentieth in hand.
func (d dice) plant() sim.Plant {
	watts, perS := d.between(1500, 12000), d.between(0.14, 0.7)
	capacity, inElement, radiated := watts/perS, d.between(0.04, 0.15), d.between(0, 0.6)
	topLossW := watts * d.between(0.35, 0.95-0.035/perS)
	return sim.Plant{
		HeaterW: watts, ElementJPerK: capacity * inElement, ElementKPerW: d.between(10, 100) / (capacity * inElement),
		ChamberJPerK: capacity * (1 - inElement), WallKPerW: 1204 / (topLossW * (1 - radiated)),
		RadiationWPerK4: topLossW * radiated / math.Pow(1495, 4),
		SensorLagS:      min(max(d.between(-15, 105), 0), 90), SensorNoiseC: max(d.between(-0.1, 0.4), 0), AmbientC: 18.33,
	}
}

// skipIfShort spares the race detector whole firings, which run on one goroutine and take it minutes.
func skipIfShort(t testing.TB) {
	if testing.Short() {
		t.Skip("a whole firing")
	}
}

// newFiring is a bench with a profile ready to start from its very beginning, as in simulate.
func newFiring(t testing.TB, plant sim.Plant, p *profile.Profile, edits ...string) *bench {
	t.Helper()
	skipIfShort(t)
	cfg := testConfig(t, builtInWiring, edits...)
	storeProfile(t, cfg, p)
	k := newBench(t, cfg, plant)
	k.set(param.To(param.StartFrom, param.StartFromSchedule))
	return k
}

func storeProfile(t testing.TB, cfg *config.Config, p *profile.Profile) {
	t.Helper()
	check(t, withShelf(cfg, &cfg.Instruments[0], func(shelf *storage.Shelf, _ storage.Saved) error { return shelf.SaveProfile(1, p) }))
}

// autotune tunes, and puts the kiln back where it was.
func (b *bench) autotune() {
	b.t.Helper()
	fromC := b.State().ChamberC
	b.set(param.To(param.Tune, param.On))
	for b.snapshot().Tuning == tune.Running {
		b.run(10 * time.Second)
	}
	if snap := b.snapshot(); snap.Tuning != tune.Tuned {
		b.t.Fatalf("autotune ended with %v, fault %q", snap.Tuning, snap.Fault)
	}
	b.Reset(fromC)
	b.run(time.Second)
}

// tracking is how a firing followed its schedule: the junction's temperature less the planned one.
type tracking struct {
	rmsC, overshootC float64
	late             time.Duration
}

// track fires p, and takes the RMS after the first 20 minutes.
func (b *bench) track(p *profile.Profile) (got tracking) {
	b.t.Helper()
	b.set(start)
	planned, squares, count := profile.Begin(p, 0, p.StartC), 0.0, 0.0
	for at := time.Second; b.snapshot().Profile != nil; at += time.Second {
		b.run(time.Second)
		planned.Step(0, profile.Waiting{}, time.Second)
		miss := b.State().SensorC - planned.SetpointC
		if got.overshootC, got.late = max(got.overshootC, miss), at-p.Duration(); at > 20*time.Minute {
			squares, count = squares+miss*miss, count+1
		}
	}
	if snap := b.snapshot(); snap.Fault != guard.None {
		b.t.Errorf("the firing ended in %q", snap.Fault)
	}
	got.rmsC = math.Sqrt(squares / count)
	return got
}
