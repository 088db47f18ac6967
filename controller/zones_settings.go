package controller

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"quarterdin/controller/internal/output"
	"quarterdin/controller/internal/zone"
	"quarterdin/controller/param"
)

// heatersKW is 0 where it is not known.
func heatersKW(v *param.Values) (each zone.Each) {
	for i := range v.ZoneCount() {
		each[i] = cmp.Or(v[param.ZoneKW.Of(i+1)], v[param.HeaterKW]/float64(v.ZoneCount()))
	}
	return each
}

// mostHeatersOn is how many heaters, whichever they are, keep within the power limit.
func mostHeatersOn(v *param.Values) int {
	count, leftKW, each := v.ZoneCount(), v[param.PowerLimit], heatersKW(v)
	if leftKW == 0 {
		return count
	}
	if slices.Sort(each[:count]); each[0] == 0 {
		return 0
	}
	for on := range count {
		if leftKW -= each[count-1-on]; leftKW < -1e-6 {
			return on
		}
	}
	return count
}

// CheckZones refuses settings under which a divided kiln cannot work.
func CheckZones(v *param.Values) error {
	style, each := param.OutputStyle(v.Int(param.Outputs)), heatersKW(v)
	switch {
	case v.ZoneCount() == 0:
		return nil
	case param.Source(v.Int(param.ProcessSource)) != param.SourceInputA, v.Bool(param.Action), style != param.Single && style != param.Dual:
		return param.Refuse("Not with zones", "zones need process.source = input-a, heating action, and single or dual outputs")
	case mostHeatersOn(v) > 0:
		return nil
	case slices.Contains(each[:v.ZoneCount()], 0):
		return param.Refuse("Set heater kW", "zone.limit_kw needs energy.heater_kw, or the heater_kw of every zone")
	default:
		return param.Refuse("Limit too low", fmt.Sprintf("zone.limit_kw is less than the %g kW of one heater", slices.Max(each[:])))
	}
}

// capacity is how many heaters' worth of power the limit lets through.
func capacity(mostOn, count int) float64 {
	if mostOn < count {
		return float64(mostOn) * output.Usable
	}
	return float64(mostOn)
}

// MostHeatPct is the highest output that the output limit and the power limit allow.
func MostHeatPct(v *param.Values) float64 {
	if count := v.ZoneCount(); count > 0 {
		return min(v[param.OutputHigh], 100*capacity(mostHeatersOn(v), count)/float64(count))
	}
	return v[param.OutputHigh]
}

func (e *Engine) setUpZones() {
	v, set, each := &e.v, &e.zoneSet, heatersKW(&e.v)
	e.mostOn = mostHeatersOn(v)
	set.FullPower, set.Capacity = max(v[param.OutputHigh], 0)/100, capacity(e.mostOn, set.Count)
	// On/off and proportional control still need their zones kept together.
	const usualBandC, usualIntegral = 18, 400 * time.Second
	set.Band, set.Integral = cmp.Or(v[param.HeatBand], usualBandC), cmp.Or(v.Duration(param.IntegralTime), usualIntegral)
	set.Derivative = v.Duration(param.DerivativeTime)
	if v.Bool(param.ModelRise) {
		set.Band /= 2 // autotune's terms leave room against an overshoot, which does not matter between zones
	}
	known, wholeKW := !slices.Contains(each[:set.Count], 0), 0.0
	for _, kW := range each {
		wholeKW += kW
	}
	for i := range set.Count {
		if set.Weights[i] = 1 / float64(set.Count); known {
			set.Weights[i] = each[i] / wholeKW
		}
	}
}
