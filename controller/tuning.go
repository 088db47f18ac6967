package controller

import (
	"quarterdin/controller/param"
	"quarterdin/controller/tune"
)

// endTuning takes an experiment's model, if it found one that will do.
func (e *Engine) endTuning(model tune.Model, result tune.Result) {
	if result == tune.Tuned {
		if v, err := e.tunedSettings(model); err != nil {
			result = tune.PoorFit
		} else {
			e.learn(v)
		}
	}
	e.sequencer.EndTuning(result)
	e.followCues()
}

// tunedSettings goes through the same check as any writer, so a model out of all reason is refused.
func (e *Engine) tunedSettings(m tune.Model) (param.Values, error) {
	terms := m.PID(e.v.Duration(param.CycleTime) + 2*e.v.Duration(param.FilterTime.Of(param.A)))
	within := func(id param.ID, value float64) param.Change {
		low, high := e.table.Limits(&e.v, id)
		return param.To(id, min(max(value, low), high))
	}
	changes := []param.Change{
		param.To(param.ModelRise, m.Rate*60), param.To(param.ModelLag1, m.Lag1S), param.To(param.ModelLag2, m.Lag2S),
		param.To(param.ModelLoss, m.LossPerS*3600), param.To(param.ModelNoise, m.Noise),
		within(param.HeatBand, terms.Band), within(param.IntegralTime, terms.Integral.Seconds()),
		within(param.DerivativeTime, terms.Derivative.Seconds()),
	}
	if e.v[param.TuneWhen] == param.TuneNextStart {
		changes = append(changes, param.To(param.TuneWhen, param.TuneOnRequest))
	}
	return e.table.With(e.v, changes)
}
