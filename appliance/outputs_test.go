package appliance

import (
	"math"
	"testing"
	"time"

	"quarterdin/appliance/internal/config"
	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/hal/sim"
)

func onExpander(t *testing.T, chip string) *bench {
	t.Helper()
	return newKiln(t, "[lcd]", "[[expander]]\nname = 'io'\nchip = '"+chip+"'\n[lcd]", `"GPIO21"`, `"io.4"`,
		`"GPIO17"`, `"io.0", active_low = true`, `outputs.contactor`, "switch1.pin = 'io.6'\noutputs.contactor")
}

func TestRelaysKeysAndContactsOnAnExpander(t *testing.T) {
	for _, chip := range []string{"mcp23017", "pcf8574"} {
		k := onExpander(t, chip)
		k.set(param.To(param.SwitchFunction.Of(1), param.SwitchInterlock))
		k.board.GPIO("io.6").Ground(true)
		k.press("mode up enter right right right")
		k.run(2 * time.Second)
		if on := k.heatIn(20 * time.Second); on != 6*time.Second {
			t.Errorf("%s: on for %v at 30 %%", chip, on)
		}

		k.set(param.To(param.Output, 100))
		k.run(time.Second)
		k.expanders[0].Inject(sim.ChipReset)
		if on := k.heatIn(10 * time.Second); on < 9*time.Second {
			t.Errorf("%s: on for only %v after a reset", chip, on)
		}
		k.board.GPIO("io.6").Ground(false)
		if on := k.heatIn(10 * time.Second); on > 200*time.Millisecond || k.contactorClosed() {
			t.Errorf("%s: on for %v with the interlock open", chip, on)
		}

		k.board.GPIO("io.6").Ground(true)
		k.run(time.Second)
		k.expanders[0].Inject(sim.BusOnes) // its relay stays on, so the contactor must act
		if on := k.heatIn(time.Minute); on > 2*time.Second || k.snapshot().Fault != guard.IOFailed {
			t.Errorf("%s: on for %v with the bus dead, and then %q", chip, on, k.snapshot().Fault)
		}
	}
}

func exampleConfig(t *testing.T, name string) *config.Config {
	t.Helper()
	cfg, err := config.Read("../systemd/examples/"+name+".toml", models)
	check(t, err)
	cfg.StateDir, cfg.Serials = t.TempDir(), nil
	return cfg
}

func TestTheKilnExampleFiresOnTheSimulator(t *testing.T) {
	k := newBench(t, exampleConfig(t, "kiln"), studio)
	k.press("setpoint left left up up up enter mode down enter")
	k.run(3 * time.Hour)
	k.want(param.PV, 320, 1)
}

func newGenerator(t *testing.T) *bench {
	t.Helper()
	k := newBench(t, exampleConfig(t, "atmosphere"), studio)
	k.pinProbe(926.67, 1100)
	return k
}

func TestTheAtmosphereExampleRunsOnTheSimulator(t *testing.T) {
	k := newGenerator(t)
	k.wantScreen("36.2 A      30.0")
	if on := k.heatIn(time.Minute); on == 0 {
		t.Error("the valve never opened")
	}
	k.sensors[0][1].Inject(sim.Open)
	k.wantShown("MV OPEN")
}

func TestAnAnalogOutputIsRightThroughBrownOutsAndZeroWhenTheScanStops(t *testing.T) {
	k := newGenerator(t)
	wantMilliamps := func(when string, want float64) {
		t.Helper()
		if share, writes := k.dacs[0][0].State(); math.Abs(21*share-want) > 0.006 || writes != 1 {
			t.Errorf("%s: %.3f mA, want %.3f; the EEPROM was written %d times", when, 21*share, want, writes)
		}
	}
	reading := 4 + 16*(36.16+99.9)/311.9
	wantMilliamps("running", reading)
	k.dacs[0][0].Inject(sim.ChipReset)
	wantMilliamps("in a brown-out", 0)
	k.run(200 * time.Millisecond)
	wantMilliamps("after it", reading)
	k.powerCut(time.Minute)
	k.run(time.Second)
	wantMilliamps("after a restart", reading)
	k.stepper.Take(k.app.wiring.driving...)
	k.run(1200 * time.Millisecond)
	wantMilliamps("in a stall", 0)
}
