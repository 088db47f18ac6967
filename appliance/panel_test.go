package appliance

import (
	"slices"
	"testing"
	"time"

	"quarterdin/controller/param"
	"quarterdin/hal/sim"
	"quarterdin/ui/field"
)

// newPanel is a kiln with a calibrator at 20 °C on its input, so that the glass is predictable.
func newPanel(t *testing.T, size string) *bench {
	t.Helper()
	k := newKiln(t, "20x4", size)
	k.sensors[0][0].Pin(20)
	k.watch(time.Second)
	return k
}

func TestAFiringFromTheKeysOnTheLargeDisplay(t *testing.T) {
	k := newPanel(t, "20x4")
	k.wantScreen("20.0°C", "Output 0%", "Off      MODE starts", "main")
	k.press("mode")
	k.wantScreen("> Start firing", "  Automatic", "  Autotune         v")
	k.press("enter down")
	k.wantScreen("2 Demo glaze", "Peak          1060°C", "Takes           7:27")
	k.press("up enter")
	k.wantScreen("20.0°C       SP 20.0", "Output 0%", "Ramp 1/1   2:10 left", "Quick bisque")
	k.press("mode enter")
	k.wantShown("Held 1/1")
	k.press("left+enter")
	k.wantShown("Ramp 1/1", "Output 1")
	k.press("setpoint")
	k.wantShown("The firing sets")
	k.press("mode mode enter")
	k.wantScreen("20.0°C", "Output 0%", "Stopped     max 20°C")
}

func TestAFiringFromTheKeysOnTheSmallDisplay(t *testing.T) {
	k := newPanel(t, "16x2")
	k.wantScreen("20.0°C        0%", "Off  MODE starts")
	k.press("left+enter")
	k.wantScreen("1 Quick bisque", "620°C 2:10   Go?")
	k.press("enter")
	k.wantScreen("20°C>20       0%", "Ramp 1/1    2:10")
	k.run(10 * time.Minute)
	k.wantShown("20°C>30     100%", "Wait 1/1")
	k.press("enter enter enter")
	k.wantShown("Quick bisque")
	k.watch(time.Minute)
	k.wantShown("Wait 1/1")
	k.hold("setup", 5100*time.Millisecond)
	k.hold("mode", 2100*time.Millisecond) // from any screen
	k.wantScreen("Heat is off")
	k.wantActivity(param.Stopped)
}

func TestSetpointEntryDigitByDigit(t *testing.T) {
	k := newPanel(t, "16x2")
	k.press("setpoint left left up up right down right right up")
	k.wantScreen("Setpoint", "0210.1°C")
	if g := k.lcd.Glass(); !g.Cursor || g.CursorRow != 1 || g.CursorColumn != 5 {
		t.Errorf("the cursor is not on the tenths: %+v", g)
	}
	k.want(param.Setpoint, 20, 0)
	k.press("setpoint")
	k.want(param.Setpoint, 210.1, 1e-9)

	k.press("setpoint left left left up up enter")
	k.wantScreen("Out of range", "0 to 1320°C")
	k.press("setup setpoint up")
	k.watch(61 * time.Second)
	k.press("enter")
	k.powerCut(time.Second)
	k.want(param.Setpoint, 210.1, 1e-9)
}

func TestManualOutputStepsAndRepeats(t *testing.T) {
	k := newPanel(t, "16x2")
	k.press("mode up enter right right down")
	k.wantScreen("20.0°C       19%", "Manual")
	k.hold("right", 3*time.Second)
	k.want(param.Output, 100, 0)
}

func TestEverySettingInAMenuCanBeReachedAndFahrenheitOnlyChangesTheView(t *testing.T) {
	for _, size := range []string{"16x2", "20x4"} {
		k := newPanel(t, size)
		k.press("setup")
		k.wantShown("hold SETUP 5 s")
		k.openMenu("Process")
		k.press("enter enter up enter setup")
		k.wantShown("68.0°F")

		before, table, seen := k.snapshot().Values, k.cfg.Instruments[0].Model.Table, map[string]bool{}
		k.hold("setup", 5100*time.Millisecond)
		for _, menu := range k.cfg.Instruments[0].Model.Menus {
			for _, item := range menu.Items {
				seen[menu.Title+item.Label] = true
			}
			if slices.Contains([]string{"Cooling", "Probe", "Zones"}, menu.Title) { // which have nothing to show for a plain kiln
				continue
			}
			k.wantShown("< " + menu.Title + " >")
			for _, item := range menu.Items {
				if item.When(field.Look(k.app.instruments[0])) {
					k.press("enter")
					k.wantShown(item.Label)
				}
			}
			k.press("enter right")
		}
		for id, d := range table {
			if d.Access == param.Setting && !seen[d.Menu+d.Label] && !slices.Contains([]param.ID{param.ProfileNumber, param.HostProtocol, param.HostDataBits}, param.ID(id)) {
				t.Errorf("%s is in no menu", d.Name)
			}
		}
		if !table.SameSettings(&before, &k.snapshot().Values) {
			t.Error("paging through the menus changed a setting")
		}

		k.press("setup")
		k.openMenu("Control")
		k.press("left up")
		k.wantShown("0042.4°F") // the band of 18 °C was 32.4 °F
		k.press("enter")
		k.want(param.HeatBand, 42.4/1.8, 1e-9)
	}
}

func TestThePanelSaysWhyAFiringEndedUntilSomeoneHasSeenIt(t *testing.T) {
	for _, size := range []string{"16x2", "20x4"} {
		k := newPanel(t, size)
		k.sensors[0][0].Pin(500)
		k.set(param.To(param.AlarmType.Of(1), param.AlarmHigh), param.To(param.AlarmLimit.Of(1), 400))
		k.wantShown("AL1 high")
		k.set(start)
		k.Inject(sim.Open)
		k.wantShown("----", "Heat off", "Sensor open")
		k.run(time.Minute)
		k.ClearAll()
		k.powerCut(time.Hour)
		k.wantShown("Sensor open", "FAULT at 500°C", "Check the sensor", "ENTER clears it")
		k.press("mode enter enter")
		k.wantShown("Clear the fault")
		k.press("enter")
		k.wantShown("Firing FAILED")
		k.want(param.Fault, 0, 0)
	}
}

const secondKiln = `
[[instrument]]
name = "second"
model = "kiln"
input_a = { chip = "max31855", spi = "SPI0.1" }
outputs.heat = { pin = "GPIO22" }
`

func TestTwoInstrumentsShareThePanelAndNothingElse(t *testing.T) {
	k := newBench(t, testConfig(t, builtInWiring+secondKiln), studio)
	k.press("setup")
	k.wantShown("second")
	k.press("mode enter")
	k.wantShown("No profiles yet")
	k.press("setpoint left left up enter mode down enter")
	k.run(time.Hour)
	if first, second := k.State().SensorC, k.kilns[1].State().SensorC; first > 19 || second < 115 || second > 125 {
		t.Errorf("the kilns are at %.1f and %.1f °C", first, second)
	}
	k.press("setup")
	k.kilns[1].Inject(sim.Open)
	k.wantShown("See second")
	k.hold("mode", 2100*time.Millisecond)
	if k.app.instruments[1].Snapshot().Mode != param.ModeOff {
		t.Error("the stop key left the instrument that was out of view on")
	}
}

func TestAnUnpluggedDisplayCostsNeitherControlNorTheStopKey(t *testing.T) {
	k := newPanel(t, "20x4")
	k.set(start)
	k.lcd.Inject(sim.BusOnes)
	k.watch(10 * time.Second)
	k.wantActivity(param.Ramping)
	k.hold("mode", 2100*time.Millisecond)
	k.lcd.ClearAll()
	k.lcd.Inject(sim.ChipReset)
	k.wantShown("Stopped")
}
