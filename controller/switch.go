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
		closing := e.switches[i] == Open && now == Closed
		e.switches[i] = now
		e.v.SetBool(param.SwitchClosed.Of(i+1), now == Closed)
		switch use := e.switchUse(i); {
		case use == param.SwitchStop && now == Closed:
			e.turnOff(Stopped)
		case !closing:
		case use == param.SwitchAcknowledge:
			e.acknowledge()
		case use == param.SwitchStart && e.state.Profile == nil && !in.StorageFailed:
			_ = e.startFiring() // a contact cannot be told why not; the panel shows any fault
		}
	}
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
