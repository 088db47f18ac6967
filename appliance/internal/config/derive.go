package config

import (
	"fmt"
	"slices"

	"quarterdin/controller/param"
)

// An old model derives some of the engine's settings from its own, and from the hardware.
// That is done when those change, and at no other time, so that no write is undone by a restart.

// Fitted names the hardware from which settings were derived.
func (in *Instrument) Fitted() string { return fmt.Sprint(in.Hardware()) }

// Fit returns v with what the model derives. With keepSettings, that is only the readings which say what is fitted.
func (in *Instrument) Fit(v param.Values, keepSettings bool) param.Values {
	if in.Model.Fit == nil {
		return v
	}
	fitted := v
	in.Model.Fit(in.Hardware(), &fitted)
	for id := range param.Count {
		if keepSettings && in.Model.Table[id].Access == param.Setting {
			fitted[id] = v[id]
		}
	}
	return fitted
}

// Consequences returns what the model derives differently after some changes, but for what they set themselves.
func (in *Instrument) Consequences(before, after *param.Values, changes []param.Change) (more []param.Change) {
	was, now := in.Fit(*before, false), in.Fit(*after, false)
	for id := range param.Count {
		follows := in.Model.Table[id].Access == param.Setting && now[id] != was[id] && now[id] != after[id]
		if follows && !slices.ContainsFunc(changes, func(c param.Change) bool { return c.ID == id }) {
			more = append(more, param.To(id, now[id]))
		}
	}
	return more
}
