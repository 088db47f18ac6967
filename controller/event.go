package controller

import "quarterdin/controller/param"

// Event is the state of a contact input.
type Event uint8

// The states. A contact that is not wired, or cannot be read, is Unknown.
const (
	Unknown Event = iota
	Open
	Closed
)

func (e *Engine) eventUse(i int) param.EventUse {
	return param.EventUse(e.v.Int(param.EventFunction.Of(i + 1)))
}

// takeEvents acts only on a contact that was seen to close, so one that is closed at power-up starts nothing.
func (e *Engine) takeEvents(in *Inputs) {
	for i, now := range in.Events {
		closing := e.events[i] == Open && now == Closed
		e.events[i] = now
		e.v.SetBool(param.EventClosed.Of(i+1), now == Closed)
		switch use := e.eventUse(i); {
		case use == param.EventStop && now == Closed:
			e.turnOff(Stopped)
		case !closing:
		case use == param.EventAcknowledge:
			e.acknowledge()
		case use == param.EventStart && e.state.Profile == nil && !in.StorageFailed:
			_ = e.startFiring() // a contact cannot be told why not; the panel shows any fault
		}
	}
}

func (e *Engine) eventClosed(use param.EventUse) bool {
	for i, state := range e.events {
		if state == Closed && e.eventUse(i) == use {
			return true
		}
	}
	return false
}

// interlocked is true, too, for an interlock that cannot be read.
func (e *Engine) interlocked() bool {
	for i, state := range e.events {
		if state != Closed && e.eventUse(i) == param.EventInterlock {
			return true
		}
	}
	return false
}
