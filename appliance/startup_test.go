package appliance

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	bolt "go.etcd.io/bbolt"

	"quarterdin/controller"
	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/record"
	"quarterdin/hal/sim"
	"quarterdin/storage"
	"quarterdin/ui/web"
)

// reconfigure cuts the power, and starts again from another configuration file.
func (b *bench) reconfigure(wiring string, edits ...string) {
	b.t.Helper()
	check(b.t, b.powerOff())
	cfg := parseConfig(b.t, wiring, edits...)
	cfg.StateDir, b.cfg = b.cfg.StateDir, cfg
	b.switchOn()
}

// wantTold compares the number of events since the start that hold a text.
func (b *bench) wantTold(count int, notable bool, text string) {
	b.t.Helper()
	var events []record.Event
	b.app.journal.Subscribe(func(e record.Event) { events = append(events, e) })
	others := func(e record.Event) bool { return e.Notable != notable || !strings.Contains(e.Text, text) }
	if got := len(slices.DeleteFunc(slices.Clone(events), others)); got != count {
		b.t.Errorf("%d events say %q, want %d: %+v", got, text, count, events)
	}
}

func (b *bench) wantHeldOff(fault guard.Fault) {
	b.t.Helper()
	if heat := b.heatIn(time.Minute); heat != 0 || b.snapshot().Fault != fault || b.snapshot().Mode != param.ModeOff {
		b.t.Errorf("%s: %v of heat, want none and the fault %q: %+v", b.cfg.Instruments[0].Model.Name, heat, fault, b.snapshot().Stage)
	}
}

func TestAMissingStateKeepsEveryModelOffAndSaysWhy(t *testing.T) {
	for _, m := range models {
		b := newModel(t, m.Name)
		b.set(param.To(param.HostAddress, 5), param.To(param.Stop, param.On))
		check(t, b.powerOff())
		check(t, os.Remove(filepath.Join(b.cfg.StateDir, "state.db")))
		check(t, withShelf(b.cfg, &b.cfg.Instruments[0], func(*storage.Shelf, storage.Saved) error { return nil })) // an offline command
		check(t, b.powerOn())
		b.wantTold(1, true, "state.db is damaged: it is missing")
		b.powerCut(0) // before the first scan
		b.wantHeldOff(guard.Checksum)
		b.set(param.To(param.Acknowledge, param.On))
		b.powerCut(0)
		b.wantHeldOff(guard.None)
		b.want(param.HostAddress, 5, 0)
	}
}

func TestAFirstStartAfterAnOfflineImportOrRestoreLatchesNothing(t *testing.T) {
	imported := newKiln(t)
	imported.wantHeldOff(guard.None)
	cfg := parseConfig(t, builtInWiring)
	store, err := storage.Open(cfg.StateDir, storage.Options{Scratch: true})
	check(t, err)
	check(t, errors.Join(store.Restore(imported.app.contents()), store.Close()))
	newBench(t, cfg, studio).wantHeldOff(guard.None)
}

func TestAnIdleApplianceGetsItsCopyBackWhenTheDiskHasRoom(t *testing.T) {
	k := newKiln(t)
	check(t, k.powerOff())
	path := filepath.Join(k.cfg.StateDir, "settings.copy")
	check(t, errors.Join(os.Remove(path), os.Mkdir(path+".new", 0o700)))
	k.switchOn()
	k.set(param.To(param.SetpointHigh, 900))
	check(t, os.Remove(path+".new"))
	k.run(2 * time.Minute)
	check(t, k.powerOff())
	check(t, os.Truncate(filepath.Join(k.cfg.StateDir, "settings.db"), 0))
	k.switchOn()
	k.want(param.SetpointHigh, 900, 0)
}

func TestAnInitialValueAppliesWhenItChangesAndOtherwiseYields(t *testing.T) {
	const band, lid = "initial.control.band = 30\n", "switch1.pin = 'GPIO22'\ninitial.switch1.function = 'interlock'\n"
	k := newBench(t, testConfig(t, builtInWiring+band), studio)
	k.set(param.To(param.HeatBand, 40), start)
	k.reconfigure(builtInWiring + band + lid + "initial.setpoint.high = 1000")
	k.want(param.SetpointHigh, 1000, 0)
	k.want(param.HeatBand, 40, 0)
	k.wantTold(1, false, "setpoint.high = 1000")
	if heat := k.heatIn(10 * time.Minute); heat != 0 {
		t.Errorf("%v of heat with the lid open", heat)
	}
	k.set(param.To(param.SetpointHigh, 1100))
	k.powerCut(0)
	k.want(param.SetpointHigh, 1100, 0)
	k.wantTold(0, false, "setpoint.high")
	k.reconfigure(builtInWiring + "initial.control.band = 35")
	k.want(param.HeatBand, 35, 0)
	k.want(param.SetpointHigh, 1100, 0)
}

func TestSettingsSavedWithNoRecordOfTheFileStayAndAreToldOnce(t *testing.T) {
	cfg := parseConfig(t, builtInWiring+"initial.setpoint.high = 1000")
	check(t, withShelf(cfg, &cfg.Instruments[0], func(shelf *storage.Shelf, saved storage.Saved) error {
		saved.Settings[param.SetpointHigh] = 1200
		return shelf.SaveSettings(&saved.Settings)
	}))
	k := newBench(t, cfg, studio)
	k.wantTold(1, true, "setpoint.high = 1200")
	k.powerCut(0)
	k.wantTold(0, true, "setpoint.high")
	k.want(param.SetpointHigh, 1200, 0)
	k.wantHeldOff(guard.None)
}

func TestAnInitialValueThatCannotBeAppliedStopsControlAtEachStart(t *testing.T) {
	k := newKiln(t)
	k.set(param.To(param.Setpoint, 1200), auto)
	for range 2 {
		k.reconfigure(builtInWiring + "initial.setpoint.high = 1000")
		k.wantTold(1, true, "(setpoint.high = 1000) are not in effect")
		k.wantHeldOff(guard.Checksum)
		k.set(param.To(param.Acknowledge, param.On), auto)
	}
	k.set(param.To(param.Setpoint, 900))
	k.powerCut(0)
	k.want(param.SetpointHigh, 1000, 0)
	k.want(param.Fault, 0, 0)
}

func TestAnInitialValueThatNeedsControlOffEndsTheFiringAndApplies(t *testing.T) {
	k := newKiln(t)
	k.set(param.To(param.HeatBand, 40), start)
	k.reconfigure(builtInWiring + "initial.process.source = 'linear-a'")
	k.wantTold(1, true, "process.source = linear-a")
	k.powerCut(0)
	k.wantHeldOff(guard.Checksum)
	if snap := k.snapshot(); snap.Outcome != controller.Failed || snap.Values[param.ProcessSource] != k.cfg.Instruments[0].Factory[param.ProcessSource] {
		t.Errorf("%+v, source %g", snap.Stage, snap.Values[param.ProcessSource])
	}
}

func TestANewInitialSensorBringsItsRange(t *testing.T) {
	const typeE = udiInput + "\ninitial.input_a.type = 'E'"
	b := newModel(t, "udi1500")
	wiring := demoWiring(b.cfg.Instruments[0].Model)
	b.set(param.To(param.HostAddress, 5))
	b.reconfigure(wiring, udiInput, typeE)
	fresh := newModel(t, "udi1500", udiInput, typeE)
	for _, id := range []param.ID{param.InputType.Of(param.A), param.RangeLow, param.RangeHigh} {
		b.want(id, fresh.value(id), 0)
	}
	b.want(param.HostAddress, 5, 0)
}

func TestInitialAddressesMaySwapButNotClash(t *testing.T) {
	wiring := func(first, second string) string {
		const port = "[[serial]]\nname = 'bus'\ndevice = '/dev/ttyAMA0'\n"
		return port + builtInWiring + "serial = 'bus'\ninitial.host.address = " + first + "\n" + secondKiln + "serial = 'bus'\ninitial.host.address = " + second
	}
	k := &bench{stepped: newStepped(parseConfig(t, wiring("1", "2")), studio, 1), t: t}
	t.Cleanup(func() { check(t, k.powerOff()) })
	restart := func(first, second string) {
		check(t, k.powerOff())
		cfg := parseConfig(t, wiring(first, second))
		cfg.StateDir, cfg.Serials, k.cfg = k.cfg.StateDir, nil, cfg
		k.switchOn()
	}
	restart("1", "2")
	for _, in := range k.app.instruments {
		check(t, in.Set(param.To(param.HeatBand, 40)))
	}
	restart("2", "1")
	k.want(param.HostAddress, 2, 0)
	check(t, k.app.instruments[1].Set(param.To(param.HostAddress, 7)))
	restart("7", "1")
	k.want(param.HostAddress, 2, 0)
	k.wantTold(1, true, "has address 7")
}

func TestARenamedInstrumentWaitsToBeAcknowledged(t *testing.T) {
	for _, m := range models {
		b := newModel(t, m.Name)
		b.set(param.To(param.HostAddress, 5))
		b.reconfigure(demoWiring(m), `"main"`, `"shed"`)
		b.wantTold(1, true, `What is stored for "main" is not in use`)
		b.powerCut(0)
		b.wantHeldOff(guard.Checksum)
		b.set(param.To(param.Acknowledge, param.On))
		b.powerCut(0)
		b.wantHeldOff(guard.None)
		b.reconfigure(demoWiring(m))
		b.wantHeldOff(guard.None)
		b.want(param.HostAddress, 5, 0)
	}
}

func TestANameThatComesBackKeepsItsSettingsAndItsFaultButNotItsFiring(t *testing.T) {
	c := newClient(t, web.Access{})
	c.set(param.To(param.SetpointHigh, 700), start)
	c.run(10 * time.Minute)
	if run := answer[record.Run](c, "GET", "/runs/1", ""); run.Outcome != record.Running {
		t.Errorf("the run is %q", run.Outcome)
	}
	c.reconfigure(builtInWiring, `"main"`, `"shed"`)
	c.wantTold(1, true, "its control has been ended")
	if run := answer[record.Run](c, "GET", "/runs/1", ""); run.Outcome != record.Stopped || len(run.Plan) == 0 {
		t.Errorf("the run is %+v", run)
	}
	c.reconfigure(builtInWiring)
	c.wantHeldOff(guard.None)
	c.wantActivity(param.Stopped)
	c.want(param.SetpointHigh, 700, 0)

	c.set(start)
	c.Inject(sim.Open)
	c.run(2 * time.Minute)
	c.ClearAll()
	fault := c.snapshot().Fault
	c.reconfigure(builtInWiring, `"main"`, `"shed"`)
	c.reconfigure(builtInWiring)
	if c.wantHeldOff(fault); fault == guard.None {
		t.Error("no fault was latched")
	}
}

// writesTo counts the writes to a database since a start rebuilt it, by bbolt's number for the last one.
func writesTo(t *testing.T, path string) (count int) {
	t.Helper()
	db, err := bolt.Open(path, 0o600, &bolt.Options{ReadOnly: true})
	check(t, err)
	check(t, errors.Join(db.View(func(tx *bolt.Tx) error { count = tx.ID(); return nil }), db.Close()))
	return count
}

func TestAStartThatFindsNothingNewWritesNoRecord(t *testing.T) {
	k := newKiln(t)
	k.set(param.To(param.HeatBand, 40), start)
	k.reconfigure(builtInWiring+"initial.setpoint.high = 1000", `"main"`, `"shed"`)
	k.set(param.To(param.Acknowledge, param.On), param.To(param.SetpointHigh, 900))
	k.powerCut(0)
	check(t, k.powerOff())
	untouched := t.TempDir()
	store, err := storage.Open(untouched, storage.Options{Scratch: true})
	check(t, err)
	check(t, store.Close())
	for _, name := range []string{"settings.db", "settings.copy", "state.db"} {
		if got, want := writesTo(t, filepath.Join(k.cfg.StateDir, name)), writesTo(t, filepath.Join(untouched, name)); got != want {
			t.Errorf("%s had %d writes, want %d", name, got, want)
		}
	}
}
