package param

import "fmt"

// Events is how many contact inputs an instrument has.
const Events = 2

// EventField is a parameter that each contact input has one of.
type EventField int

// Each contact input's parameters.
const (
	EventFunction EventField = iota
	EventClosed
	eventFields
)

// Of returns the field of contact input n, counted from 1.
func (f EventField) Of(n int) ID { return firstEvent + ID((n-1)*int(eventFields)+int(f)) }

// EventUse is a choice of EventFunction.
type EventUse int

// What a contact input can do.
const (
	EventNone EventUse = iota
	EventStart
	EventStop
	EventAcknowledge
	EventHold
	EventInterlock
)

func declareEvent(t *Table, n int) {
	t.group(EventField(0).Of(n), fmt.Sprintf("event%d.", n), "Contacts", []Decl{
		EventFunction: {Name: "function", Label: fmt.Sprintf("Event %d does", n), Access: Setting,
			Choices: []string{"nothing", "start", "stop", "acknowledge", "hold", "interlock"},
			Help: "Closing starts a firing, stops control or acknowledges. `hold` holds a firing while closed; " +
				"`interlock` keeps the heat off and the firing held while open."},
		EventClosed: {Name: "closed", Label: fmt.Sprintf("Event %d closed", n), Choices: offOn, Help: "The contact, debounced."},
	})
}
