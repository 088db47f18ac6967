package controller

import (
	"time"

	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
)

const (
	liveZero = 0.2 // 4 of 20 mA
	// analogTestTime ends a test signal that someone forgot.
	analogTestTime = 10 * time.Minute
)

// inService reports whether control is on, or could come on by itself.
func (e *Engine) inService() bool {
	return e.state.Mode != param.ModeOff && !e.v.Bool(param.Suspend) && e.v.Bool(param.Controls)
}

// testAnalog starts the clock if c asks for a test signal.
func (e *Engine) testAnalog(c param.Change) error {
	for n := 1; n <= param.Analogs; n++ {
		if c.ID == param.AnalogTest.Of(n) && c.Value != param.TestOff {
			if e.inService() {
				return param.Refuse("Turn off first", "a test signal needs control to be off")
			}
			e.analogTestLeft = analogTestTime
		}
	}
	return nil
}

func (e *Engine) driveAnalogs(out *Outputs, elapsed time.Duration) {
	e.analogTestLeft = max(e.analogTestLeft-elapsed, 0)
	for i := range out.Analog {
		n := i + 1
		if e.analogTestLeft == 0 || e.inService() {
			e.v[param.AnalogTest.Of(n)] = param.TestOff
		}
		share := e.heldShare(n, elapsed)
		e.v[param.AnalogLevel.Of(n)] = 100 * share
		if share > 0 {
			low, high := e.v[param.AnalogTrimLow.Of(n)], e.v[param.AnalogTrimHigh.Of(n)]
			share += (low + (high-low)*(share-liveZero)/(1-liveZero)) / 100
		}
		out.Analog[i] = max(share, 0)
	}
}

// analogHold is an analog output's level between updates.
type analogHold struct {
	share float64
	left  time.Duration
}

// heldShare never keeps a stop or a sensor fault waiting.
func (e *Engine) heldShare(n int, elapsed time.Duration) float64 {
	h, period := &e.analogHolds[n-1], e.v.Duration(param.AnalogPeriod.Of(n))
	if h.left = min(h.left, period) - elapsed; h.left <= 0 || !e.controlWanted() || e.pv.Fault != sensor.OK {
		h.share, h.left = e.analogShare(n), period+min(h.left, 0)
	}
	return h.share
}

func (e *Engine) analogShare(n int) float64 {
	source := param.Carried(e.v.Int(param.AnalogSource.Of(n)))
	switch test := e.v[param.AnalogTest.Of(n)]; {
	case test == param.TestLow:
		return liveZero
	case test == param.TestHigh:
		return 1
	case source == param.CarryNothing, e.allAtRest():
		return 0
	}
	low, high, share := e.v[param.AnalogLow.Of(n)], e.v[param.AnalogHigh.Of(n)], 0.0
	switch source {
	case param.CarryHost, param.CarryHeat, param.CarryCool:
		low, high = 0, 100
	case param.CarryOutputRange:
		low, high = e.v[param.OutputLow], e.v[param.OutputHigh]
	}
	switch r := e.carried(n, source); {
	case r.Fault == sensor.UnderRange, r.Fault == sensor.Pending:
	case r.Fault != sensor.OK:
		share = 1
	case low != high:
		share = min(max((r.Value-low)/(high-low), 0), 1)
	}
	if e.v.Bool(param.AnalogLiveZero.Of(n)) {
		return liveZero + share*(1-liveZero)
	}
	return share
}

// carried is the value for an analog output, which freezes when the process value does.
func (e *Engine) carried(n int, source param.Carried) sensor.Reading {
	a, b := e.frozenAt[0], e.frozenAt[1]
	scaled := func(r sensor.Reading, input int) sensor.Reading {
		if r.HasSignal && !e.v.Linear(input) {
			return sensor.Reading{Value: linear(&e.v, input).At(r.Signal)}
		}
		return r
	}
	gas := param.SourceDewPoint + param.Source(source-param.CarryDewPoint)
	if e.holdsValue() && (source == param.CarryPV || gas.IsGas() && gas == e.source()) {
		return sensor.Reading{Value: e.state.LastC}
	}
	switch source {
	case param.CarryPV:
		return e.pv
	case param.CarryInputA:
		return a
	case param.CarryInputB:
		return b
	case param.CarryLinearA:
		return scaled(a, param.A)
	case param.CarryLinearB:
		return scaled(b, param.B)
	case param.CarryDewPoint, param.CarryCarbon, param.CarryOxygen:
		return e.gas(gas, a, b)
	case param.CarrySetpoint:
		return sensor.Reading{Value: e.workingSetpoint()}
	case param.CarryHost:
		return sensor.Reading{Value: e.v[param.AnalogHostPct.Of(n)]}
	case param.CarryHeat:
		return sensor.Reading{Value: e.demand.HeatPct}
	case param.CarryCool:
		return sensor.Reading{Value: e.demand.CoolPct}
	default:
		return sensor.Reading{Value: e.demand.Net()}
	}
}
