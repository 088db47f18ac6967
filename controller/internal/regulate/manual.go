package regulate

import (
	"quarterdin/controller/internal/loop"
	"quarterdin/controller/param"
)

// handOver has manual control start from the present outputs.
func (s *Stage) handOver() {
	s.manual = s.applied.Demand
	if !s.set.Independent {
		s.manual = loop.Split(s.applied.Net())
	}
}

// SetByHand takes param.Output, param.ManualHeat or param.ManualCool.
func (s *Stage) SetByHand(c param.Change) {
	switch c.ID {
	case param.ManualHeat:
		s.manual.HeatPct = c.Value
	case param.ManualCool:
		s.manual.CoolPct = c.Value
	default:
		s.manual = loop.Split(c.Value)
	}
}

// Manual is what was set by hand, before any limit.
func (s *Stage) Manual() loop.Demand { return s.manual }

// byHand is the manual demand within the limits. Only independent outputs can both be on.
func (s *Stage) byHand() loop.Demand {
	if !s.set.Independent {
		return s.within(s.manual.Net())
	}
	return loop.Demand{HeatPct: s.within(s.manual.HeatPct).HeatPct, CoolPct: s.within(-s.manual.CoolPct).CoolPct}
}
