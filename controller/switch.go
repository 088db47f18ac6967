package controller

import "quarterdin/controller/param"

// Switch is the state of a contact input.
type Switch uint8

// The states. A contact that is not wired, or cannot be read, is Unknown.
const (
	Unknown Switch = iota
	Open
	Closed
)

func (e *Engine) switchUse(i int) param.SwitchUse {
	return param.SwitchUse(e.v.Int(param.SwitchFunction.Of(i + 1)))
}

// takeSwitches acts only on a contact that was seen to close, so one that is closed at power-up starts nothing.
func (e *Engine) takeSwitches(in *Inputs) {
	for i, now := range in.Switches {
		was := e.switches[i]
		e.switches[i] = now
		e.v.SetBool(param.SwitchClosed.Of(i+1), now == Closed)
		switch use := e.switchUse(i); {
		case use == param.SwitchStop && now == Closed:
			e.turnOff(Stopped)
		case use == param.SwitchRunHold && was == Closed && now == Open:
			e.state.Held = e.state.Profile != nil
		case was == Open && now == Closed:
			_ = e.closeSwitch(use, in.StorageFailed) // a contact cannot be told why not; the panel shows any fault
		}
	}
}

func (e *Engine) closeSwitch(use param.SwitchUse, storageFailed bool) error {
	switch t := e.state.Timer.State; {
	case use == param.SwitchAcknowledge:
		e.acknowledge()
	case use == param.SwitchRunHold && e.state.Profile != nil:
		e.state.Held = false
	case (use == param.SwitchStart || use == param.SwitchRunHold) && e.state.Profile == nil && !storageFailed:
		return e.startFiring()
	case (use == param.SwitchAuto || use == param.SwitchRemote) && e.state.Mode != param.ModeOff:
		// A contact does not undo a stop.
		remote := float64(use - param.SwitchAuto)
		e.learnt, e.v[param.Remote] = e.learnt || e.v[param.Remote] != remote, remote
		return e.setMode(param.ModeAuto)
	case use == param.SwitchProbe:
		return e.commandProbe(param.To(param.ProbeStart, param.On))
	case use == param.SwitchTimerStart && t == param.TimerIdle:
		return e.commandTimer(param.To(param.TimerOn, param.On))
	case use == param.SwitchTimerEnd && t == param.TimerEnded:
		return e.commandTimer(param.To(param.TimerOn, param.Off))
	}
	return nil
}

func (e *Engine) switchClosed(use param.SwitchUse) bool {
	for i, state := range e.switches {
		if state == Closed && e.switchUse(i) == use {
			return true
		}
	}
	return false
}

// interlocked is true, too, for an interlock that cannot be read.
func (e *Engine) interlocked() bool {
	for i, state := range e.switches {
		if state != Closed && e.switchUse(i) == param.SwitchInterlock {
			return true
		}
	}
	return false
}
