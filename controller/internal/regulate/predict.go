package regulate

import (
	"time"

	"quarterdin/controller/internal/limit"
	"quarterdin/controller/internal/output"
	"quarterdin/controller/internal/sequence"
	"quarterdin/controller/sensor"
	"quarterdin/controller/tune"
)

// lookAhead is control by the model that autotune found.
type lookAhead struct {
	running    bool
	predictor  tune.Predictor
	rhythm     output.Rhythm
	future     [tune.Horizon]float64
	plannedPct float64
}

// Predicting reports whether the stage is looking ahead.
func (s *Stage) Predicting() bool { return s.ahead.running }

// predict plans once in each cycle of the heat output.
func (s *Stage) predict(pv sensor.Reading, order *sequence.Order, elapsed time.Duration) limit.Demand {
	a, sign := &s.ahead, s.set.sign()
	if !a.running {
		a.predictor.Start(s.set.Model, s.set.Cycle, sign*pv.Unfiltered, s.applied.Net()/100, s.loop.LoadPct()/100)
		a.running, a.rhythm, a.plannedPct = true, output.Rhythm{}, s.applied.Net()
	}
	if !a.rhythm.Step(s.set.Cycle, elapsed) {
		return limit.Demand{Demand: s.within(a.plannedPct)}
	}
	a.rhythm.Begin(s.set.Cycle)
	if order.Ahead != nil {
		order.Ahead.Forecast(a.predictor.Spacing(), a.future[:])
	}
	for i := range a.future {
		if order.Ahead == nil {
			a.future[i] = order.SetpointC
		}
		a.future[i] = sign * min(a.future[i], s.set.HighestC)
	}
	lowPct, highPct := s.Range()
	a.plannedPct = 100 * a.predictor.Plan(sign*order.SetpointC, &a.future, lowPct/100, highPct/100)
	return limit.Demand{Demand: s.within(a.plannedPct), NewCycle: true}
}
