package controller

import (
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/controller/sensor"
)

// runnable is the stored profile that the next firing uses, or nil if there is nothing to run.
func (e *Engine) runnable() *profile.Profile {
	if p := e.profiles[e.v.Int(param.ProfileNumber)]; p != nil && !p.IsDraft() {
		return p
	}
	return nil
}

// followStanding starts a standing profile. One that cannot run turns control off,
// as going straight to the setpoint is what its ramp was there to prevent.
func (e *Engine) followStanding() {
	idle := e.state.Mode == param.ModeAuto && e.state.Profile == nil && !e.tuning() && !e.tuneDue
	if idle && e.v.Bool(param.Standing) && e.pv.Fault == sensor.OK && e.runnable() != nil && e.startFiring() != nil {
		e.turnOff(Stopped)
	}
}

// reviseStanding brings a change to the stored profile into the firing.
func (e *Engine) reviseStanding() {
	if !e.v.Bool(param.Standing) || e.state.Profile == nil {
		return
	}
	p, targetC := e.runnable(), e.run.TargetC
	if p == nil || e.run.Segment >= len(p.Segments) {
		e.dropFiring(Stopped)
		e.setpointMoved()
		return
	}
	e.state.Profile = p
	if e.run.Revise(p, e.state.LastC); e.run.TargetC != targetC {
		e.state.AimC = min(e.state.AimC, max(e.state.PeakC, e.run.TargetC))
		e.setpointMoved()
	}
}
