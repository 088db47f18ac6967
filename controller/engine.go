// Package controller is the engine: all control logic of one instrument. It has
// no clock, goroutine, lock or I/O. Its owner calls Step at ScanPeriod, hands it
// commands between steps, and passes copies of its Snapshot to everyone else.
package controller

import (
	"time"

	"quarterdin/controller/guard"
	"quarterdin/controller/internal/alarm"
	"quarterdin/controller/internal/loop"
	"quarterdin/controller/internal/output"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/controller/sensor"
)

// ScanPeriod is the time between steps.
const ScanPeriod = 100 * time.Millisecond

// Inputs is what the engine is told in one scan.
type Inputs struct {
	Samples [param.Inputs]sensor.Sample
	Events  [param.Events]Event
	// Pinned says that a calibrator sets an input's signal, so it does not answer to the outputs.
	Pinned        [param.Inputs]bool
	IOFailed      bool
	StorageFailed bool
}

// Contact is one of an instrument's on/off outputs.
type Contact int

// The contacts. Alarm n is FirstAlarm + n - 1.
const (
	Heat Contact = iota
	Contactor
	FaultSignal
	FirstAlarm
	Contacts = FirstAlarm + param.Alarms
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
	state    State
	run      profile.Run // meaningful while state.Profile is set

	inputs         [param.Inputs]sensor.Input
	readings       [param.Inputs]sensor.Reading
	events         [param.Events]Event
	analogTestLeft time.Duration
	pv             sensor.Reading
	pid            loop.PID
	outputPct      float64
	heat           output.Proportioner
	alarms         [param.Alarms]alarm.Alarm
	guard          guard.Guard
}

// Setup is what an engine starts from. The zero State is off.
type Setup struct {
	Table    *param.Table
	Factory  param.Values // what a factory reset returns to
	Settings param.Values
	Profiles map[int]*profile.Profile // by number; never changed afterwards
	State    State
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
	if state.Mode == param.ModeAuto {
		e.pid.Resume(state.LoadPct)
	}
	e.report()
	return e, nil
}

// Step runs one scan. With no time elapsed it shows the effect of a command at once.
func (e *Engine) Step(in Inputs, elapsed time.Duration) Outputs {
	e.measure(&in, elapsed)
	e.takeEvents(&in)
	e.advanceFiring(elapsed)
	e.watch(&in, elapsed)
	e.control(elapsed)

	var out Outputs
	out.OnFor[Heat] = e.heat.Step(e.outputPct, e.v.Duration(param.CycleTime), elapsed)
	out.set(Contactor, e.contactorClosed())
	out.set(FaultSignal, e.state.Fault != guard.None)
	for n := 1; n <= param.Alarms; n++ {
		active := e.alarms[n-1].Step(alarm.Settings{
			Kind:       param.AlarmKind(e.v.Int(param.AlarmType.Of(n))),
			Limit:      e.v[param.AlarmLimit.Of(n)],
			Hysteresis: e.v[param.AlarmHysteresis.Of(n)],
		}, e.pv)
		e.v.SetBool(param.AlarmActive.Of(n), active)
		out.set(FirstAlarm+Contact(n-1), active)
	}
	e.v.SetBool(param.StorageAlarm, in.StorageFailed)
	e.report()
	e.driveAnalogs(&out, elapsed)
	return out
}

func (e *Engine) watch(in *Inputs, elapsed time.Duration) {
	if e.state.Mode == param.ModeOff {
		e.guard = guard.Guard{}
		return
	}
	fault := e.guard.Step(guard.Settings{
		On:          e.v.Bool(param.GuardOn) && !e.pinned(in),
		TripC:       e.v[param.SetpointHigh] + e.v[param.OverMargin],
		LongestWait: e.v.Duration(param.LongestWait),
		SensorLatch: e.v.Bool(param.SensorLatch),
		SensorGrace: e.v.Duration(param.SensorGrace),
	}, guard.Observation{
		PV:        e.pv,
		WantsHeat: e.clockRuns() && e.run.Lag() == profile.TooCold,
		IOFailed:  in.IOFailed,
	}, elapsed)
	if fault != guard.None {
		e.latch(fault, e.state.LastC)
	}
}

func (e *Engine) control(elapsed time.Duration) {
	switch {
	case e.state.Mode == param.ModeOff:
		e.outputPct, e.heat = 0, output.Proportioner{}
	case e.pv.Fault != sensor.OK, e.interlocked():
		e.outputPct = 0
		e.pid.Pause()
	case e.state.Mode == param.ModeManual:
		e.outputPct = e.state.manualPct
	default:
		e.outputPct = e.pid.Step(e.terms(), e.workingSetpoint(), e.pv.Value, elapsed)
	}
}

func (e *Engine) terms() loop.Terms {
	return loop.Terms{
		Band:       e.v[param.HeatBand],
		Integral:   e.v.Duration(param.IntegralTime),
		Derivative: e.v.Duration(param.DerivativeTime),
	}
}

// workingSetpoint obeys a limit that was lowered in mid-firing, too.
func (e *Engine) workingSetpoint() float64 {
	if e.state.Profile == nil {
		return e.v[param.Setpoint]
	}
	return min(e.run.SetpointC(), e.v[param.SetpointHigh])
}

func (e *Engine) contactorClosed() bool { return e.state.Mode != param.ModeOff && !e.interlocked() }
