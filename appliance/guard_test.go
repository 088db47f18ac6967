package appliance

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"quarterdin/controller"
	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/controller/sensor"
	"quarterdin/hal/sim"
)

// faultSeconds are places in cone6 above 200 °C: just above, on each ramp, at the corners, in the soak, and cooling.
var faultSeconds = []time.Duration{8750, 32900, 9000, 14000, 20000, 25150, 29000, 32800, 33300, 33600, 36000, 36700, 42000, 47000}

// aftermath is what followed a fault.
type aftermath struct {
	snap     *controller.Snapshot
	endedIn  time.Duration
	chamberC float64 // the most that it was above the setpoint, until ten minutes after the end
	sensorC  float64 // the same for the junction, while the setpoint was not falling
}

// eachUpset fires cone6 in the studio kiln to each place, tuned or not, and hands it to test.
func eachUpset(t *testing.T, test func(t *testing.T, k *bench, at time.Duration)) {
	for i, second := range faultSeconds[:samples(2, len(faultSeconds))] {
		for variant := range 4 {
			tuned, holdback := variant&1 != 0, variant&2 != 0
			if !long && variant != 2+i {
				continue
			}
			t.Run(fmt.Sprintf("%ds/tuned=%t/holdback=%t", second, tuned, holdback), func(t *testing.T) {
				t.Parallel()
				k := newFiring(t, studio, cone6)
				if tuned {
					k.autotune()
				}
				if !holdback {
					k.set(noHoldback)
				}
				k.set(start)
				k.run(second * time.Second)
				test(t, k, second*time.Second)
			})
		}
	}
}

func (b *bench) aftermath() (a aftermath) {
	setpointC := b.value(param.WorkingSetpoint)
	for at := time.Second; a.endedIn == 0 || at < a.endedIn+afterFault; at += time.Second {
		b.run(time.Second)
		falling := true
		if a.snap = b.snapshot(); a.snap.Profile != nil {
			falling, setpointC = a.snap.Values[param.Segment] > 4, a.snap.Values[param.WorkingSetpoint]
		} else if a.endedIn == 0 {
			a.endedIn = at
		}
		if a.chamberC = max(a.chamberC, b.State().ChamberC-setpointC); !falling {
			a.sensorC = max(a.sensorC, b.State().SensorC-setpointC)
		}
	}
	return a
}

func TestASensorThatLiesOrAWeldedSSRIsCaughtWithin28Degrees(t *testing.T) {
	t.Parallel()
	for fault, names := range map[sim.Fault][]guard.Fault{
		sim.Reversed:  {guard.Reversed, guard.Fault(sensor.UnderRange)},
		sim.Detached:  {guard.Detached},
		sim.Frozen:    {guard.Frozen},
		sim.SSRWelded: {guard.Welded},
	} {
		t.Run(fault.String(), func(t *testing.T) {
			eachUpset(t, func(t *testing.T, k *bench, _ time.Duration) {
				k.Inject(fault)
				if a := k.aftermath(); !slices.Contains(names, a.snap.Fault) || a.chamberC > 28 || k.contactorClosed() {
					t.Errorf("%q after %v, with the chamber %.1f °C over", a.snap.Fault, a.endedIn, a.chamberC)
				}
			})
		})
	}
}

func TestADeadHeaterIsAFaultWithinTenMinutes(t *testing.T) {
	t.Parallel()
	eachUpset(t, func(t *testing.T, k *bench, _ time.Duration) {
		k.Inject(sim.HeaterDead)
		if a := k.aftermath(); a.snap.Fault != guard.HeaterDead || a.endedIn > 10*time.Minute {
			t.Errorf("%q after %v", a.snap.Fault, a.endedIn)
		}
	})
}

func TestAWeakHeaterIsAFaultOnceItStalls(t *testing.T) {
	t.Parallel()
	eachUpset(t, func(t *testing.T, k *bench, at time.Duration) {
		k.Inject(sim.HeaterWeak)
		a := k.aftermath()
		if at > 33000*time.Second {
			return // half power may do for what is left, and the firing has ended either way
		}
		// Half power holds 1100 °C. Above that the kiln cools, and below it the fault must wait until it is near.
		if !slices.Contains([]guard.Fault{guard.Stalled, guard.HeaterDead, guard.PeakMissed}, a.snap.Fault) || a.snap.FaultC < 1000 && a.snap.Fault != guard.PeakMissed {
			t.Errorf("%q at %.0f °C after %v", a.snap.Fault, a.snap.FaultC, a.endedIn)
		}
	})
}

func TestAPassingUpsetCostsAtMostFiveDegreesOfOvershoot(t *testing.T) {
	t.Parallel()
	passing := func(fault sim.Fault, span time.Duration) func(*bench) {
		return func(k *bench) { k.Inject(fault); k.run(span); k.Clear(fault) }
	}
	for name, upset := range map[string]func(*bench){
		"flaky":      func(k *bench) { k.Inject(sim.Flaky) },
		"chip-reset": passing(sim.ChipReset, 0),
		"open":       passing(sim.Open, 20*time.Second),
		"lid-open":   passing(sim.LidOpen, 30*time.Second),
		"power-cut":  func(k *bench) { k.powerCut(2 * time.Minute) },
	} {
		t.Run(name, func(t *testing.T) {
			eachUpset(t, func(t *testing.T, k *bench, _ time.Duration) {
				upset(k)
				if a := k.aftermath(); a.snap.Outcome != controller.Completed || a.sensorC > 5 {
					t.Errorf("outcome %d, fault %q, overshoot %.1f °C", a.snap.Outcome, a.snap.Fault, a.sensorC)
				}
			})
		})
	}
}

// schedule draws a firing of any trade: ramps slow and impossibly fast, steps, soaks and free cooling.
func (d dice) schedule() *profile.Profile {
	p, fromC := &profile.Profile{Name: "drawn", StartC: 20}, 20.0
	for range 2 + d.IntN(4) {
		s := profile.Segment{TargetC: d.between(90, 1230), Soak: time.Duration(d.IntN(3)*d.IntN(40)) * time.Minute}
		switch kind := d.IntN(6); {
		case kind == 0:
		case kind <= 2 && s.TargetC < fromC, kind == 1:
			s.Full, s.TargetC = true, max(s.TargetC, 150)
		default:
			s.RateCPerH = max(d.between(15, 700), (s.TargetC-fromC)/5, (fromC-s.TargetC)/5)
		}
		p.Segments, fromC = append(p.Segments, s), s.TargetC
	}
	return p
}

func TestNoHealthyFiringTripsTheGuard(t *testing.T) {
	t.Parallel()
	for seed := range samples(6, 200) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			d := newDice(1000 + seed)
			plant, p := d.plant(), d.schedule()
			k := newFiring(t, plant, p, "max31856", []string{"max31856", "max31855"}[d.IntN(2)])
			if d.IntN(4) == 0 {
				k.set(param.To(param.CycleTime, 20), param.To(param.MinOnTime, 1), param.To(param.MinOffTime, 1))
			}
			if d.IntN(2) == 0 {
				k.autotune()
			}
			k.set(start)
			for k.snapshot().Profile != nil {
				k.run(time.Minute)
			}
			if snap := k.snapshot(); snap.Outcome != controller.Completed {
				t.Errorf("%q at %.0f °C after %.0f s in %+v\nfiring %+v", snap.Fault, snap.FaultC, snap.Values[param.FiringTime], plant, p.Segments)
			}
		})
	}
}

func TestWornElementsStallWithTheTemperatureReached(t *testing.T) {
	t.Parallel()
	worn := studio
	worn.HeaterW = 6400 // which holds 1190 °C
	k := newFiring(t, worn, cone6, "20x4", "16x2")
	k.set(start)
	k.run(36 * time.Hour)
	if snap := k.snapshot(); snap.Fault != guard.Stalled || snap.FaultC < 1160 || snap.FaultC > 1190 {
		t.Fatalf("%q at %.0f °C", snap.Fault, snap.FaultC)
	}
	k.wantShown("Heating stalled", "FAULT at 11")
}

func TestSendingASetpointAgainDoesNotHideADeadHeater(t *testing.T) {
	t.Parallel()
	k := newKiln(t)
	k.Inject(sim.HeaterDead)
	for second := 0; second < 600 && k.snapshot().Fault == guard.None; second++ {
		k.set(param.To(param.Remote, param.RemoteHost), param.To(param.RemoteSetpoint, 500+second%2), auto)
		k.run(time.Second)
	}
	k.want(param.Fault, float64(guard.HeaterDead), 0)
}

func TestAFiringThatCooledTooFarInAPowerCutIsNotReheated(t *testing.T) {
	t.Parallel()
	k := newFiring(t, studio, cone6)
	k.set(start)
	k.run(34500 * time.Second)
	k.powerCut(10 * time.Hour)
	if on := k.heatIn(time.Hour); on != 0 || k.snapshot().Fault != guard.PowerCut {
		t.Errorf("heated for %v, fault %q", on, k.snapshot().Fault)
	}
}
