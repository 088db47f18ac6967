// Package controller is the engine: all control logic of one instrument. It has
// no clock, goroutine, lock or I/O. Its owner calls Step at ScanPeriod, hands it
// commands between steps, and passes copies of its Snapshot to everyone else.
package controller

import (
	"time"

	"quarterdin/controller/guard"
	"quarterdin/controller/internal/output"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/controller/sensor"
)

// ScanPeriod is the time between steps.
const ScanPeriod = 100 * time.Millisecond

// Channels is how many sensors an instrument can have: its inputs, then one for each zone from the second.
const Channels = param.Inputs + param.Zones - 1

// Inputs is what the engine is told in one scan.
type Inputs struct {
	Samples  [Channels]sensor.Sample
	Switches [param.Switches]Switch
	// Pinned says that a calibrator sets an input's signal, so it does not answer to the outputs.
	Pinned        [param.Inputs]bool
	IOFailed      bool
	StorageFailed bool
	KeyStuck      bool
	// Replies counts the answers to the master.
	Replies int64
}

// Contact is one of an instrument's on/off outputs.
type Contact int

// The contacts. Relay n is FirstRelay + n - 1. See also ZoneHeat.
const (
	Heat Contact = iota
	Cool
	Contactor
	FaultSignal
	Shunt
	BurnoffAir
	FirstRelay
	secondZone = FirstRelay + param.Relays
	Contacts   = secondZone + param.Zones - 1
)

// Outputs is what the engine asks for until the next scan.
type Outputs struct {
	// OnFor is how long each contact stays on from this scan; 0 is off.
	OnFor [Contacts]time.Duration
	// Analog is each output's share of its nominal full scale: 20 mA, 5 V or 10 V.
	Analog [param.Analogs]float64
}

func (o *Outputs) set(c Contact, on bool) {
	if on {
		o.OnFor[c] = output.Steady
	}
}

// Engine controls one process.
type Engine struct {
	table    *param.Table
	factory  *param.Values
	profiles map[int]*profile.Profile
	v        param.Values // the settings, and the readings as of the last step
	missing  [param.Count]bool
	learnt   bool // the engine has changed a setting itself
	state    State
	uptime   time.Duration

	inputs   [param.Inputs]sensor.Input
	readings [param.Inputs]sensor.Reading
	pv       sensor.Reading
	switches [param.Switches]Switch
	host     hostWatch

	run         profile.Run // meaningful while state.Profile is set
	interrupted bool        // by a power cut, and not yet recovered
	regulator
	alarms
	care
	zones
	guard          guard.Guard
	analogTestLeft time.Duration
	analogHolds    [param.Analogs]analogHold
}

// Setup is what an engine starts from. The zero State is off.
type Setup struct {
	Table    *param.Table
	Factory  param.Values // what a factory reset returns to
	Settings param.Values
	Profiles map[int]*profile.Profile // by number; never changed afterwards
	State    State
	Zones    int // 0 for a kiln that is not divided
}

// New returns an engine that carries on from a saved state.
func New(s Setup) (*Engine, error) {
	state, pending := s.State, sensor.Reading{Fault: sensor.Pending}
	e := &Engine{
		table: s.Table, factory: &s.Factory, profiles: s.Profiles, v: s.Settings, state: state,
		pv: pending, readings: [...]sensor.Reading{pending, pending},
	}
	if state.Profile != nil {
		run, err := profile.Resume(state.Profile, state.Position)
		if err != nil {
			return nil, err
		}
		e.run = run
	}
	e.state.PowerFailed = state.PowerFailed || state.Mode != param.ModeOff
	e.frozenAt[param.Inputs] = pending
	e.interrupted = state.Profile != nil
	e.v[param.RemoteSetpoint] = e.v[e.v.SelectedSetpoint()]
	e.softStartLeft = e.v.Duration(param.SoftStartTime)
	e.tuneDue = e.v[param.TuneWhen] == param.TuneEveryStart || e.v[param.TuneWhen] == param.TuneNextStart
	e.loop.Resume(state.LoadPct)
	e.v[param.ZonesFitted], e.zoneSet.Count, e.balance.Learnt = float64(s.Zones), s.Zones, state.ZoneTrims
	for i := range e.members {
		e.members[i].reading = pending
	}
	e.setUpZones()
	e.report()
	return e, nil
}

// Step runs one scan. With no time elapsed it shows the effect of a command at once.
func (e *Engine) Step(in Inputs, elapsed time.Duration) Outputs {
	e.measure(&in, elapsed)
	e.takeSwitches(&in)
	e.watchHost(&in, elapsed)
	var out Outputs
	e.careForProbe(&out, elapsed)
	e.freeze(elapsed)
	e.runTimer(elapsed)
	e.triggerTuning()
	e.followStanding()
	e.advanceFiring(elapsed)
	e.watch(&in, elapsed)
	if e.pv.Fault == sensor.OK {
		e.state.LastC = e.pv.Value
	}

	e.regulate(&out, elapsed)
	out.set(Contactor, e.controlWanted())
	out.set(FaultSignal, e.state.Fault != guard.None)
	e.v.SetBool(param.StorageAlarm, in.StorageFailed)
	e.v.SetBool(param.KeyFault, in.KeyStuck)
	e.raiseAlarms(elapsed)
	e.report()
	e.driveRelays(&out)
	e.driveAnalogs(&out, elapsed)
	return out
}

// SetProfiles replaces the stored profiles. A firing keeps the one that it started with, unless that is a standing one.
func (e *Engine) SetProfiles(profiles map[int]*profile.Profile) {
	number := e.v.Int(param.ProfileNumber)
	changed := profiles[number] != e.profiles[number]
	if e.profiles = profiles; changed {
		e.reviseStanding()
	}
}

// Learnt reports, once, that the engine has changed a setting itself, which should now be stored.
func (e *Engine) Learnt() bool {
	learnt := e.learnt
	e.learnt = false
	return learnt
}

// controlWanted is false while the outputs rest and the contactor is open.
func (e *Engine) controlWanted() bool {
	return e.inService() && !e.interlocked() && (e.state.DelayLeft == 0 || e.v.Bool(param.DelayControl))
}
