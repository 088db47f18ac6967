// Package alarm decides when a process alarm acts.
package alarm

import (
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
)

// Settings is one alarm's setup, in process units.
type Settings struct {
	Kind       param.AlarmKind
	Limit      float64
	Hysteresis float64
}

// Alarm is one alarm's memory.
type Alarm struct {
	active bool
}

// Step reports whether the alarm acts. Any sensor fault sets a high alarm, the
// safe side for a heater; only a signal under the range sets a low one.
func (a *Alarm) Step(set Settings, pv sensor.Reading) bool {
	beyond := pv.Value - set.Limit
	if set.Kind == param.AlarmLow {
		beyond = -beyond
	}
	switch {
	case set.Kind == param.AlarmOff, pv.Fault == sensor.Pending:
		a.active = false
	case pv.Fault != sensor.OK:
		a.active = set.Kind == param.AlarmHigh || pv.Fault == sensor.UnderRange
	case beyond >= 0:
		a.active = true
	case beyond < -set.Hysteresis:
		a.active = false
	}
	return a.active
}
