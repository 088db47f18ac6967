package appliance

import (
	"log/slog"

	"quarterdin/appliance/internal/config"
	"quarterdin/controller"
	"quarterdin/controller/guard"
	"quarterdin/controller/record"
	"quarterdin/storage"
)

// startup squares what was stored with the configuration file, before anything runs.
type startup struct {
	cfg   *config.Config
	store *storage.Store
	log   *slog.Logger

	openings []*opening     // one for each instrument in the file
	absent   []string       // names that are stored, and not in the file
	events   []record.Event // for the journal, which opens later
}

// opening is what one instrument will start from.
type opening struct {
	*config.Instrument
	shelf *storage.Shelf
	saved storage.Saved
}

func (s *startup) load() error {
	for i := range s.cfg.Instruments {
		o, err := s.open(&s.cfg.Instruments[i])
		if err != nil {
			return err
		}
		s.openings = append(s.openings, o)
	}
	s.endAbsent()
	for _, o := range s.openings {
		s.holdIfRenamed(o)
		s.takeInitial(o)
	}
	return nil
}

func (s *startup) open(c *config.Instrument) (*opening, error) {
	shelf, saved, err := s.store.Shelf(c.Name, c.Model.Name, c.Model.Table, c.Factory)
	if err != nil {
		return nil, err
	}
	o := &opening{Instrument: c, shelf: shelf, saved: saved}
	if saved.Fresh {
		o.saved.State.Mode = c.Model.FirstMode
	}
	if saved.Lost {
		// Nothing may run on factory settings, or without the fault that the state may have held.
		o.latch()
		o.saved.State.Fault = guard.Checksum
	}
	o.saved.Settings = c.Fit(saved.Settings, saved.Fitted == c.Fitted())
	shelf.Fitted = c.Fitted()
	return o, nil
}

// latch keeps control off until someone has acknowledged. A fault that is already latched does that, and says more.
func (o *opening) latch() {
	o.saved.EndControl(controller.Failed)
	if o.saved.State.Fault == guard.None {
		o.saved.State.Fault = guard.Checksum
	}
	o.saved.Lost = true // so that the instrument stores this state at once
}

// warn logs a text, and has it sent as a notification.
func (s *startup) warn(o *opening, kind, text string) {
	s.log.Warn(text, "instrument", o.Name)
	s.events = append(s.events, record.Event{Instrument: o.Name, Kind: kind, Text: text, Notable: true})
}
