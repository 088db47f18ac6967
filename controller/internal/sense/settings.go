package sense

import (
	"cmp"
	"math"

	"quarterdin/controller/atmosphere"
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
)

// Settings is everything that stands between a sample and the process value.
type Settings struct {
	Source      param.Source
	Inputs      [param.Inputs]sensor.Settings
	Gas         atmosphere.Gas
	OxygenScale float64 // from percent to the unit on show

	Zones        int // 0 for a kiln that is not divided
	ZoneOffsetsC [param.Zones]float64
}

// SettingsOf picks them from the parameters.
func SettingsOf(v *param.Values) Settings {
	usual := atmosphere.Endothermic()
	set := Settings{
		Source: param.Source(v.Int(param.ProcessSource)),
		Inputs: [...]sensor.Settings{inputSettings(v, param.A), inputSettings(v, param.B)},
		Gas: atmosphere.Gas{
			ProcessFactor: v[param.ProcessFactor], FirstPrinciples: v.Bool(param.DewMethod),
			HydrogenPct: cmp.Or(v[param.HydrogenPct], usual.HydrogenPct), MonoxidePct: cmp.Or(v[param.MonoxidePct], usual.MonoxidePct),
		},
		OxygenScale: math.Pow10(v.Int(param.OxygenExponent) - 2),
		Zones:       v.ZoneCount(),
	}
	for i := range set.Zones {
		set.ZoneOffsetsC[i] = v[param.ZoneOffset.Of(i+1)]
	}
	return set
}

// LinearScale turns an input's bare millivolts into a value.
func LinearScale(v *param.Values, n int) sensor.Line {
	return sensor.Line{Gain: v[param.LinearSlope.Of(n)], Zero: v[param.LinearOffset.Of(n)]}
}

func inputSettings(v *param.Values, n int) sensor.Settings {
	correction := sensor.Line{Gain: v[param.InputSlope.Of(n)], Zero: v[param.InputOffset.Of(n)]}
	if v.Linear(n) {
		correction = LinearScale(v, n)
	}
	return sensor.Settings{
		IgnoreShort:   v.Bool(param.IgnoreShort.Of(n)),
		Calibration:   sensor.Line{Gain: v[param.CalibrationGain.Of(n)], Zero: v[param.CalibrationZero.Of(n)]},
		Type:          v.Type(n),
		LeadOhms:      v[param.LeadOhms.Of(n)],
		Compensate:    v.Bool(param.Compensation.Of(n)),
		JunctionTrimC: v[param.JunctionTrim.Of(n)],
		ScaleLow:      v[param.ScaleLow.Of(n)],
		ScaleHigh:     v[param.ScaleHigh.Of(n)],
		Correction:    correction,
		Average:       v.Bool(param.FilterAverage.Of(n)),
		FilterTime:    v.Duration(param.FilterTime.Of(n)),
	}
}

// Unfiltered returns the settings without their filters.
func (s Settings) Unfiltered() Settings {
	for i := range s.Inputs {
		s.Inputs[i].FilterTime, s.Inputs[i].Average = 0, false
	}
	return s
}

// Uses reports whether the process value depends on input A or B.
func (s *Settings) Uses(n int) bool { return s.Source.IsGas() || s.Source.Input() == n }

// IsTemperature reports whether the process value comes from a thermocouple or an RTD.
func (s *Settings) IsTemperature() bool {
	return !s.Source.IsGas() && s.Inputs[s.Source.Input()-1].Type.IsTemperature()
}

// SameSensor reports whether both take the process value from the same kind of sensor on the same input.
func (s *Settings) SameSensor(other *Settings) bool {
	for i := range s.Inputs {
		if s.Uses(i+1) && s.Inputs[i].Type != other.Inputs[i].Type {
			return false
		}
	}
	return s.Source == other.Source
}

// Range is the span in which the process value can be measured.
func (s *Settings) Range() (low, high float64) {
	if s.Source.IsGas() {
		return gasRange(s.Source)
	}
	input := &s.Inputs[s.Source.Input()-1]
	switch {
	case input.Type.IsTemperature():
		low, high = input.Type.Range()
	case input.Type.IsLinear():
		low, high = input.ScaleLow, input.ScaleHigh
	default:
		low, high = input.Type.Span()
	}
	low, high = input.Correction.At(low), input.Correction.At(high)
	return min(low, high), max(low, high)
}

// CanReadLower reports whether some signal gives a lower value than it did under other settings, or one where there was a fault.
func (s *Settings) CanReadLower(was *Settings) bool {
	if !s.SameSensor(was) {
		return true
	}
	for i := range s.Inputs {
		if s.Uses(i+1) && readsLower(&s.Inputs[i], &was.Inputs[i]) {
			return true
		}
	}
	return false
}

func readsLower(now, was *sensor.Settings) bool {
	const tries, terminalsC = 10, 25
	low, high := was.Type.Span()
	for i := range tries {
		sample := sensor.Sample{Signal: low + (high-low)*(float64(i)+0.5)/tries, Quantity: was.Type.Quantity(), ColdJunctionC: terminalsC}
		before, after := new(sensor.Input).Step(sample, was, 0), new(sensor.Input).Step(sample, now, 0)
		if after.Fault == sensor.OK && (before.Fault != sensor.OK || after.Unfiltered < before.Unfiltered) {
			return true
		}
	}
	return now.IgnoreShort && !was.IgnoreShort
}
