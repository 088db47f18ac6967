package appliance

import (
	"math"
	"testing"
	"time"

	"quarterdin/controller"
	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
	"quarterdin/hal/sim"
)

func eachChip(t *testing.T, test func(*testing.T, func() *bench)) {
	for _, chip := range []string{"max31856", "max31855"} {
		t.Run(chip, func(t *testing.T) {
			test(t, func() *bench { return newKiln(t, "max31856", chip) })
		})
	}
}

func TestEveryChipReadsTrueFromBelowZeroToTheTop(t *testing.T) {
	t.Parallel()
	eachChip(t, func(_ *testing.T, fresh func() *bench) {
		k := fresh()
		for _, tempC := range []float64{-100, -1, 0, 25, 300, 800, 1200, 1370} {
			k.sensors[0][0].Pin(tempC)
			k.run(time.Second)
			k.want(param.PV, tempC, 0.17) // half a MAX31855's step, where type K is least sensitive
			k.want(param.SensorFault, 0, 0)
		}
	})
}

func TestHeatIsOffWithinTwoSecondsOfASensorFault(t *testing.T) {
	t.Parallel()
	eachChip(t, func(t *testing.T, fresh func() *bench) {
		for fault, want := range map[sim.Fault]sensor.Fault{
			sim.Open: sensor.Open, sim.BusZeros: sensor.BusFault, sim.BusOnes: sensor.BusFault, sim.Reversed: sensor.UnderRange,
		} {
			k := fresh()
			k.Reset(600)
			k.set(param.To(param.Setpoint, 1200), param.To(param.GuardOn, param.Off), auto)
			for phase := range 8 { // wherever in a conversion and a scan the fault comes
				k.Clear(fault)
				k.run(time.Minute + time.Duration(phase)*37*time.Millisecond)
				k.Inject(fault)
				if on := k.heatIn(20 * time.Second); on == 0 || on > 2*time.Second {
					t.Errorf("%v: heat went on for %v", fault, on)
				}
			}
			k.run(45 * time.Second)
			if got := k.snapshot().Fault; got != guard.Fault(want) || k.contactorClosed() {
				t.Errorf("%v latched %q; contactor closed: %t", fault, got, k.contactorClosed())
			}
		}
	})
}

func TestPassingFaultsDoNotEndAFiring(t *testing.T) {
	t.Parallel()
	eachChip(t, func(t *testing.T, fresh func() *bench) {
		undisturbed := fresh()
		undisturbed.set(start)
		undisturbed.run(135 * time.Minute)
		for fault, span := range map[sim.Fault]time.Duration{
			sim.Flaky: time.Hour, sim.ChipReset: 0, sim.Open: 20 * time.Second, sim.LidOpen: 30 * time.Second,
		} {
			k := fresh()
			k.set(start)
			k.run(time.Hour)
			k.Inject(fault)
			k.run(span)
			k.Clear(fault)
			k.run(75*time.Minute - span)
			k.wantActivity(param.Completed)
			if peak := k.State().PeakC; math.Abs(peak-undisturbed.State().PeakC) > 1 || k.contactorClosed() {
				t.Errorf("%v: peak %.1f °C; contactor closed: %t", fault, peak, k.contactorClosed())
			}
		}
	})
}

func TestTheHeaterGetsTheOutputToTenMillisecondsOnEitherPolarity(t *testing.T) {
	t.Parallel()
	for _, edit := range []string{`" }`, `", active_low = true }`} {
		k := newKiln(t, `GPIO17" }`, "GPIO17"+edit, `GPIO27" }`, "GPIO27"+edit)
		if on := k.heatIn(time.Minute); on != 0 || k.contactorClosed() {
			t.Errorf("idle, and the heat was on for %v", on)
		}
		k.set(param.To(param.Mode, param.ModeManual), param.To(param.Output, 12.3))
		var total time.Duration
		for range 100 {
			pulse := k.heatIn(2 * time.Second)
			if total += pulse; pulse != 240*time.Millisecond && pulse != 250*time.Millisecond {
				t.Fatalf("a pulse of %v for 246 ms", pulse)
			}
		}
		if total != 24600*time.Millisecond {
			t.Errorf("on for %v of 200 s", total)
		}
	}
}

func TestHoldbackStopsTheClockWhileTheKilnLags(t *testing.T) {
	t.Parallel()
	k := newKiln(t)
	k.Inject(sim.HeaterWeak)
	k.set(param.To(param.Holdback, 5), start)
	k.run(130 * time.Minute)
	k.want(param.Firing, param.On, 0)
	k.want(param.WorkingSetpoint, k.State().SensorC+5, 1)
	k.ClearAll()
	k.run(time.Hour)
	k.wantActivity(param.Completed)
}

func TestAKilnThatCannotGetThereNeverLooksCompleted(t *testing.T) {
	t.Parallel()
	for holdbackC, want := range map[float64]guard.Fault{10: guard.HeaterDead, 0: guard.PeakMissed} {
		k := newKiln(t)
		k.set(param.To(param.GuardOn, min(holdbackC, 1)), param.To(param.Holdback, holdbackC), start)
		k.run(time.Hour)
		k.Inject(sim.HeaterDead)
		k.run(3 * time.Hour)
		k.powerCut(time.Minute)
		k.wantActivity(param.Faulted)
		k.want(param.Fault, float64(want), 0)
	}
}

func TestAFiringResumesAfterAPowerCutHavingLostAtMostThirtySeconds(t *testing.T) {
	t.Parallel()
	k := newKiln(t)
	k.set(param.To(param.Holdback, 0), start)
	for seconds := range time.Duration(25) {
		k.run(2*time.Minute + seconds*time.Second)
		before := k.value(param.TimeLeft)
		k.powerCut(time.Second)
		k.wantActivity(param.Ramping)
		k.want(param.TimeLeft, before+14.5, 15.5)
	}
	k.set(param.To(param.Held, param.On))
	k.powerCut(time.Minute)
	k.wantActivity(param.Paused)
	k.set(param.To(param.Firing, param.Off))
	k.powerCut(time.Minute)
	k.wantActivity(param.Stopped)
	if on := k.heatIn(time.Minute); on != 0 {
		t.Errorf("a stopped firing heated for %v", on)
	}
}

func TestNoWindUpAfterLaggingAnOpenLidOrAnHourSwitchedOff(t *testing.T) {
	t.Parallel()
	for name, upset := range map[string]func(*bench){
		"weak": func(k *bench) { k.Inject(sim.HeaterDead); k.run(time.Hour) },
		"lid":  func(k *bench) { k.Inject(sim.LidOpen); k.run(20 * time.Minute) },
		"off":  func(k *bench) { k.set(param.To(param.Mode, param.ModeOff)); k.run(time.Hour); k.set(auto) },
	} {
		k := newKiln(t)
		k.Reset(900)
		k.set(param.To(param.Setpoint, 900), param.To(param.GuardOn, param.Off), auto)
		k.run(time.Hour)
		upset(k)
		k.ClearAll()
		k.run(3 * time.Hour)
		k.want(param.PV, 900, 1)
		if peak := k.State().PeakC; peak > 905 {
			t.Errorf("%s: overshot to %.1f °C", name, peak)
		}
	}
}

func TestOutputsDropWithinASecondOfAStalledScan(t *testing.T) {
	t.Parallel()
	k := newKiln(t)
	k.set(param.To(param.Mode, param.ModeManual), param.To(param.Output, 100))
	k.run(time.Minute)
	k.stepper.Take(k.app.wiring.driving...)
	if on := k.heatIn(time.Minute); on > time.Second || k.contactorClosed() || k.app.scanning() {
		t.Errorf("heat for %v more; contactor closed %t, healthy %t", on, k.contactorClosed(), k.app.scanning())
	}
}

func TestTheHeartbeatTogglesWithEveryScan(t *testing.T) {
	t.Parallel()
	k := newKiln(t, "[lcd]", "heartbeat.pin = 'GPIO24'\n[lcd]")
	for range 10 {
		was := k.coil(k.cfg.Heartbeat).On()
		if k.run(controller.ScanPeriod); k.coil(k.cfg.Heartbeat).On() == was {
			t.Fatal("no edge")
		}
	}
}

func TestASteadyScanAllocatesNothing(t *testing.T) {
	k := newKiln(t)
	k.set(start)
	k.run(time.Second)
	// Fifteen seconds, which falls between two checkpoints.
	if n := testing.AllocsPerRun(1, func() { k.run(75 * controller.ScanPeriod) }); n != 0 {
		t.Errorf("%g allocations", n)
	}
}

// BenchmarkScan is all that happens in 100 ms of steady control: chip, driver, engine, pins and plant.
func BenchmarkScan(b *testing.B) {
	k := newKiln(b)
	k.set(param.To(param.Setpoint, 1000), auto)
	b.ReportAllocs()
	for b.Loop() {
		k.run(controller.ScanPeriod)
	}
}
