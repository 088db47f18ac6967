package controller

import (
	"time"

	"quarterdin/controller/guard"
	"quarterdin/controller/internal/output"
	"quarterdin/controller/internal/zone"
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
)

// zoneFaultShows keeps a sensor that comes and goes from filling the log.
const zoneFaultShows = 30 * time.Second

// zones is the part of an engine that runs a divided kiln. The rest of it sees their mean, and asks for one output.
type zones struct {
	zoneSet zone.Settings // Count is 0 for a kiln that is not divided
	mostOn  int
	members [param.Zones]member
	blend   zone.Blend
	balance zone.Balance
	rota    output.Rota
	powers  zone.Each
}

type member struct {
	input     sensor.Input // but for zone 1, whose is input A
	reading   sensor.Reading
	guard     guard.Guard
	lastFault sensor.Fault
	showsFor  time.Duration
}

// ZoneHeat is the heat contact of zone n, counted from 1.
func ZoneHeat(n int) Contact {
	if n == 1 {
		return Heat
	}
	return secondZone + Contact(n-2)
}

// ZoneChannel is where its sample is in Inputs.
func ZoneChannel(n int) int {
	if n == 1 {
		return 0
	}
	return param.Inputs + n - 2
}

// ChannelZone is the reverse, for a channel past the inputs.
func ChannelZone(channel int) int { return channel - param.Inputs + 2 }

// measureZones returns their mean. All are read with input A's settings, but for those that belong to its chip.
func (e *Engine) measureZones(in *Inputs, elapsed time.Duration) sensor.Reading {
	e.setUpZones()
	set := inputSettings(&e.v, param.A)
	set.Calibration, set.JunctionTrimC = sensor.Line{Gain: 1}, 0
	var believed [param.Zones]sensor.Reading
	for i := range e.zoneSet.Count {
		m := &e.members[i]
		if m.reading = e.readings[0]; i > 0 {
			m.reading = m.input.Step(in.Samples[ZoneChannel(i+1)], &set, elapsed)
		}
		if m.showsFor = max(m.showsFor-elapsed, 0); m.reading.Fault.Bad() {
			m.lastFault, m.showsFor = m.reading.Fault, zoneFaultShows
		}
		r, offsetC := m.reading, e.v[param.ZoneOffset.Of(i+1)]
		if r.Value, r.Unfiltered = r.Value-offsetC, r.Unfiltered-offsetC; e.state.Condemned[i] != guard.None {
			r.Fault = sensor.Silent
		}
		believed[i] = r
	}
	e.blend = zone.Mix(believed[:e.zoneSet.Count])
	return e.blend.Mean
}

// restZones is for control that is off, or has no reading.
func (e *Engine) restZones(elapsed time.Duration) {
	if e.zoneSet.Count == 0 {
		return
	}
	e.powers = zone.Each{}
	if e.rota.Rest(elapsed); e.state.Mode == param.ModeOff {
		e.balance = zone.Balance{}
	}
}

// driveZones divides the heat demand, and lowers it to what the zones can take.
func (e *Engine) driveZones(out *Outputs, timing output.Timing, elapsed time.Duration) {
	set := &e.zoneSet
	// An experiment needs a steady power.
	if e.pv.Fault == sensor.OK && !e.tuning() {
		e.balance.Step(set, &e.blend.BehindC, &e.powers, elapsed)
	}
	e.demand.HeatPct = min(e.demand.HeatPct, e.ceilingPct())
	e.powers = e.balance.Divide(set, e.demand.HeatPct/100)
	onFor := e.rota.Step(e.powers[:set.Count], e.mostOn, timing, elapsed)
	for i := range set.Count {
		out.OnFor[ZoneHeat(i+1)] = onFor[i]
	}
}

// ceilingPct is the most heat that can be asked for.
func (e *Engine) ceilingPct() float64 {
	if e.zoneSet.Count == 0 {
		return e.v[param.OutputHigh]
	}
	return 100 * e.balance.Ceiling(&e.zoneSet)
}

// floorPct is the least. It lets a cooling ramp hold back for the slowest zone, but never heats a kiln that is far too hot.
func (e *Engine) floorPct() float64 {
	const keepsUpC = 15
	cools := e.zoneSet.Count > 0 && e.following() && e.clockRuns() && e.run.Falling && e.run.RampLeft > 0
	if !cools || e.style() != param.Single || e.pv.Value > e.run.SetpointC+keepsUpC {
		return e.v[param.OutputLow]
	}
	return max(e.v[param.OutputLow], 100*e.balance.Floor(&e.zoneSet))
}

func (e *Engine) reportZones() {
	v := &e.v
	v[param.ZoneSpread], v[param.FaultZone] = e.blend.SpreadC(), float64(e.state.FaultZone)
	for i := range param.Zones {
		value, r := param.ZoneValue.Of(i+1), &e.members[i].reading
		v[value], e.missing[value] = r.Value, i >= e.zoneSet.Count || r.Fault != sensor.OK || e.state.Condemned[i] != guard.None
		v[param.ZoneOutput.Of(i+1)], v[param.ZoneFault.Of(i+1)] = 100*e.powers[i], float64(e.zoneFault(i))
	}
}
