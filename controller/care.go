package controller

import (
	"time"

	"quarterdin/controller/atmosphere"
	"quarterdin/controller/internal/timer"
	"quarterdin/controller/param"
	"quarterdin/controller/probe"
	"quarterdin/controller/sensor"
)

const (
	probeShuntKOhms = 10
	// jumpHold is how long a probe must be quiet after a jump before it is believed again.
	jumpHold = 5 * time.Second
)

// care is the part of an engine that freezes control while the probe cannot be believed.
type care struct {
	test     probe.Test
	thawIn   time.Duration
	frozen   bool
	frozenAt [param.Inputs + 1]sensor.Reading // the inputs, and then the process value
	lastMV   sensor.Reading
}

func (e *Engine) probeSettings() probe.Settings {
	v := &e.v
	return probe.Settings{
		ShuntKOhms: probeShuntKOhms, LimitKOhms: v[param.ProbeLimit], RecoveryLimit: v.Duration(param.ProbeRecoveryLimit),
		Burn: v.Duration(param.BurnoffTime), BurnRecovery: v.Duration(param.BurnoffRecovery),
		Verify: e.source() == param.SourceOxygen,
		Flush:  v.Duration(param.VerifyFlush), Sample: v.Duration(param.VerifySample), Purge: v.Duration(param.VerifyPurge),
		GasPct: v[param.VerifyGas], TolerancePct: v[param.VerifyTolerance],
	}
}

func (e *Engine) probeSignals() probe.Signals {
	mV, tempC := e.readings[1].Unfiltered, e.readings[0].Unfiltered
	return probe.Signals{MV: mV, TempC: tempC, OxygenPct: atmosphere.OxygenPct(mV, tempC)}
}

// probeUnfit says why the probe cannot be tested now, or is nil.
func (e *Engine) probeUnfit() error {
	switch {
	case !e.table[param.ProbeStart].When(&e.v):
		return param.Refuse("No probe in use", "a probe test needs a process source that reads the probe")
	case e.readings[0].Fault != sensor.OK || e.readings[1].Fault != sensor.OK || e.v.Bool(param.Suspend):
		return param.Refuse("No probe signal", "a probe test needs both inputs to be good")
	case e.v.Resolve(param.OfInputA) != param.Temperature || e.readings[0].Value < e.v[param.ProbeMinTemp]:
		return param.Refuse("Probe too cold", "the probe is below probe.min_temperature")
	default:
		return nil
	}
}

func (e *Engine) startProbeTests(tests probe.Tests) error {
	if tests == 0 {
		return param.Refuse("No test selected", "probe.tests is none")
	}
	if e.test.Step != probe.Idle {
		return param.Refuse("Test running", "a probe test is running")
	}
	if err := e.probeUnfit(); err != nil {
		return err
	}
	set := e.probeSettings()
	e.test = probe.Begin(tests, &set, e.probeSignals(), &e.state.Probe)
	e.state.NextProbeTest = e.v.Duration(param.ProbeInterval)
	e.state.ProbeRepeats = e.state.NextProbeTest > 0
	return nil
}

// cancelProbeTests keeps control frozen for a while, as the probe has yet to recover.
func (e *Engine) cancelProbeTests() {
	if e.test.Step != probe.Idle {
		set := e.probeSettings()
		e.thawIn = set.LongestRecovery()
	}
	e.test = probe.Test{}
}

func (e *Engine) commandProbe(c param.Change) error {
	switch {
	case c.Value == 0:
		e.state.ProbeRepeats = e.state.ProbeRepeats && c.ID != param.ProbeStart
		e.cancelProbeTests()
		return nil
	case c.ID == param.ProbeStart:
		return e.startProbeTests(probe.Tests(e.v.Int(param.ProbeTests)))
	default:
		return e.startProbeTests(probe.Tests(c.Value))
	}
}

func (e *Engine) careForProbe(out *Outputs, elapsed time.Duration) {
	s, interval := &e.state, e.v.Duration(param.ProbeInterval)
	if s.ProbeRepeats = s.ProbeRepeats && interval > 0; s.ProbeRepeats {
		// A test that cannot start when it is due waits for the next turn.
		if s.NextProbeTest = min(s.NextProbeTest, interval) - elapsed; s.NextProbeTest <= 0 {
			if s.NextProbeTest = interval; s.Mode != param.ModeOff {
				_ = e.startProbeTests(probe.Tests(e.v.Int(param.ProbeTests)))
			}
		}
	}
	if e.readings[0].Fault != sensor.OK || e.readings[1].Fault != sensor.OK || e.v.Bool(param.Suspend) {
		e.cancelProbeTests()
	}
	if e.test.Step != probe.Idle {
		set := e.probeSettings()
		e.test.Advance(&set, e.probeSignals(), &s.Probe, elapsed)
		e.thawIn = e.v.Duration(param.FilterTime.Of(param.B)) // for the test to leave the filter
	}
	out.set(Shunt, e.test.Shunt())
	out.set(BurnoffAir, e.test.Air())
}

// freeze puts the last trusted readings in place of the present ones, for as long as need be.
// A broken input is never hidden.
func (e *Engine) freeze(elapsed time.Duration) {
	mV, jump := e.readings[1], e.v[param.BreakJump]
	if was := e.lastMV; jump > 0 && e.v[param.BreakAction] == param.BreakHold && mV.Fault == sensor.OK && was.HasSignal &&
		(mV.Signal-was.Signal > jump || was.Signal-mV.Signal > jump) && e.source().IsGas() {
		e.thawIn = max(e.thawIn, jumpHold+e.v.Duration(param.FilterTime.Of(param.B)))
	}
	e.lastMV, e.thawIn = mV, max(e.thawIn-elapsed, 0)
	wanted := e.test.Step != probe.Idle || e.thawIn > 0 || e.v.Bool(param.Freeze) || e.switchClosed(param.SwitchFreeze)
	was := e.frozen
	if e.frozen = wanted && e.frozenAt[param.Inputs].Fault == sensor.OK && e.inputFault() == sensor.OK; e.frozen {
		e.pv = e.frozenAt[param.Inputs]
		return
	}
	if e.frozenAt = [...]sensor.Reading{e.readings[0], e.readings[1], e.pv}; was {
		set := e.loopSettings()
		e.loop.Pause()
		e.loop.Ease(&set, e.demand)
	}
}

// timerAlarm is the alarm that gives the timer its kind and band, or 0.
func (e *Engine) timerAlarm() int {
	for n := 1; n <= param.Alarms; n++ {
		if param.AlarmKind(e.v.Int(param.AlarmType.Of(n))) >= param.TimerEnd && e.v.Bool(param.TimerEnabled) {
			return n
		}
	}
	return 0
}

func (e *Engine) commandTimer(c param.Change) error {
	switch t := &e.state.Timer; {
	case c.Value == 0:
		*t = timer.Timer{}
	case c.ID == param.TimerLeft && !t.Counting():
		return param.Refuse("Timer is stopped", "the timer is not running")
	case c.ID == param.TimerLeft:
		t.Left = time.Duration(c.Value * float64(time.Second))
	case e.timerAlarm() == 0 || e.v[param.TimerLength] == 0:
		return param.Refuse("Timer not set up", "the timer must be enabled, have a length, and have an alarm of a timer type")
	default:
		*t = timer.Start(e.v.Duration(param.TimerLength))
	}
	e.state.Edits++
	return nil
}

func (e *Engine) runTimer(elapsed time.Duration) {
	t := &e.state.Timer
	if n := e.timerAlarm(); n == 0 {
		*t = timer.Timer{}
	} else {
		t.Step(timer.Conditions{
			Kind: param.AlarmKind(e.v.Int(param.AlarmType.Of(n))), Band: e.v[param.AlarmLimit.Of(n)],
			Above: e.pv.Value - e.workingSetpoint(), Blind: e.pv.Fault != sensor.OK,
			Held: e.switchClosed(param.SwitchTimerHold) || e.v.Bool(param.Suspend),
		}, elapsed)
	}
	e.state.Timing = t.Counting()
}

func (e *Engine) reportCare() {
	v, s, r := &e.v, &e.state, &e.state.Probe
	v.SetBool(param.TimerOn, s.Timer.State != param.TimerIdle)
	v[param.TimerLeft], v[param.TimerState] = s.Timer.Left.Seconds(), float64(s.Timer.State)
	v.SetBool(param.ProbeStart, s.ProbeRepeats || e.test.Step != probe.Idle)
	v.SetBool(param.ProbeFault, r.Failed)
	v[param.ProbeRunning], v[param.ProbeStep], v[param.ProbeNext] = float64(e.test.Tests), float64(e.test.Step), 0
	if s.ProbeRepeats {
		v[param.ProbeNext] = s.NextProbeTest.Seconds()
	}
	v[param.ProbeKOhms], v[param.ProbeRecovery], v[param.VerifiedPct] = r.KOhms[0], r.Recovery.Seconds(), r.VerifiedPct
	v[param.BurnoffMV], v[param.BurnoffTemp], v[param.BurnoffRecovered] = r.BurnMV, r.BurnC, r.BurnRecovery.Seconds()
	e.missing[param.BurnoffTemp] = !r.BurnMeasured
}
