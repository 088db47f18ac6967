package telemetry

import (
	"fmt"
	"sync/atomic"

	"quarterdin/controller/record"
)

// health is whether a webhook's posts arrive.
type health struct {
	note    func(record.Event)
	trouble atomic.Pointer[string]
}

// ReportTo has each failure, and the end of it, given to note as an event. Call it before Run.
func (w *Webhook) ReportTo(note func(record.Event)) { w.health.note = note }

// Trouble says why posts are not arriving. It is empty again once one has.
func (w *Webhook) Trouble() string {
	if trouble := w.health.trouble.Load(); trouble != nil {
		return *trouble
	}
	return ""
}

// failing is for a post that will be tried again.
func (h *health) failing(e record.Event, err error) {
	if h.trouble.Swap(new(reasonOf(err))) == nil {
		h.say(e, "The webhook keeps failing: "+reasonOf(err))
	}
}

// ended is for a post that has arrived, or with an error has been given up.
func (h *health) ended(e record.Event, err error) {
	if err != nil {
		h.trouble.Store(new(reasonOf(err)))
		h.say(e, fmt.Sprintf("The webhook did not take the notification “%.80s”: %s", e.Text, reasonOf(err)))
	} else if h.trouble.Swap(nil) != nil {
		h.say(e, "The webhook works again")
	}
}

// reasonOf is short, as an error may quote the peer.
func reasonOf(err error) string { return fmt.Sprintf("%.200s", err) }

// say makes no notable event, which would be posted and fail in its turn.
func (h *health) say(about record.Event, text string) {
	if h.note != nil {
		h.note(record.Event{Instrument: about.Instrument, Kind: "alarm", Text: text})
	}
}
