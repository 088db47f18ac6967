package controller

import (
	"time"

	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
	"quarterdin/controller/tune"
)

var (
	errTuning    = param.Refuse("Tuning", "autotune is running; stop it first")
	errTooClose  = param.Refuse(tune.TooClose.Brief(), tune.TooClose.Advice())
	errNearLimit = param.Refuse("Too near limit", "the experiment would pass the setpoint limit: start colder, or lower tune.rise")
)

func (e *Engine) tuning() bool { return e.state.Tuning == tune.Running }

func (e *Engine) model() tune.Model {
	return tune.Model{
		Rate: e.v[param.ModelRise] / 60, Lag1S: e.v[param.ModelLag1], Lag2S: e.v[param.ModelLag2],
		LossPerS: e.v[param.ModelLoss] / 3600, Noise: e.v[param.ModelNoise],
	}
}

func (e *Engine) startTuning(how tuneStart) error {
	sign, was := e.sign(), e.state.Mode
	value, gap := sign*e.pv.Value, sign*(e.workingSetpoint()-e.pv.Value)
	plan := tune.Plan{
		FullPower: max(e.ceilingPct(), 0) / 100, Rise: e.v[param.TuneRise], Patience: e.v.Duration(param.TunePatience),
		Ceiling: max(sign*e.v[param.SetpointHigh], sign*e.v[param.SetpointLow]),
	}
	if plan.Rise == 0 {
		plan.Rise = gap / 2
	}
	switch {
	case e.state.Profile != nil:
		return param.Refuse("Firing", "autotune cannot run during a firing")
	case e.pv.Fault != sensor.OK:
		return param.Refuse(e.pv.Fault.Brief(), "autotune needs a good sensor: "+e.pv.Fault.String())
	case !e.v.Bool(param.TuneRise) && gap <= e.leastTuneGap(how):
		return errTooClose
	case value+plan.Rise > plan.Ceiling:
		return errNearLimit
	case how != tuneAsked:
		// Nobody has brought the process to rest, and a load from before a power cut is no guide.
		if plan.RestPower = min(max(e.loadPct(), 0), e.demand.HeatPct) / 100; e.demand.HeatPct+e.demand.CoolPct > 0 {
			plan.Settle = settleTime
		}
	case was == param.ModeAuto:
		plan.RestPower = max(e.loadPct(), 0) / 100
	case was == param.ModeManual:
		plan.RestPower = e.demand.HeatPct / 100
	}
	if err := e.setMode(param.ModeAuto); err != nil {
		return err
	}
	e.experiment, e.afterTuning = tune.NewExperiment(plan, value), was
	e.state.Tuning, e.predicting = tune.Running, false
	return nil
}

func (e *Engine) runExperiment(elapsed time.Duration) {
	switch {
	case e.pv.Fault != sensor.OK:
		e.endTuning(tune.SensorLost)
	case e.interlocked():
		e.endTuning(tune.Cancelled)
	case elapsed > 0:
		model, result := e.experiment.Step(e.sign()*e.pv.Unfiltered, elapsed)
		if result == tune.Tuned {
			result = e.adopt(model)
		}
		if result != tune.Running {
			e.endTuning(result)
		}
	}
}

// adopt goes through the same check as any writer, so a model out of all reason is refused.
func (e *Engine) adopt(m tune.Model) tune.Result {
	terms := m.PID(e.v.Duration(param.CycleTime) + 2*e.v.Duration(param.FilterTime.Of(param.A)))
	within := func(id param.ID, value float64) param.Change {
		low, high := e.table.Limits(&e.v, id)
		return param.To(id, min(max(value, low), high))
	}
	v, err := e.table.With(e.v, []param.Change{
		param.To(param.ModelRise, m.Rate*60), param.To(param.ModelLag1, m.Lag1S), param.To(param.ModelLag2, m.Lag2S),
		param.To(param.ModelLoss, m.LossPerS*3600), param.To(param.ModelNoise, m.Noise),
		within(param.HeatBand, terms.Band), within(param.IntegralTime, terms.Integral.Seconds()),
		within(param.DerivativeTime, terms.Derivative.Seconds()),
	})
	if err != nil {
		return tune.PoorFit
	}
	if v[param.TuneWhen] == param.TuneNextStart {
		v[param.TuneWhen] = param.TuneOnRequest
	}
	e.v, e.learnt = v, true
	return tune.Tuned
}

// endTuning returns to the mode that the experiment interrupted.
func (e *Engine) endTuning(result tune.Result) {
	if !e.tuning() {
		return
	}
	e.state.Tuning, e.demand = result, e.limited(100*e.experiment.RestPower())
	if e.state.Mode = e.afterTuning; e.afterTuning == param.ModeOff {
		e.turnOff(Stopped)
	}
	e.takeOver()
}
