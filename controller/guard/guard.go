// Package guard watches an instrument from outside its control loop, and names
// the fault when heating must stop for good.
package guard

import (
	"time"

	"quarterdin/controller/sensor"
)

const (
	// progressC is the gain that shows a lagging kiln to be still climbing.
	progressC = 5
	// ioGrace lets a driver try again before it counts as failed.
	ioGrace = time.Second
)

// Settings says what the guard looks for.
type Settings struct {
	On          bool
	TripC       float64
	LongestWait time.Duration
	SensorLatch bool
	SensorGrace time.Duration
}

// Observation is what the guard sees in one scan while control is wanted.
type Observation struct {
	PV        sensor.Reading
	WantsHeat bool // holdback is waiting for the kiln to get hotter
	IOFailed  bool
}

// Guard is the observer's memory. The zero value is ready.
type Guard struct {
	sensorBad time.Duration
	ioBad     time.Duration
	waited    time.Duration
	waitFromC float64
}

// Step returns the fault to latch, or None.
func (g *Guard) Step(set Settings, seen Observation, elapsed time.Duration) Fault {
	sensorBad := seen.PV.Fault != sensor.OK && seen.PV.Fault != sensor.Pending
	g.sensorBad = tally(g.sensorBad, sensorBad && set.SensorLatch, elapsed)
	g.ioBad = tally(g.ioBad, seen.IOFailed, elapsed)
	switch {
	case g.ioBad > ioGrace:
		return IOFailed
	case sensorBad && set.SensorLatch && g.sensorBad >= set.SensorGrace:
		return Fault(seen.PV.Fault)
	case !set.On || seen.PV.Fault != sensor.OK:
		return None
	case seen.PV.Value > set.TripC:
		return OverTemperature
	case g.stalled(seen, elapsed) > set.LongestWait:
		return Stalled
	default:
		return None
	}
}

// tally counts bad time up and good time down, so that a fault which clears
// for a moment now and then still adds up.
func tally(sum time.Duration, bad bool, elapsed time.Duration) time.Duration {
	if bad {
		return sum + elapsed
	}
	return max(sum-elapsed, 0)
}

// stalled returns how long holdback has waited without the kiln gaining on it.
func (g *Guard) stalled(seen Observation, elapsed time.Duration) time.Duration {
	g.waited = tally(g.waited, seen.WantsHeat, elapsed)
	if g.waited == 0 || seen.PV.Value > g.waitFromC+progressC {
		g.waited, g.waitFromC = 0, seen.PV.Value
	}
	// A kiln that climbs back after a power cut is measured from its low point.
	g.waitFromC = min(g.waitFromC, seen.PV.Value)
	return g.waited
}
