package storage

import (
	"slices"
	"strings"

	"quarterdin/controller"
)

// Names lists the instruments that had settings or state when the store was opened.
func (s *Store) Names() []string {
	var names []string
	for key := range s.opened {
		for _, suffix := range []string{settingsKey, stateKey} {
			if name, ok := strings.CutSuffix(key, suffix); ok {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// EndControl stores that control is off, for an instrument that is not going to run.
// It reports whether there was anything to end. A latched fault stays, and so do the settings and profiles.
func (s *Store) EndControl(name string) (ended bool, err error) {
	shelf, body := &Shelf{store: s, name: name}, s.opened[name+stateKey]
	if body == nil && s.stateLost {
		return false, nil // it will come back as lost, which a new state would hide
	}
	if body == nil {
		// With no state at all, an older model would come back in automatic.
		return false, shelf.SaveState(controller.State{})
	}
	var saved Saved
	for _, key := range []string{stateKey, firingKey} {
		if body := s.opened[name+key]; body != nil {
			if err := shelf.load(key, body, &saved); err != nil {
				return false, err
			}
		}
	}
	saved.State.Profile = shelf.firing
	was := saved.State
	saved.EndControl(controller.Stopped)
	if saved.State == was {
		return false, nil
	}
	return true, shelf.SaveState(saved.State)
}
