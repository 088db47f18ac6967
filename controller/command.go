package controller

import (
	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/controller/sensor"
)

// Command is a set of changes that are made together or not at all.
type Command struct {
	Changes []param.Change
	// Profile is what a change of param.Firing starts.
	Profile *profile.Profile
}

// Urgent reports whether c only makes things safer, and so must never wait for a disk.
func Urgent(c param.Change) bool {
	switch c.ID {
	case param.Mode:
		return c.Value == float64(param.ModeOff)
	case param.Firing:
		return c.Value == param.Off
	case param.Acknowledge:
		return c.Value == param.On
	default:
		return false
	}
}

// Apply carries a command out.
func (e *Engine) Apply(cmd Command) error {
	next, err := e.after(cmd)
	if err == nil {
		*e = next
	}
	return err
}

// Preview returns what Apply would lead to, so that settings can be stored before they take effect.
func (e *Engine) Preview(cmd Command) (Snapshot, error) {
	next, err := e.after(cmd)
	return next.Snapshot(), err
}

// after works on a copy, which is what makes a command all or nothing.
func (e *Engine) after(cmd Command) (Engine, error) {
	next := *e
	var settings, actions []param.Change
	for _, c := range cmd.Changes {
		if err := e.table.Check(c); err != nil {
			return next, err
		}
		if c.ID == param.WorkingSetpoint {
			if e.state.Profile != nil {
				return next, param.Refuse("Firing", "the firing sets the setpoint; stop it first")
			}
			c.ID = param.Setpoint
		}
		switch {
		case e.table[c.ID].Access == param.Setting:
			settings = append(settings, c)
		case c.ID == param.Output || c.Value != e.v[c.ID]:
			// A host may write a whole block back with one value altered.
			actions = append(actions, c)
		}
	}
	if err := next.set(settings); err != nil {
		return next, err
	}
	if err := next.act(actions, cmd.Profile); err != nil {
		return next, err
	}
	next.report()
	return next, nil
}

func (e *Engine) set(changes []param.Change) error {
	terms, setpoint := e.terms(), e.v[param.Setpoint]
	v, err := e.table.With(e.v, changes)
	if err != nil {
		return err
	}
	e.v = v
	if minC, maxC := sensor.TypeK.Range(); v[param.Setpoint] != setpoint && v[param.Setpoint] > maxC {
		return &param.Refusal{Reason: param.OutOfRange, ID: param.Setpoint, Min: minC, Max: maxC,
			Brief: "Beyond sensor", Detail: "the setpoint is above the sensor's range"}
	}
	if e.terms() != terms {
		e.pid.Ease(e.outputPct)
	}
	return nil
}

// actionOrder lets one command clear a fault, pick a mode and then use it.
var actionOrder = [...]param.ID{param.Acknowledge, param.Mode, param.Firing, param.Held, param.Output}

func (e *Engine) act(actions []param.Change, p *profile.Profile) error {
	for _, id := range actionOrder {
		for _, c := range actions {
			if c.ID != id {
				continue
			}
			if err := e.actOn(c, p); err != nil {
				return err
			}
		}
	}
	return nil
}

func (e *Engine) actOn(c param.Change, p *profile.Profile) error {
	on := c.Value != 0
	switch c.ID {
	case param.Acknowledge:
		e.state.Fault, e.state.FaultC = guard.None, 0
	case param.Mode:
		return e.setMode(param.ControlMode(c.Value))
	case param.Firing:
		if on {
			return e.startFiring(p)
		}
		e.turnOff(Stopped)
	case param.Held:
		if on && e.state.Profile == nil {
			return param.Refuse("No firing", "there is no firing to hold")
		}
		e.state.Held = on
	case param.Output:
		if e.state.Mode == param.ModeManual {
			e.state.manualPct = c.Value
		} else if c.Value != e.outputPct {
			return param.Refuse("Not in manual", "the output can be set only in manual mode")
		}
	}
	return nil
}

func (e *Engine) setMode(mode param.ControlMode) error {
	switch {
	case mode == e.state.Mode:
		return nil
	case mode == param.ModeOff:
		e.turnOff(Stopped)
		return nil
	case e.state.Fault != guard.None:
		return param.Refuse("Clear the fault", "acknowledge the fault first: "+e.state.Fault.String())
	case mode == param.ModeManual:
		e.state.manualPct = e.outputPct
	default:
		e.pid.Restart(e.outputPct)
	}
	e.state.Mode, e.state.Outcome = mode, NoOutcome
	return nil
}
