package controller

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"quarterdin/controller/guard"
	"quarterdin/controller/param"
)

// zoneFault is why the sensor of zone i, counted from 0, is not believed or has lately failed.
func (e *Engine) zoneFault(i int) guard.Fault {
	if m := &e.members[i]; e.state.Condemned[i] == guard.None && m.showsFor > 0 {
		return guard.Fault(m.lastFault)
	}
	return e.state.Condemned[i]
}

// checkZoneSensors is for a start: a neighbour may save a firing, but it should not be planned on.
func (e *Engine) checkZoneSensors() error {
	for i := range e.zoneSet.Count {
		if fault := cmp.Or(e.state.Condemned[i], guard.Fault(e.members[i].reading.Fault)); fault != guard.None {
			return param.Refuse(fmt.Sprintf("Zone %d sensor", i+1),
				fmt.Sprintf("a firing needs every zone's sensor, and zone %d has %v; mend it, and acknowledge", i+1, fault))
		}
	}
	return nil
}

// watchZones judges each sensor, and each zone's heat, by itself. It cannot so judge a heater, as the neighbours warm its zone too.
func (e *Engine) watchZones(set guard.Settings, seen guard.Observation, elapsed time.Duration) {
	set.SensorLatch, seen.IOFailed, seen.Late, seen.SpreadC = false, false, 0, 0
	seen.FullPower = e.zoneSet.FullPower
	setpointC := seen.SetpointC
	for i := range e.zoneSet.Count {
		m := &e.members[i]
		if e.state.Condemned[i] != guard.None {
			continue
		}
		seen.PV, seen.Power, seen.SetpointC = m.reading, e.powers[i], setpointC+e.v[param.ZoneOffset.Of(i+1)]
		switch fault := m.guard.Step(&set, &seen, elapsed); {
		case fault == guard.OverTemperature, fault == guard.CabinetHot:
			e.latch(fault, m.reading.Value)
			e.state.FaultZone = i + 1
			return
		case fault.Implausible():
			e.state.Condemned[i] = fault
			e.readingJumps()
		}
	}
}

// blame returns the zone that a fault of the whole kiln points to, or 0, and the fault as it should then be told.
func (e *Engine) blame(fault guard.Fault) (int, guard.Fault) {
	// A zone that takes this many times the mean power, or lies so far behind, is not merely the weakest.
	const greedy, strayC = 1.4, 10
	count := e.zoneSet.Count
	if count == 0 {
		return 0, fault
	}
	behind, powers := e.blend.BehindC[:count], e.powers[:count]
	cold := fault == guard.HeaterDead || fault == guard.Stalled
	switch blind := e.blend.Blind; {
	case fault.OfSensor() && blind > 0:
		return blind, cmp.Or(e.state.Condemned[blind-1], fault)
	case fault == guard.Welded, fault == guard.Uneven && e.blend.AboveC > e.blend.BelowC:
		return 1 + slices.Index(behind, slices.Min(behind)), fault
	case fault == guard.Uneven, cold && e.blend.BelowC > strayC:
		return 1 + slices.Index(behind, slices.Max(behind)), fault
	case cold && 100*slices.Max(powers) > greedy*e.demand.HeatPct:
		return 1 + slices.Index(powers, slices.Max(powers)), fault
	default:
		return 0, fault
	}
}
