package zone

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"quarterdin/controller/internal/output"
	"quarterdin/controller/param"
)

// heatersKW is 0 where it is not known.
func heatersKW(v *param.Values) (each Each) {
	for i := range v.ZoneCount() {
		each[i] = cmp.Or(v[param.ZoneKW.Of(i+1)], v[param.HeaterKW]/float64(v.ZoneCount()))
	}
	return each
}

// MostOn is how many heaters, whichever they are, keep within the power limit.
func MostOn(v *param.Values) int {
	count, leftKW, each := v.ZoneCount(), v[param.PowerLimit], heatersKW(v)
	if leftKW == 0 {
		return count
	}
	slices.Sort(each[:count])
	if each[0] == 0 {
		return 0
	}
	for on := range count {
		leftKW -= each[count-1-on]
		if leftKW < -1e-6 {
			return on
		}
	}
	return count
}

// Check refuses settings under which a divided kiln cannot work.
func Check(v *param.Values) error {
	style, each := param.OutputStyle(v.Int(param.Outputs)), heatersKW(v)
	switch {
	case v.ZoneCount() == 0:
		return nil
	case param.Source(v.Int(param.ProcessSource)) != param.SourceInputA, v.Bool(param.Action), style != param.Single && style != param.Dual:
		return param.Refuse("Not with zones", "zones need process.source = input-a, heating action, and single or dual outputs")
	case MostOn(v) > 0:
		return nil
	case slices.Contains(each[:v.ZoneCount()], 0):
		return param.Refuse("Set heater kW", "zone.limit_kw needs energy.heater_kw, or the heater_kw of every zone")
	default:
		return param.Refuse("Limit too low", fmt.Sprintf("zone.limit_kw is less than the %g kW of one heater", slices.Max(each[:])))
	}
}

// SettingsOf picks them from the parameters.
func SettingsOf(v *param.Values) Settings {
	// On/off and proportional control still need their zones kept together.
	const usualBandC, usualIntegral = 18, 400 * time.Second
	set := Settings{
		Count: v.ZoneCount(), FullPower: max(v[param.OutputHigh], 0) / 100, Capacity: float64(MostOn(v)),
		Band: cmp.Or(v[param.HeatBand], usualBandC), Integral: cmp.Or(v.Duration(param.IntegralTime), usualIntegral),
		Derivative: v.Duration(param.DerivativeTime),
	}
	if MostOn(v) < set.Count {
		set.Capacity *= output.Usable
	}
	if v.Bool(param.ModelRise) {
		set.Band /= 2 // autotune's terms leave room against an overshoot, which does not matter between zones
	}
	each, wholeKW := heatersKW(v), 0.0
	for _, kW := range each {
		wholeKW += kW
	}
	known := !slices.Contains(each[:set.Count], 0)
	for i := range set.Count {
		set.Weights[i] = 1 / float64(set.Count)
		if known {
			set.Weights[i] = each[i] / wholeKW
		}
	}
	return set
}
