// Package controller is the engine: all control logic of one instrument. It has
// no clock, goroutine, lock or I/O. Its owner calls Step at ScanPeriod, hands it
// commands between steps, and passes copies of its Snapshot to everyone else.
//
// The logic is in five stages under internal, each of which owns its state.
// This package carries each one's results to the next.
package controller

import (
	"time"

	"quarterdin/controller/internal/alarm"
	"quarterdin/controller/internal/drive"
	"quarterdin/controller/internal/limit"
	"quarterdin/controller/internal/measure"
	"quarterdin/controller/internal/regulate"
	"quarterdin/controller/internal/sequence"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
)

// ScanPeriod is the time between steps.
const ScanPeriod = 100 * time.Millisecond

// Engine controls one process. A copy of it is a whole engine, on which a command can be tried.
type Engine struct {
	table   *param.Table
	factory *param.Values
	v       param.Values // the settings, and the readings as of the last step
	missing [param.Count]bool
	learnt  bool // the engine has changed a setting itself
	uptime  time.Duration

	measurer  measure.Stage
	sequencer sequence.Stage
	regulator regulate.Stage
	limiter   limit.Limiter
	alarms    alarm.Bank
	driver    drive.Stage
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
	v, saved := new(s.Settings), &s.State
	v[param.ZonesFitted] = float64(s.Zones)
	sequencer, err := sequence.New(sequence.SettingsOf(v), s.Profiles, saved.sequence(), saved.Position, saved.LastC)
	if err != nil {
		return nil, err
	}
	e := &Engine{
		table: s.Table, factory: &s.Factory, v: *v,
		measurer:  measure.New(measure.SettingsOf(s.Table, v), saved.LastC, saved.probe()),
		sequencer: sequencer,
		regulator: regulate.New(regulate.SettingsOf(v), saved.LoadPct, saved.ZoneTrims),
		limiter:   limit.New(limit.SettingsOf(v), saved.latch()),
		alarms:    alarm.NewBank(alarm.SettingsOf(v), saved.Latched),
	}
	e.driver.Configure(drive.SettingsOf(v))
	e.limiter.Arm(saved.Mode)
	e.report()
	return e, nil
}

// Step runs one scan. With no time elapsed it shows the effect of a command at once.
func (e *Engine) Step(in Inputs, elapsed time.Duration) Outputs {
	measured := e.measure(&in, elapsed)
	order := e.sequence(&in, measured, elapsed)
	demand := e.regulate(measured, &order, elapsed)
	permit := e.limit(&in, measured, &order, demand, elapsed)
	out := e.drive(&in, measured, &order, permit, elapsed)

	e.uptime += elapsed
	e.reportScan(&in, &out, &order)
	return out
}

// SetProfiles replaces the stored profiles. A firing keeps the one that it started with, unless that is a standing one.
func (e *Engine) SetProfiles(profiles map[int]*profile.Profile) {
	e.sequencer.SetProfiles(profiles)
	e.followCues()
}

// CheckProfile refuses a profile that goes beyond the setpoint limits or the sensor.
func CheckProfile(p *profile.Profile, v *param.Values) error {
	// A start leaves this out, so that whatever has been stored still fires.
	if err := p.CheckAlarmLimits(); err != nil {
		return param.Refuse("Bad profile", err.Error())
	}
	return sequence.LimitsOf(v).Check(p)
}

// Learnt reports, once, that the engine has changed a setting itself, which should now be stored.
func (e *Engine) Learnt() bool {
	learnt := e.learnt
	e.learnt = false
	return learnt
}
