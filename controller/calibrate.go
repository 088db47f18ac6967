package controller

import (
	"fmt"
	"math"

	"quarterdin/controller/param"
)

// calibrate turns "this signal really is so much" into a gain and a zero. It returns nil for any other change.
func (e *Engine) calibrate(c param.Change) ([]param.Change, error) {
	for i, r := range e.measurer.Live().Inputs {
		n := i + 1
		if c.ID != param.CalibrateLow.Of(n) && c.ID != param.CalibrateHigh.Of(n) {
			continue
		}
		if !r.HasSignal {
			return nil, param.Refuse(r.Fault.Brief(), "there is no signal to calibrate: "+r.Fault.String())
		}
		gain, zero, pivot := param.CalibrationGain.Of(n), param.CalibrationZero.Of(n), param.CalibrationPivot.Of(n)
		low, high := e.v.Type(n).Span()
		if math.Abs(c.Value-r.Signal) > (high-low)/4 {
			return nil, param.Refuse("Too far out", fmt.Sprintf("the input reads %.3f, too far from %g: check the calibrator", r.Signal, c.Value))
		}
		if c.ID == param.CalibrateLow.Of(n) {
			return []param.Change{param.To(zero, e.v[zero]+c.Value-r.Signal), param.To(pivot, c.Value)}, nil
		}
		// Stretch the line about the low point.
		stretch := (c.Value - e.v[pivot]) / (r.Signal - e.v[pivot])
		change := param.To(gain, e.v[gain]*stretch)
		if e.table.Check(change) != nil {
			return nil, param.Refuse("Points disagree", "these two points would need a gain outside 0.8 to 1.25: check the calibrator")
		}
		return []param.Change{change, param.To(zero, e.v[pivot]+(e.v[zero]-e.v[pivot])*stretch)}, nil
	}
	return nil, nil
}
