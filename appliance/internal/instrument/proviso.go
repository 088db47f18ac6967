package instrument

import (
	"slices"

	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/ui/field"
)

// provided is an instrument in the hands of a writer whose changes must meet conditions.
type provided struct {
	*Instrument
	provisos []field.Proviso
}

// Provided implements field.Provisional.
func (in *Instrument) Provided(p field.Proviso) field.Instrument {
	return provided{Instrument: in}.Provided(p)
}

func (p provided) Provided(another field.Proviso) field.Instrument {
	return provided{p.Instrument, append(slices.Clip(p.provisos), another)}
}

func (p provided) Set(changes ...param.Change) error { return p.set(p.provisos, changes) }

func (p provided) SetProfile(number int, stored *profile.Profile) error {
	return p.setProfile(p.provisos, number, stored)
}

// allow runs on the scan's goroutine.
func (in *Instrument) allow(provisos []field.Proviso, request func(*controller.Engine) error) error {
	if len(provisos) == 0 {
		return nil
	}
	trial, err := in.engine.Try(in.inputs, request)
	for i := 0; i < len(provisos) && err == nil; i++ {
		err = provisos[i](field.Attempt{Trial: trial, Profiles: in.Profiles()})
	}
	return err
}
