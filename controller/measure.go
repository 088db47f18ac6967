package controller

import (
	"cmp"
	"math"
	"time"

	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
)

// maxShown is the largest value that is not a temperature.
const maxShown = 9999

func linear(v *param.Values, n int) sensor.Line {
	return sensor.Line{Gain: v[param.LinearSlope.Of(n)], Zero: v[param.LinearOffset.Of(n)]}
}

func inputSettings(v *param.Values, n int) sensor.Settings {
	correction := sensor.Line{Gain: v[param.InputSlope.Of(n)], Zero: v[param.InputOffset.Of(n)]}
	if v.Linear(n) {
		correction = linear(v, n)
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

func (e *Engine) measure(in *Inputs, elapsed time.Duration) {
	for i := range e.inputs {
		set := inputSettings(&e.v, i+1)
		e.readings[i] = e.inputs[i].Step(in.Samples[i], &set, elapsed)
	}
	if e.pv = e.process(); e.zoneSet.Count > 0 {
		e.pv = e.measureZones(in, elapsed)
	}
	e.pv = ranged(&e.v, e.pv)
	e.uptime += elapsed
	e.v[param.Uptime] = e.uptime.Truncate(time.Minute).Seconds()
}

// ranged gives the process value the instrument's own resolution and range, which may be less than its sensor's.
func ranged(v *param.Values, pv sensor.Reading) sensor.Reading {
	if step := v[param.Resolution]; step > 0 {
		pv.Value = math.Round(pv.Value/step) * step
	}
	const slack = 1e-6
	switch low, high := v[param.RangeLow], v[param.RangeHigh]; {
	case pv.Fault != sensor.OK, high <= low:
	case pv.Value < low-slack:
		pv.Fault = sensor.UnderRange
	case pv.Value > high+slack:
		pv.Fault = sensor.OverRange
	}
	return pv
}

func (e *Engine) source() param.Source { return param.Source(e.v.Int(param.ProcessSource)) }

// inputFault is that of an input which the process value needs.
func (e *Engine) inputFault() sensor.Fault {
	if e.source().IsGas() {
		return cmp.Or(e.readings[0].Fault, e.readings[1].Fault)
	}
	return e.readings[e.source().Input()-1].Fault
}

func (e *Engine) process() sensor.Reading {
	if source := e.source(); !source.IsGas() {
		return e.readings[source.Input()-1]
	}
	return e.gas(e.source(), e.readings[0], e.readings[1])
}

// holdsValue reports whether the last good value stands in for a broken sensor's.
func (e *Engine) holdsValue() bool {
	return e.pv.Fault.Broken() && e.v[param.BreakAction] == param.BreakHold && e.v.Bool(param.BreakHoldsValue)
}

// sensorRange is the span in which the process value can be measured.
func sensorRange(v *param.Values) (low, high float64) {
	source := param.Source(v.Int(param.ProcessSource))
	if source.IsGas() {
		return gasRange(source)
	}
	set := inputSettings(v, source.Input())
	switch {
	case set.Type.IsTemperature():
		low, high = set.Type.Range()
	case set.Type.IsLinear():
		low, high = set.ScaleLow, set.ScaleHigh
	default:
		low, high = set.Type.Span()
	}
	low, high = set.Correction.At(low), set.Correction.At(high)
	return min(low, high), max(low, high)
}

func (e *Engine) reportMeasurements() {
	show := func(id param.ID, value float64, known bool) { e.v[id], e.missing[id] = value, !known }
	show(param.PV, e.pv.Value, e.pv.Fault == sensor.OK)
	show(param.LastPV, e.state.LastC, true)
	for i := range e.readings {
		r, n := &e.readings[i], i+1
		show(param.InputValue.Of(n), r.Value, r.Fault == sensor.OK)
		show(param.InputFault.Of(n), float64(r.Fault), true)
		show(param.ColdJunction.Of(n), r.ColdJunctionC, r.HasJunction)
		for _, field := range [...]param.InputField{param.InputSignal, param.CalibrateLow, param.CalibrateHigh} {
			show(field.Of(n), r.Signal, r.HasSignal)
		}
	}
}

// pinned reports whether a calibrator has a hand in the process value.
func (e *Engine) pinned(in *Inputs) bool {
	if source := e.source(); !source.IsGas() {
		return in.Pinned[source.Input()-1]
	}
	return in.Pinned[0] || in.Pinned[1]
}
