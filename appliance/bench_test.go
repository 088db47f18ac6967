package appliance

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"quarterdin/appliance/internal/config"
	"quarterdin/appliance/internal/task"
	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/hal/keypad"
	"quarterdin/hal/sim"
	"quarterdin/storage"
	"quarterdin/storage/textfile"
)

// studio is a brick kiln of about 200 litres.
var studio = sim.Plant{
	HeaterW: 11000, ElementJPerK: 4000, ElementKPerW: 0.012, ChamberJPerK: 55000, WallKPerW: 0.32,
	RadiationWPerK4: 6e-10, SensorLagS: 30, SensorNoiseC: 0.15, AmbientC: 18.33,
}

// ramp climbs at 300 °C/h to 620 °C and soaks for ten minutes.
var ramp = &profile.Profile{Name: "Quick bisque", StartC: 20, Segments: []profile.Segment{
	{TargetC: 620, Ramp: 2 * time.Hour, Soak: 10 * time.Minute},
}}

var (
	start = param.To(param.Firing, param.On)
	auto  = param.To(param.Mode, param.ModeAuto)
)

// bench is an appliance in simulated time, with an operator at its keys.
type bench struct {
	*stepped
	*sim.Kiln
	t        testing.TB
	operator task.Stepper
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// parseConfig parses wiring after pairs of replacements.
func parseConfig(t testing.TB, wiring string, edits ...string) *config.Config {
	t.Helper()
	cfg, err := config.Parse(textfile.File{Name: "test.toml", Text: strings.NewReplacer(edits...).Replace(wiring)}, models)
	check(t, err)
	cfg.StateDir = t.TempDir()
	return cfg
}

// testConfig also stores ramp and the demo's profile as 1 and 2.
func testConfig(t testing.TB, wiring string, edits ...string) *config.Config {
	t.Helper()
	cfg := parseConfig(t, wiring, edits...)
	check(t, withShelf(cfg, &cfg.Instruments[0], func(shelf *storage.Shelf, _ storage.Saved) error {
		return errors.Join(shelf.SaveProfile(1, ramp), shelf.SaveProfile(2, demoProfile))
	}))
	return cfg
}

func newBench(t testing.TB, cfg *config.Config, plant sim.Plant) *bench {
	t.Helper()
	b := &bench{stepped: newStepped(cfg, plant, 1), t: t}
	b.Kiln = b.kilns[0]
	t.Cleanup(func() { check(t, b.powerOff()) })
	b.switchOn()
	return b
}

func newKiln(t testing.TB, edits ...string) *bench {
	t.Helper()
	return newBench(t, testConfig(t, builtInWiring, edits...), studio)
}

func (b *bench) switchOn() {
	b.t.Helper()
	check(b.t, b.powerOn())
	b.settle()
	b.operator.Take(b.app.front.tasks()...)
	b.operator.Advance(0)
}

func (b *bench) powerCut(span time.Duration) {
	b.t.Helper()
	check(b.t, b.powerOff())
	b.run(span)
	b.switchOn()
}

func (b *bench) set(changes ...param.Change) {
	b.t.Helper()
	check(b.t, b.app.instruments[0].Set(changes...))
}

func (b *bench) snapshot() *controller.Snapshot {
	snap := b.app.instruments[0].Snapshot()
	return &snap
}

func (b *bench) value(id param.ID) float64 { return b.snapshot().Values[id] }

func (b *bench) want(id param.ID, want, within float64) {
	b.t.Helper()
	if got := b.value(id); math.Abs(got-want) > within {
		b.t.Errorf("%s is %g, want %g", b.app.instruments[0].Table()[id].Name, got, want)
	}
}

func (b *bench) wantActivity(want param.Activity) {
	b.t.Helper()
	if snap := b.snapshot(); snap.Activity() != want {
		b.t.Errorf("the instrument is at %q (%v), want %q", snap.Activity(), snap.Fault, want)
	}
}

func (b *bench) contactorClosed() bool { return b.coil(b.cfg.Instruments[0].Outputs.Contactor).On() }

// heatIn runs for a span, and returns how long the heater had power in it.
func (b *bench) heatIn(span time.Duration) time.Duration {
	before := b.State().Powered
	b.run(span)
	return b.State().Powered - before
}

// watch lets time pass for the panel too.
func (b *bench) watch(span time.Duration) {
	for range span / keypad.PollPeriod {
		b.run(keypad.PollPeriod)
		b.operator.Advance(keypad.PollPeriod)
	}
}

// hold closes the contacts of keys, named as in the configuration file and joined by +.
func (b *bench) hold(keys string, span time.Duration) {
	for _, closed := range []bool{true, false} {
		for key := range strings.SplitSeq(keys, "+") {
			if pad := b.cfg.Keypad; pad.Rows == nil {
				b.board.GPIO(*pad.Pins()[slices.Index(config.KeyNames[:], key)]).Ground(closed)
			} else {
				at, across := slices.Index(pad.Keys, key), len(pad.Columns)
				b.board.GPIO(pad.Rows[at/across]).Join(b.board.GPIO(pad.Columns[at%across]), closed)
			}
		}
		b.watch(span)
		span = 100 * time.Millisecond
	}
}

func (b *bench) press(sequence string) {
	for keys := range strings.FieldsSeq(sequence) {
		b.hold(keys, 100*time.Millisecond)
	}
}

// openMenu goes from the home screen to the first item of a setup menu.
func (b *bench) openMenu(title string) {
	b.hold("setup", 5100*time.Millisecond)
	for range b.cfg.Instruments[0].Model.Menus {
		if strings.Contains(b.lcd.Glass().Lines[1], "< "+title+" >") {
			break
		}
		b.press("right")
	}
	b.press("enter")
}

// wantScreen compares the glass, from its top row, with lines that leave out their trailing blanks.
func (b *bench) wantScreen(lines ...string) {
	b.t.Helper()
	got := b.lcd.Glass().Lines
	for i, want := range lines {
		if strings.TrimRight(got[i], " ") != want {
			b.t.Errorf("the LCD shows\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(lines, "\n"))
			return
		}
	}
}

// wantShown waits for the glass to show each text, at some time in half a minute.
func (b *bench) wantShown(texts ...string) {
	b.t.Helper()
	for range 120 {
		shown := strings.Join(b.lcd.Glass().Lines, "\n")
		if texts = slices.DeleteFunc(texts, func(text string) bool { return strings.Contains(shown, text) }); len(texts) == 0 {
			return
		}
		b.watch(displayPeriod)
	}
	b.t.Errorf("the LCD never showed %q; it shows %q", texts, b.lcd.Glass().Lines)
}
