package controller

import (
	"time"

	"quarterdin/controller/param"
)

const (
	liveZero = 0.2 // 4 of 20 mA
	// analogTestTime ends a test signal that someone forgot.
	analogTestTime = 10 * time.Minute
)

// testAnalog starts the clock if c asks for a test signal.
func (e *Engine) testAnalog(c param.Change) error {
	for n := 1; n <= param.Analogs; n++ {
		if c.ID == param.AnalogTest.Of(n) && c.Value != param.TestOff {
			if e.state.Mode != param.ModeOff {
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
		if e.analogTestLeft == 0 || e.state.Mode != param.ModeOff {
			e.v[param.AnalogTest.Of(n)] = param.TestOff
		}
		share := e.analogShare(n)
		e.v[param.AnalogLevel.Of(n)] = 100 * share
		if share > 0 {
			low, high := e.v[param.AnalogTrimLow.Of(n)], e.v[param.AnalogTrimHigh.Of(n)]
			share += (low + (high-low)*(share-liveZero)/(1-liveZero)) / 100
		}
		out.Analog[i] = max(share, 0)
	}
}

func (e *Engine) analogShare(n int) float64 {
	source := param.Carried(e.v.Int(param.AnalogSource.Of(n)))
	switch test := e.v[param.AnalogTest.Of(n)]; {
	case test == param.TestLow:
		return liveZero
	case test == param.TestHigh:
		return 1
	case source == param.CarryNothing:
		return 0
	}
	id := [...]param.ID{
		param.CarryPV: param.PV, param.CarrySetpoint: param.WorkingSetpoint, param.CarryOutput: param.Output,
		param.CarryInputA: param.InputValue.Of(param.A), param.CarryInputB: param.InputValue.Of(param.B),
		param.CarryHost: param.AnalogHostPct.Of(n), param.CarryHeat: param.HeatOutput, param.CarryCool: param.CoolOutput,
	}[source]
	low, high, share := e.v[param.AnalogLow.Of(n)], e.v[param.AnalogHigh.Of(n)], 0.0
	switch {
	case e.missing[id]:
		share = 1
	case low != high:
		share = min(max((e.v[id]-low)/(high-low), 0), 1)
	}
	if e.v.Bool(param.AnalogLiveZero.Of(n)) {
		return liveZero + share*(1-liveZero)
	}
	return share
}
