package controller

import (
	"quarterdin/controller/internal/loop"
	"quarterdin/controller/param"
)

// firingMode is the mode in which a firing starts and its clock runs.
func (e *Engine) firingMode() param.ControlMode {
	if e.state.Mode == param.ModeManual && e.v.Bool(param.ManualRuns) {
		return param.ModeManual
	}
	return param.ModeAuto
}

func (e *Engine) restartFiring() error {
	e.dropFiring(Stopped)
	e.state.Edits++ // the profile may be the same, and the new position must be saved
	return e.startFiring()
}

// handOver has manual control start from the present outputs.
func (e *Engine) handOver() {
	if e.manual = e.demand; !e.v.Bool(param.CoolIndependent) {
		e.manual = loop.Split(e.demand.Net())
	}
}

func (e *Engine) setByHand(c param.Change) error {
	switch {
	case e.state.Mode != param.ModeManual:
		return param.Refuse("Not in manual", "the output can be set only in manual mode")
	case c.ID == param.ManualEvents:
		e.v[c.ID] = c.Value
	case c.ID == param.ManualHeat:
		e.manual.HeatPct = c.Value
	case c.ID == param.ManualCool:
		e.manual.CoolPct = c.Value
	default:
		e.manual = loop.Split(c.Value)
	}
	return nil
}

// byHand is the manual demand within the limits. Only independent outputs can both be on.
func (e *Engine) byHand() loop.Demand {
	if !e.v.Bool(param.CoolIndependent) {
		return e.limited(e.manual.Net())
	}
	return loop.Demand{HeatPct: e.limited(e.manual.HeatPct).HeatPct, CoolPct: e.limited(-e.manual.CoolPct).CoolPct}
}

func (e *Engine) reportByHand() {
	v := &e.v
	v[param.ManualHeat], v[param.ManualCool] = e.manual.HeatPct, e.manual.CoolPct
	if e.state.Mode != param.ModeManual {
		v[param.ManualHeat], v[param.ManualCool], v[param.ManualEvents] = e.demand.HeatPct, e.demand.CoolPct, -1
	} else if v[param.ManualEvents] >= 0 {
		v[param.EventOutputs] = v[param.ManualEvents]
	}
}
