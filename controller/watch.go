package controller

import (
	"time"

	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
)

// watch shows the guard this scan, and latches what it finds.
func (e *Engine) watch(in *Inputs, elapsed time.Duration) {
	// An interlock that cannot be read must still come to a fault.
	if e.state.Mode == param.ModeOff || !e.controlWanted() && !in.IOFailed {
		e.guard = guard.Guard{}
		for i := range e.zoneSet.Count {
			e.members[i].guard = guard.Guard{}
		}
		return
	}
	set := guard.Settings{
		On:          e.v.Bool(param.GuardOn) && !e.pinned(in),
		TripC:       e.v[param.SetpointHigh] + e.v[param.OverMargin],
		CabinetC:    e.v[param.CabinetLimit],
		SpreadC:     e.v[param.SpreadLimit],
		Overrun:     e.v.Duration(param.Overrun),
		Heats:       !e.source().IsGas() && e.v.Resolve(param.Process) == param.Temperature && !e.v.Bool(param.Action) && !e.frozen,
		Lag:         e.v.Duration(param.GuardLag),
		StallTime:   e.v.Duration(param.StallTime),
		SensorLatch: e.v.Bool(param.SensorLatch),
		SensorGrace: e.v.Duration(param.SensorGrace),
	}
	seen := guard.Observation{
		PV:        e.pv,
		Power:     e.demand.HeatPct / 100,
		FullPower: e.ceilingPct() / 100,
		Automatic: e.state.Mode == param.ModeAuto && !e.tuning(),
		SetpointC: e.workingSetpoint(),
		WantsHeat: e.clockRuns() && e.run.Lag() == profile.TooCold && e.softStartLeft == 0,
		Late:      e.state.Late,
		IOFailed:  in.IOFailed,
	}
	if !e.tuning() { // an experiment lets the zones go their own ways
		seen.SpreadC = e.blend.SpreadC()
	}
	switch fault := e.guard.Step(&set, &seen, elapsed); {
	case e.zoneSet.Count > 0 && (fault == guard.None || fault.Implausible()):
		e.watchZones(set, seen, elapsed)
	case fault != guard.None:
		e.latch(fault, e.state.LastC)
	}
}
