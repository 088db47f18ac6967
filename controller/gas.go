package controller

import (
	"cmp"
	"math"

	"quarterdin/controller/atmosphere"
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
)

func (e *Engine) gas(source param.Source, heat, probe sensor.Reading) sensor.Reading {
	if fault := cmp.Or(heat.Fault, probe.Fault); fault != sensor.OK {
		return sensor.Reading{Fault: fault}
	}
	usual := atmosphere.Endothermic()
	gas := atmosphere.Gas{
		ProcessFactor: e.v[param.ProcessFactor], FirstPrinciples: e.v.Bool(param.DewMethod),
		HydrogenPct: cmp.Or(e.v[param.HydrogenPct], usual.HydrogenPct), MonoxidePct: cmp.Or(e.v[param.MonoxidePct], usual.MonoxidePct),
	}
	var value float64
	switch source {
	case param.SourceDewPoint:
		value = gas.DewPointC(probe.Value, heat.Value)
	case param.SourceCarbon:
		value = gas.CarbonPct(probe.Value, heat.Value)
	default:
		value = atmosphere.OxygenPct(probe.Value, heat.Value) * math.Pow10(e.v.Int(param.OxygenExponent)-2)
	}
	switch low, high := gasRange(source); {
	case value < low:
		return sensor.Reading{Value: low, Unfiltered: low, Fault: sensor.UnderRange}
	case value <= high:
		return sensor.Reading{Value: value, Unfiltered: value}
	default:
		return sensor.Reading{Value: high, Unfiltered: high, Fault: sensor.OverRange}
	}
}

// offScale reports whether control goes on with a gas value at the end of its range.
func (e *Engine) offScale() bool {
	return e.v.Bool(param.GasAtLimit) && e.source().IsGas() && e.inputFault() == sensor.OK
}

func gasRange(source param.Source) (low, high float64) {
	if source == param.SourceDewPoint {
		return atmosphere.MinDewPointC, atmosphere.MaxDewPointC
	}
	return 0, maxShown
}
