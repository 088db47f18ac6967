package limit

import (
	"quarterdin/controller/internal/sense"
	"quarterdin/controller/param"
)

// Arm is told the mode whenever it may have changed. From the moment that control comes on
// under the guard, until it is off, the limiter reads the sensors as it did at that moment.
func (l *Limiter) Arm(mode param.ControlMode) {
	armed := l.latch.Armed
	switch {
	case mode == param.ModeOff, !l.set.Guard.On:
		armed = nil
	case armed == nil && l.set.Controls:
		armed = l.set.values
	}
	if armed != l.latch.Armed {
		l.latch.Armed = armed
		l.refocus()
	}
}

// Configure takes new settings. While it is armed it refuses those that would leave it watching, or cutting, the wrong thing.
func (l *Limiter) Configure(set Settings) error {
	if l.latch.Armed != nil && set.Guard.On {
		if !set.sensing.SameSensor(&l.set.sensing) {
			return param.Refuse("Turn off first", "the sensor's type and the process source cannot change while control is on; stop it first")
		}
		if !set.carriers.keep(l.set.carriers) {
			return param.Refuse("Turn off first", "an output that carries the demand cannot be given another use while control is on; stop it first")
		}
	}
	l.set = set
	l.refocus()
	return nil
}

func (l *Limiter) refocus() {
	sensing := l.set.sensing
	if l.latch.Armed != nil {
		sensing = sense.SettingsOf(l.latch.Armed).Unfiltered()
	}
	// The zones are the wiring's, and their offsets touch only how they are compared.
	sensing.Zones, sensing.ZoneOffsetsC = l.set.sensing.Zones, l.set.sensing.ZoneOffsetsC
	if sensing.Source != l.sensing.Source || sensing.Inputs != l.sensing.Inputs {
		l.watcher.forget()
	}
	l.sensing = sensing
}

// carriers is the outputs that have been given the demand to carry. The others are zero.
type carriers struct {
	relays  [param.Relays]param.Use
	analogs [param.Analogs]analogCarrier
}

type analogCarrier struct {
	source   param.Carried
	liveZero bool
}

// IsDemand reports whether an analog output with this source drives the process.
func IsDemand(source param.Carried) bool {
	return source == param.CarryOutput || source == param.CarryOutputRange || source == param.CarryHeat || source == param.CarryCool
}

func carriersOf(v *param.Values) (c carriers) {
	for i := range c.relays {
		if use := param.Use(v.Int(param.RelayUse.Of(i + 1))); use == param.UseHeat || use == param.UseCool {
			c.relays[i] = use
		}
	}
	for i := range c.analogs {
		if source := param.Carried(v.Int(param.AnalogSource.Of(i + 1))); IsDemand(source) {
			c.analogs[i] = analogCarrier{source, v.Bool(param.AnalogLiveZero.Of(i + 1))}
		}
	}
	return c
}

// keep reports whether every output that carried the demand still does, in the same way.
func (c carriers) keep(was carriers) bool {
	for i, use := range was.relays {
		if use != param.UseNothing && c.relays[i] != use {
			return false
		}
	}
	for i, analog := range was.analogs {
		if analog.source != param.CarryNothing && c.analogs[i] != analog {
			return false
		}
	}
	return true
}
