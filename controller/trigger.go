package controller

import (
	"errors"
	"math"
	"time"

	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
	"quarterdin/controller/tune"
)

// tuneStart is what started an experiment.
type tuneStart uint8

const (
	tuneAsked     tuneStart = iota // param.Tune
	tuneTried                      // param.TuneTry
	tuneTriggered                  // param.TuneWhen
)

// settleTime lets the heat that is already on its way arrive before an experiment measures anything.
const settleTime = 5 * time.Minute

var errNotPID = param.Refuse("Not in auto PID", "autotune can be tried only in automatic PID control")

// leastTuneGap is how far from its setpoint the process must be, to be tuned on the way there.
func (e *Engine) leastTuneGap(how tuneStart) float64 {
	pct, unit := e.v[param.TuneGapPct], e.v.Display(param.Process)
	if how == tuneTriggered && e.v.Bool(param.SoftStartTime) {
		pct = e.v[param.TuneSoftGapPct]
	}
	return max(e.v[param.TuneGap], math.Abs(unit.Show(e.workingSetpoint()))/unit.Gain*pct/100)
}

func (e *Engine) inAutoPID() bool { return e.state.Mode == param.ModeAuto && !e.v.Bool(param.OnOff) }

// triggerTuning starts an experiment that has fallen due, once nothing stands in its way.
func (e *Engine) triggerTuning() {
	soft := e.softStartLeft > 0 && e.controlWanted()
	if e.softStarting && !soft && e.v[param.TuneWhen] == param.TuneOnSetpoint {
		e.tuneDue = true
	}
	e.softStarting = soft
	e.tuneDue = e.tuneDue && e.inAutoPID() && e.state.Profile == nil && e.v.Bool(param.TuneWhen)
	if e.tuneDue && !soft && e.controlWanted() && e.pv.Fault == sensor.OK {
		e.tuneDue = false
		_ = e.tryTuning(tuneTriggered) // only an experiment that the operator started can still be in the way
	}
}

// tryTuning replaces any running experiment, whose plan was for another setpoint.
func (e *Engine) tryTuning(how tuneStart) error {
	if !e.inAutoPID() || e.tuning() && e.afterTuning != param.ModeAuto {
		return errNotPID
	}
	demand := e.demand
	e.endTuning(tune.Cancelled)
	e.demand = demand
	err := e.startTuning(how)
	if errors.Is(err, errTooClose) || errors.Is(err, errNearLimit) {
		e.state.Tuning = tune.TooClose
		return nil
	}
	return err
}

func (e *Engine) dismissTuning() {
	if !e.tuning() {
		e.state.Tuning = tune.Untried
	}
}
