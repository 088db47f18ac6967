package storm

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"time"

	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/hal/sim"
	"quarterdin/ui/panel"
)

const (
	// dropout outlasts the ride-through.
	dropout = 2 * time.Second
	// contactTime outlasts any model's debounce.
	contactTime = time.Second
	// firstReading is the time by which any converter has given one.
	firstReading = time.Second
)

// world is one run under way.
type world struct {
	*scenario
	*Bench
	judge
	only    Rule
	tally   Tally
	failure *Failure

	disk     disk
	handlers map[client]http.Handler
	panel    *panel.Panel
	// usual is the settings after the set-up, and backup the last backup.
	usual  param.Values
	backup string

	startedAt    time.Duration
	dropoutEvery time.Duration
	droppedOut   bool
	closed       [param.Switches]bool
}

// must is for what the storm itself needs. It is reported as a panic.
func must(err error) {
	if err != nil {
		panic(err)
	}
}

func (w *world) broke(rule Rule, format string, args ...any) {
	if w.failure == nil && (w.only == "" || w.only == rule || rule == NoPanic) {
		w.failure = &Failure{Rule: rule, Detail: fmt.Sprintf(format, args...)}
	}
}

func (w *world) open(build Builder) {
	var err error
	w.Bench, err = build(w.wiring, w.plant, w.seed, w.disk.mount)
	must(err)
	w.findPins()
	w.reset(w.model.Table)
	w.start()
	w.Advance(2 * time.Second)
	if !w.patch(socket, settings{"stop": "on"}) || !w.patch(socket, w.setUp) {
		must(fmt.Errorf("the set-up was refused: %v", w.setUp))
	}
	w.usual = w.look().Values
	w.backUp()
	w.observe()
}

func (w *world) close() { must(w.Remove()) }

func (w *world) start() {
	must(w.Start())
	w.startedAt = w.Now()
	w.handlers = map[client]http.Handler{}
	for by, access := range accessOf {
		w.handlers[by] = w.Handler(access)
	}
	w.panel = panel.New(16, 2, []panel.Face{{Instrument: overheard{Instrument: w.Instrument(), w: w}, Layout: w.model.Layout}})
}

// wait looks after each second, and at first after each scan.
func (w *world) wait(span time.Duration) {
	defer w.judgeWear(w.disk.writes, span)
	for passed := time.Duration(0); passed < span && w.failure == nil; {
		tick := time.Second
		if passed < 3*time.Second {
			tick = controller.ScanPeriod
		}
		tick = min(tick, span-passed)
		w.rattle()
		w.Advance(tick)
		passed, w.tally.Running = passed+tick, w.tally.Running+tick
		w.observe()
	}
}

// rattle works a loose contact, unless the sensor is broken for good.
func (w *world) rattle() {
	kiln, out := w.Zones[0], w.dropoutEvery > 0 && w.Now()%w.dropoutEvery < dropout
	switch {
	case out && !w.droppedOut && !kiln.Has(sim.Open):
		kiln.Inject(sim.Open)
		w.droppedOut = true
	case !out && w.droppedOut:
		kiln.Clear(sim.Open)
		w.droppedOut = false
	}
}

func (w *world) inject(zone int, fault sim.Fault) {
	w.Zones[zone%len(w.Zones)].Inject(fault)
	// A sensor that lies from its first reading can make a cold kiln pass for a hot one.
	if slices.Contains(lies, fault) && w.Now()-w.startedAt < firstReading {
		w.waitingSince = never
	}
}

func (w *world) clearFaults() {
	w.dropoutEvery, w.droppedOut = 0, false
	for _, kiln := range w.Zones {
		kiln.ClearAll()
	}
}

func (w *world) mend(tempC float64) {
	w.patch(socket, settings{"stop": "on"})
	w.observe()
	w.clearFaults()
	w.disk.failing = false
	w.putKilnAt(tempC)
	w.wait(2 * time.Second)
	back, now := settings{"acknowledge": "on", "suspend": "off", "freeze": "off"}, w.look()
	for id := range param.Count {
		if decl := &w.model.Table[id]; decl.Access == param.Setting && now.Values[id] != w.usual[id] {
			back[decl.Name] = decl.Format(w.usual[id])
		}
	}
	w.patch(socket, back)
	w.patch(socket, settings{"acknowledge": "on"})
	if w.look().Values[param.SwitchFunction.Of(2)] == float64(param.SwitchInterlock) {
		w.setContact(1, true)
	}
}

func (w *world) putKilnAt(tempC float64) {
	for _, kiln := range w.Zones {
		kiln.Reset(tempC)
	}
	w.kilnMoved()
}

func (w *world) setContact(i int, closed bool) {
	if w.Config.Instruments[0].Switch1 == nil || w.closed[i] == closed {
		return
	}
	w.closed[i] = closed
	use := param.SwitchUse(w.look().Int(param.SwitchFunction.Of(i + 1)))
	if closed && (use == param.SwitchStart || use == param.SwitchRunHold) {
		w.stoppedAt, w.waitingSince = never, never
	}
	w.Board.GPIO(switchPins[i]).Ground(closed)
	w.wait(contactTime)
	if closed && use == param.SwitchStop {
		w.stopCame()
	}
}

func (w *world) jump(by time.Duration, vouched bool) {
	w.Calendar.Jump(by, vouched)
	w.dateSet, w.jumpedAt, w.waitingSince = vouched, w.Now(), never
}

// outage is a time in which the appliance does not run. Its days pass at a stroke, and leave the kiln cold.
type outage struct {
	span     time.Duration
	days     int
	sameBoot bool
	dateSet  bool
	spoils   string // a file
}

func (w *world) goThrough(o outage) {
	before := w.look()
	// A failing disk cannot remember a stop, or anything else about the state.
	faulted, unsaved := w.pins.fault.On(), before.Bool(param.StorageAlarm) || w.disk.refusedState
	if o.sameBoot {
		if err := w.Shutdown(); !w.disk.failing && !unsaved {
			must(err)
		}
	} else {
		must(w.CutPower())
	}
	switch path := filepath.Join(w.Config.StateDir, o.spoils); o.spoils {
	case "":
	case "state.db":
		must(os.Remove(path))
	default:
		must(os.WriteFile(path, []byte("rubbish"), 0o600))
	}
	w.Advance(o.span)
	if o.days > 0 {
		w.putKilnAt(w.plant.AmbientC)
	}
	if !o.sameBoot {
		w.Calendar.Jump(time.Duration(o.days)*24*time.Hour, o.dateSet)
	}
	w.start()
	w.judgeRestart(before, faulted, unsaved, o)
}
