package controller

import (
	"time"

	"quarterdin/controller/guard"
	"quarterdin/controller/internal/alarm"
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
)

// alarms is the part of an engine that watches the process for the operator.
type alarms struct {
	each            [param.Alarms]alarm.Alarm
	highest, lowest alarm.Extreme
	loopWatch       alarm.LoopWatch
	loopLatched     bool
}

func (e *Engine) setpointMoved() {
	for i := range e.each {
		e.each[i].SetpointMoved()
	}
}

// straining is 1 or -1 while automatic control has the output at a limit to raise or lower the value.
func (e *Engine) straining() float64 {
	low, high := e.limits()
	switch net := e.demand.Net(); {
	case e.state.Mode != param.ModeAuto, e.pv.Fault != sensor.OK, e.softStartLeft > 0:
		return 0
	case net > high-1 && net > 0 && e.v[param.LoopBreakSide] != param.WatchCool:
		return e.sign()
	case net < low+1 && net < 0 && e.v[param.LoopBreakSide] != param.WatchHeat:
		return -e.sign()
	default:
		return 0
	}
}

func (e *Engine) raiseAlarms(elapsed time.Duration) {
	v := &e.v
	v.SetBool(param.LoopBroken, e.loopWatch.Step(e.straining(), e.pv.Value, v[param.LoopBreakGain], v.Duration(param.LoopBreakTime), elapsed))
	e.loopLatched = v.Bool(param.LoopBreakLatch) && v.Bool(param.LoopBreakTime) && e.state.Mode != param.ModeOff &&
		(e.loopLatched || v.Bool(param.LoopBroken))
	v.SetBool(param.LoopBroken, e.loopLatched || v.Bool(param.LoopBroken))
	e.highest.Step(e.pv, 1)
	e.lowest.Step(e.pv, -1)
	v[param.MaxPV], v[param.MaxFault], e.missing[param.MaxPV] = e.highest.Value, float64(e.highest.Fault), !e.highest.Known
	v[param.MinPV], v[param.MinFault], e.missing[param.MinPV] = e.lowest.Value, float64(e.lowest.Fault), !e.lowest.Known

	process := alarm.Process{
		PV: e.pv, Downscale: v.Bool(param.BreakDownscale), Setpoint: e.workingSetpoint(), OutputPct: e.demand.Net(),
		LoopBroken: v.Bool(param.LoopBroken), PowerFailed: e.state.PowerFailed, BreakTrips: v.Bool(param.BreakAlarms),
		Faulted:     e.state.Fault != guard.None || v.Bool(param.StorageAlarm) || v.Bool(param.KeyFault) || v.Bool(param.HostSilent),
		ProbeFailed: e.state.Probe.Failed, TimerEnded: e.state.Timer.State == param.TimerEnded,
	}
	if process.Holds = e.holdsValue(); process.Holds {
		process.PV.Value = e.state.LastC
	}
	for i := range e.each {
		n := i + 1
		set := alarm.Settings{
			Kind: param.AlarmKind(v.Int(param.AlarmType.Of(n))), Limit: v[param.AlarmLimit.Of(n)],
			LowLimit: v[param.AlarmLowLimit.Of(n)], Hysteresis: v[param.AlarmHysteresis.Of(n)],
			OnDelay: v.Duration(param.AlarmOnDelay.Of(n)), OffDelay: v.Duration(param.AlarmOffDelay.Of(n)),
			Latches: v.Bool(param.AlarmLatch.Of(n)), Silences: v.Bool(param.AlarmSilence.Of(n)),
			Inhibit: param.Inhibit(v.Int(param.AlarmInhibit.Of(n))), Beyond: v.Bool(param.AlarmsBeyond),
		}
		if p := e.state.Profile; p != nil {
			if limit, own := p.AlarmLimits[n]; own {
				set.Limit = limit
			}
		}
		v.SetBool(param.AlarmActive.Of(n), e.each[i].Step(&set, &process, elapsed))
		v[param.AlarmTime.Of(n)] = e.each[i].Time.Seconds()
		v.SetBool(param.AlarmCause.Of(n), e.each[i].Caused())
	}
}

// allAtRest leaves the alarms live when it was not the operator who turned control off.
func (e *Engine) allAtRest() bool {
	s := &e.state
	return e.v.Bool(param.OffRestsAll) && s.Mode == param.ModeOff && s.Fault == guard.None && (s.Outcome == NoOutcome || s.Outcome == Stopped)
}

func (e *Engine) driveRelays(out *Outputs) {
	for n := 1; n <= param.Relays; n++ {
		contact := FirstRelay + Contact(n-1)
		switch use := param.Use(e.v.Int(param.RelayUse.Of(n))); use {
		case param.UseNothing:
		case param.UseHeat:
			out.OnFor[contact] = out.OnFor[Heat]
		case param.UseCool:
			out.OnFor[contact] = out.OnFor[Cool]
		default:
			out.set(contact, !e.allAtRest() && e.signals(use) != e.v.Bool(param.RelayFailSafe.Of(n)))
		}
		e.v.SetBool(param.RelayOn.Of(n), out.OnFor[contact] > 0)
	}
}

func (e *Engine) signals(use param.Use) bool {
	first, second := e.v.Bool(param.AlarmActive.Of(1)), e.v.Bool(param.AlarmActive.Of(2))
	switch {
	case use == param.UseFirstOrThird:
		return first || e.v.Bool(param.AlarmActive.Of(3))
	case use == param.UseSecondOrThird:
		return second || e.v.Bool(param.AlarmActive.Of(3))
	case use >= param.UseEvent:
		return e.v.Int(param.EventOutputs)>>(use-param.UseEvent)&1 != 0
	case use == param.UseFiring:
		return e.state.Profile != nil
	case use == param.UseLoopBreak:
		return e.v.Bool(param.LoopBroken)
	case use == param.UseSensorBreak:
		return e.pv.Fault.Broken()
	case use == param.UseBoth:
		return first && second
	case use == param.UseEither:
		return first || second
	default:
		return e.v.Bool(param.AlarmActive.Of(int(use-param.UseAlarm) + 1))
	}
}
