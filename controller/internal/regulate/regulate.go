// Package regulate is the engine's third stage. It turns the sequence's order and the
// measurement into a demand: by PID, by looking ahead, by experiment or by hand. It
// keeps within the output's limits so that nothing winds up, but is not trusted to.
package regulate

import (
	"time"

	"quarterdin/controller/internal/limit"
	"quarterdin/controller/internal/loop"
	"quarterdin/controller/internal/measure"
	"quarterdin/controller/internal/sequence"
	"quarterdin/controller/internal/zone"
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
	"quarterdin/controller/tune"
)

// Stage is the memory of the regulation.
type Stage struct {
	set Settings
	// applied is the last demand, as the limiter let it through.
	applied limit.Demand
	// manual is not stored: manual control comes back from a power cut at 0 %.
	manual        loop.Demand
	softStartLeft time.Duration
	// keepsUp has the zones wait for the one that cools slowest.
	keepsUp bool

	loop       loop.Loop
	ahead      lookAhead
	experiment tune.Experiment
	balance    zone.Balance
}

// New returns a stage that carries on with the load and the zones' trims that were learnt before.
func New(set Settings, loadPct float64, trims zone.Each) Stage {
	s := Stage{set: set, softStartLeft: set.SoftStartTime}
	s.loop.Resume(loadPct)
	s.balance.Learnt = trims
	return s
}

// Configure takes new settings without a bump.
func (s *Stage) Configure(set Settings) {
	was, wasLoop := s.set, s.loopSettings()
	s.set = set
	if now := s.loopSettings(); now != wasLoop {
		s.loop.Ease(&now, s.applied.Demand)
	}
	if set.Model != was.Model || set.Cycle != was.Cycle || set.Loop.Lowers != was.Loop.Lowers {
		s.ahead.running = false
	}
}

// Jumped is for a change in how the process is measured, which is no slope.
func (s *Stage) Jumped() {
	s.loop.Pause()
	s.ahead.running = false
}

// Follow acts on what has happened in the sequence.
func (s *Stage) Follow(cues *sequence.Cues, experiment sequence.Experiment) {
	if cues.TuningEnded {
		working := s.applied.Demand
		s.applied.Demand = s.within(100 * s.experiment.RestPower())
		s.takeOver()
		if cues.TuningBegan {
			s.applied.Demand = working // so that the next one lets that heat arrive
		}
	}
	if cues.TuningBegan {
		s.beginExperiment(experiment)
	}
	if cues.Stopped {
		s.applied = limit.Demand{}
	}
	if cues.Started {
		s.softStartLeft = s.set.SoftStartTime
	}
	if cues.ModeChanged {
		s.handOver()
	}
	if cues.ModeChanged || cues.DelayEnded {
		s.takeOver()
	}
}

// Step returns the demand for this scan. Behind is how far each zone lies below the mean.
func (s *Stage) Step(m *measure.Result, behindC *zone.Each, order *sequence.Order, elapsed time.Duration) limit.Demand {
	const keepsUpC = 15 // a kiln that is far too hot is never heated for its zones' sake
	s.keepsUp = s.set.Zones.Count > 0 && order.Cools && s.set.Style == param.Single && m.PV.Value <= order.SetpointC+keepsUpC
	if m.Thawed {
		set := s.loopSettings()
		s.loop.Pause()
		s.loop.Ease(&set, s.applied.Demand)
	}
	if s.ahead.running {
		s.ahead.predictor.Observe(s.set.sign()*m.PV.Unfiltered, m.Usable && !m.Frozen, s.applied.Net()/100, elapsed)
	}
	if order.Mode == param.ModeOff {
		s.balance = zone.Balance{}
	}
	if !order.Wanted {
		s.loop.Pause()
		return limit.Demand{Cut: true}
	}
	s.runSoftStart(m.PV, elapsed)
	demand := s.choose(m, order, elapsed)
	_, highPct := s.Range()
	demand.HeatPct = min(demand.HeatPct, max(highPct, 0))
	if s.set.Zones.Count > 0 && !demand.Cut {
		// An experiment needs a steady power.
		if m.PV.Fault == sensor.OK && !order.Tuning {
			s.balance.Step(&s.set.Zones, behindC, &s.applied.Zones, elapsed)
		}
		demand.HeatPct = min(demand.HeatPct, s.CeilingPct())
		demand.Zones = s.balance.Divide(&s.set.Zones, demand.HeatPct/100)
	}
	return demand
}

func (s *Stage) choose(m *measure.Result, order *sequence.Order, elapsed time.Duration) limit.Demand {
	switch {
	case m.Usable && order.Tuning:
		return limit.Demand{Demand: loop.Split(100 * s.experiment.Power())}
	case m.Usable && order.Mode == param.ModeManual:
		return limit.Demand{Demand: s.byHand()}
	case m.Frozen:
		return limit.Demand{Demand: s.applied.Demand}
	case m.Usable:
		return s.automatic(m.PV, order, elapsed)
	}
	s.loop.Pause()
	switch {
	case s.set.BreakAction == param.BreakHold:
		return limit.Demand{Demand: s.applied.Demand}
	case s.set.BreakAction == param.BreakFixed && m.PV.Fault != sensor.Pending:
		return limit.Demand{Demand: s.within(s.set.BreakPct)}
	default:
		return limit.Demand{Cut: true}
	}
}

func (s *Stage) automatic(pv sensor.Reading, order *sequence.Order, elapsed time.Duration) limit.Demand {
	if s.set.Predicts {
		return s.predict(pv, order, elapsed)
	}
	if s.ahead.running {
		s.takeOver()
	}
	set := s.loopSettings()
	demand := s.loop.Step(&set, order.SetpointC, pv.Value, elapsed)
	demand.CoolPct = min(demand.CoolPct, max(-set.Range.Low, 0))
	return limit.Demand{Demand: demand}
}

// Applied tells the stage what became of its demand.
func (s *Stage) Applied(demand limit.Demand) { s.applied = demand }

// Output is the demand that is in force. It is not to be changed.
func (s *Stage) Output() *limit.Demand { return &s.applied }

// Trims is how much more power each zone has needed than the mean.
func (s *Stage) Trims() zone.Each { return s.balance.Learnt }

// LoadPct is the output that is holding the process.
func (s *Stage) LoadPct() float64 {
	if s.ahead.running {
		return min(max(100*s.ahead.predictor.Load(), -100), 100)
	}
	return s.loop.LoadPct()
}

func (s *Stage) loopSettings() loop.Settings {
	set := s.set.Loop
	set.Range.Low, set.Range.High = s.Range()
	return set
}

// takeOver has automatic control start from the present output.
func (s *Stage) takeOver() {
	set := s.loopSettings()
	s.loop.Restart(&set, s.applied.Demand)
	s.ahead.running = false
}
