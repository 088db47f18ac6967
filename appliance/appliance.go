// Package appliance assembles a controller from its configuration file, and
// runs it: on a Pi, on simulated hardware in real time, or as fast as it can.
package appliance

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync/atomic"
	"time"

	"quarterdin/appliance/internal/config"
	"quarterdin/appliance/internal/instrument"
	"quarterdin/appliance/internal/journal"
	"quarterdin/appliance/internal/task"
	"quarterdin/appliance/telemetry"
	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/controller/record"
	"quarterdin/controller/sensor"
	"quarterdin/hal"
	"quarterdin/hal/relay"
	"quarterdin/storage"
	"quarterdin/storage/history"
)

// copyPeriod is how often a lost copy of the settings is tried again.
const copyPeriod = time.Minute

// setting is what an appliance finds itself in.
type setting struct {
	host    hal.Host
	clock   task.Clock
	log     *slog.Logger
	storage storage.Options
	// stamp dates the state that is saved, and date the history.
	stamp func() controller.Stamp
	date  func() time.Time
	// disk, if set, stands between an instrument and its shelf, to simulate faults.
	disk func(instrument.Shelf) instrument.Shelf
	// commands opens the local socket.
	commands bool
	// unrecorded skips the history, where nobody will read it.
	unrecorded bool
	// synchronised, if set, reports whether a time server has set the wall clock.
	synchronised func() bool
	// pinned, if set, tells where a calibrator stands in for an instrument's sensors.
	pinned func(instrument int) [param.Inputs]bool
}

// appliance is a list of instruments under one scan.
type appliance struct {
	setting
	cfg         *config.Config
	wiring      *wiring
	store       *storage.Store
	journal     *journal.Journal
	instruments []*instrument.Instrument
	front       *front // nil without a display

	recording []*task.Task
	scan      *task.Task
	nextScan  time.Duration
	lastScan  atomic.Int64 // -1 before the first
	beat      bool
	keyStuck  atomic.Bool
	webhook   atomic.Pointer[telemetry.Webhook] // nil without one

	copyMissing bool // belongs to pollCopy
}

// assemble builds an appliance with its outputs off. Nothing runs yet.
func assemble(cfg *config.Config, s setting) (*appliance, error) {
	// A second copy must not touch the pins of the first.
	if err := storage.CheckFree(cfg.StateDir); err != nil {
		return nil, err
	}
	a := &appliance{setting: s, cfg: cfg}
	a.lastScan.Store(-1)
	a.scan = task.New("the scan", a.pollScan)
	var err error
	if a.wiring, err = wire(cfg, s.host); err != nil {
		return nil, err
	}
	if a.store, err = storage.Open(cfg.StateDir, s.storage); err != nil {
		return nil, errors.Join(err, a.wiring.close())
	}
	start := &startup{cfg: cfg, store: a.store, log: a.log}
	if err := a.addInstruments(start); err != nil {
		return nil, errors.Join(err, a.wiring.close(), a.store.Close())
	}
	a.openJournal(start.absent)
	if notice := a.store.TakeNotice(); notice != "" {
		a.log.Error("a database had to be recovered", "what", notice)
		for _, in := range a.instruments {
			a.journal.Note(record.Event{Instrument: in.Name(), Kind: "fault", Text: notice, Notable: true})
		}
	}
	for _, e := range start.events {
		a.journal.Note(e)
	}
	if cfg.LCD != nil {
		a.front = newFront(a)
	}
	return a, nil
}

func (a *appliance) addInstruments(start *startup) error {
	if err := start.load(); err != nil {
		return err
	}
	for i, o := range start.openings {
		if err := a.addInstrument(i, o.shelf, o.saved); err != nil {
			return err
		}
	}
	return nil
}

func (a *appliance) addInstrument(i int, shelf *storage.Shelf, saved storage.Saved) error {
	c := &a.cfg.Instruments[i]
	parts := instrument.Parts{
		KeyStuck: &a.keyStuck, Stamp: a.stamp, Consequences: c.Consequences,
		Name: c.Name, Table: c.Model.Table, Factory: c.Factory, Wiring: a.wiring.instruments[i],
		Shelf: shelf, Saved: saved, Scan: a.scan, Log: a.log.With("instrument", c.Name),
		Veto: func(settings *param.Values) error { return a.veto(i, settings) },
	}
	if a.disk != nil {
		parts.Shelf = a.disk(shelf)
	}
	if a.pinned != nil {
		parts.Pinned = func() [param.Inputs]bool { return a.pinned(i) }
	}
	in, err := instrument.New(parts)
	a.instruments = append(a.instruments, in)
	return err
}

// openJournal cannot fail: an appliance runs without its history.
func (a *appliance) openJournal(absent []string) {
	db, err := history.Open(a.cfg.StateDir, int64(a.cfg.HistoryMB)<<20, a.storage.Scratch)
	if err != nil {
		a.log.Error("there will be no history; control goes on", "error", err)
	} else if db.SetAside != nil {
		a.log.Warn("the history begins again", "reason", db.SetAside)
	}
	if db != nil {
		if err := endRuns(db, absent); err != nil {
			a.log.Warn("the history still shows a firing under way", "error", err)
		}
	}
	var sources []journal.Source
	for i, in := range a.instruments {
		sources = append(sources, journal.Source{Instrument: in, Cycles: func() map[string]int64 {
			cycles := map[string]int64{}
			for contact, r := range a.wiring.instruments[i].Relays {
				if r != nil {
					cycles[config.ContactNames[contact]] = r.Cycles.Load()
				}
			}
			return cycles
		}})
	}
	a.journal = journal.New(db, err, sources, a.clock, a.date, a.log)
	if a.synchronised != nil {
		a.journal.Synchronised = a.synchronised
	}
	if !a.unrecorded {
		a.recording = []*task.Task{a.journal.Sampler}
	}
}

// veto refuses a sensor that the chip cannot read, a protocol that the model lacks, and an address that another instrument on the line has.
func (a *appliance) veto(i int, settings *param.Values) error {
	c, was := &a.cfg.Instruments[i], a.instruments[i].Snapshot()
	if err := c.CheckTypes(settings); err != nil && c.CheckTypes(&was.Values) == nil {
		return err
	}
	if err := c.Model.CheckProtocol(settings); err != nil {
		return err
	}
	port, address := c.Serial, settings[param.HostAddress]
	if port == "" || was.Values[param.HostAddress] == address {
		return nil
	}
	for j, other := range a.instruments {
		if a.cfg.Instruments[j].Serial == port && other.Snapshot().Values[param.HostAddress] == address {
			return param.Refuse("Address in use", fmt.Sprintf("%s has address %g", other.Name(), address))
		}
	}
	return nil
}

// controlTasks are those that keep the process's time, in the order in which data flows.
func (a *appliance) controlTasks() []*task.Task {
	return slices.Concat(a.wiring.sensing, []*task.Task{a.scan}, a.wiring.driving, a.recording)
}

func (a *appliance) keepers() []*task.Task {
	var tasks []*task.Task
	for _, in := range a.instruments {
		tasks = append(tasks, in.Keeper())
	}
	return append(tasks, task.New("the settings' copy", a.pollCopy))
}

// pollCopy brings the settings' copy back after a disk has been full, though no setting changes.
func (a *appliance) pollCopy(now time.Duration) time.Duration {
	err := a.store.MendCopy()
	if err != nil && !a.copyMissing {
		a.log.Warn("the settings have no copy until the disk takes one", "error", err)
	}
	a.copyMissing = err != nil
	return now + copyPeriod
}

// pollScan runs at the scan rate, and in between whenever a command waits.
func (a *appliance) pollScan(now time.Duration) time.Duration {
	if now >= a.nextScan {
		// In a stall the heat was off, so a firing's clock should not have run either.
		elapsed := controller.ScanPeriod
		if last := a.lastScan.Load(); last >= 0 {
			elapsed = min(now-time.Duration(last), relay.Lease)
		}
		for _, in := range a.instruments {
			in.Scan(now, elapsed)
		}
		a.toggleHeartbeat(now)
		a.lastScan.Store(int64(now))
		if a.nextScan += controller.ScanPeriod; a.nextScan <= now {
			a.nextScan = task.Next(now+controller.ScanPeriod/2, controller.ScanPeriod)
		}
	}
	for _, in := range a.instruments {
		in.Serve()
	}
	a.wiring.wake()
	return a.nextScan
}

func (a *appliance) toggleHeartbeat(now time.Duration) {
	if a.wiring.heartbeat == nil {
		return
	}
	onFor := time.Duration(0)
	if a.beat = !a.beat; a.beat {
		onFor = relay.Lease
	}
	a.wiring.heartbeat.Hold(now, onFor)
}

// scanning reports whether the scan is running and every sensor has given a value or a fault.
func (a *appliance) scanning() bool {
	for _, in := range a.instruments {
		if snap := in.Snapshot(); snap.SensorFault() == sensor.Pending {
			return false
		}
	}
	return a.clock()-time.Duration(a.lastScan.Load()) < relay.Lease
}

// close turns the outputs off and saves the state. The tasks must have stopped.
func (a *appliance) close() error {
	errs := []error{a.wiring.close()}
	for _, in := range a.instruments {
		errs = append(errs, in.Close())
	}
	return errors.Join(append(errs, a.store.Close(), a.journal.Close(true))...)
}
