package guard

import (
	"math"
	"time"
)

// The response is kept as means over bins of a twelfth of the lag, 10 s by default.
const (
	binsPerLag = 12
	quarter    = 6 // bins, of the window in which a dead heater shows
	history    = 4*quarter + 1
)

type bin struct {
	tempC, setpointC, power float64
	delivered               float64 // the power, as the slowest healthy kiln would feel it
	seconds                 float64 // that it covers, with any gap
}

// response compares what the temperature does with the power that was applied.
type response struct {
	bins   [history]bin // the newest first
	count  int
	sum    bin
	filled time.Duration

	stored, delivered float64

	plunging time.Duration

	pushed       int     // bins in a row
	onTrackPower float64 // what it took when the kiln was last at its setpoint

	idle                            int // bins in a row
	idleFromC, steepest, mostActive float64

	waited    time.Duration
	waitFromC float64
}

// pause lets time pass with no reading.
func (r *response) pause(set *Settings, seen *Observation, elapsed time.Duration) {
	r.deliver(set, seen, elapsed)
	if r.count > 0 {
		r.sum.seconds += elapsed.Seconds()
	}
}

func (r *response) deliver(set *Settings, seen *Observation, elapsed time.Duration) {
	if r.count == 0 && r.filled == 0 {
		r.stored = 1 // nothing is known of the heat already on its way
	}
	share := min(float64(elapsed)/float64(set.Lag), 1)
	r.stored += (seen.Power - r.stored) * share
	r.delivered += (r.stored - r.delivered) * share
}

func (r *response) step(set *Settings, seen *Observation, elapsed time.Duration) Fault {
	r.deliver(set, seen, elapsed)
	if fault := r.plunge(seen, elapsed); fault != None {
		return fault
	}
	if r.stall(seen, elapsed) > set.StallTime {
		return Stalled
	}
	dt := elapsed.Seconds()
	r.sum.tempC += seen.PV.Unfiltered * dt
	r.sum.setpointC += seen.SetpointC * dt
	r.sum.power += seen.Power * dt
	if r.filled += elapsed; r.filled < set.Lag/binsPerLag {
		return None
	}
	seconds := r.filled.Seconds()
	copy(r.bins[1:], r.bins[:])
	r.bins[0] = bin{r.sum.tempC / seconds, r.sum.setpointC / seconds, r.sum.power / seconds, r.delivered, seconds + r.sum.seconds}
	r.count, r.sum, r.filled = r.count+1, bin{}, 0
	if r.welded(seen) {
		return Welded
	}
	return r.dead(seen)
}

// plunge looks for a reading that falls, under power, faster than any kiln cools:
// by a quarter of its height above the room in half the lag.
func (r *response) plunge(seen *Observation, elapsed time.Duration) Fault {
	const leastDropC = 30
	nowC, fromC := seen.PV.Unfiltered, math.Inf(-1)
	for _, b := range r.bins[:min(r.count, binsPerLag/2)] {
		fromC = max(fromC, b.tempC)
	}
	falls := fromC-nowC > max(leastDropC, (fromC-seen.roomC())/4) && seen.Power > seen.FullPower/2
	switch r.plunging = tally(r.plunging, falls, elapsed); {
	case r.plunging <= confirm:
		return None
	case nowC < seen.roomC()-leastDropC:
		return Reversed
	default:
		return Detached
	}
}

// behindC is an error that a working loop would act on.
const behindC = 2

// stall returns how long the kiln has strained without gaining 5 °C.
func (r *response) stall(seen *Observation, elapsed time.Duration) time.Duration {
	const progressC = 5
	nowC := seen.PV.Unfiltered
	straining := seen.WantsHeat || seen.flatOut() && (!seen.Automatic || nowC < seen.SetpointC-behindC)
	// A loop that lets go altogether is swinging about its setpoint, not stalled.
	if r.waited = tally(r.waited, straining, elapsed); r.waited == 0 || seen.Power == 0 && !seen.WantsHeat || nowC > r.waitFromC+progressC {
		r.waited, r.waitFromC = 0, nowC
	}
	// A kiln that climbs back after a power cut is measured from its low point.
	r.waitFromC = min(r.waitFromC, nowC)
	return r.waited
}

// dead looks for two lags of more power in which nothing rose, and nothing began to.
func (r *response) dead(seen *Observation) Fault {
	const morePower, noiseC = 0.25, 0.1
	now := r.bins[0]
	behind := seen.Automatic && now.tempC < now.setpointC-behindC
	if seen.Automatic && !behind && now.tempC > now.setpointC-behindC/4.0 {
		r.onTrackPower = r.delivered
	}
	if r.pushed++; now.power < 0.9*seen.FullPower && (!behind || now.power < r.onTrackPower+morePower) || now.power == 0 {
		r.pushed = 0
	}
	if r.pushed < history {
		return None
	}
	var rises [4]float64 // the newest first
	for q := range rises {
		newer, older := r.bins[q*quarter], r.bins[(q+1)*quarter]
		rises[q] = newer.tempC - older.tempC
		if planned := newer.setpointC - older.setpointC; rises[q] > noiseC || seen.Automatic && rises[q] > planned+noiseC {
			return None
		}
	}
	fallC, aboveC := r.bins[history-1].tempC-now.tempC, now.tempC-seen.roomC()
	switch {
	case rises[0] > rises[3]+0.2*math.Abs(rises[3])+noiseC:
		return None
	case fallC > 2 && aboveC < -5:
		return Reversed
	case fallC > 1 || aboveC < warmAboveC && now.power >= 0.9*seen.FullPower:
		return HeaterDead
	default:
		return None // it holds its own, and the stall check will judge it
	}
}

// welded looks for a rise, with no demand, that fades more slowly than the slowest healthy kiln's would.
func (r *response) welded(seen *Observation) bool {
	const (
		noDemand, leastIdle = 0.003, 9
		leastCPerS, margin  = 0.01, 0.15
		riseC, overshootC   = 10, 12
	)
	now := r.bins[0]
	if r.count < 4 || now.power > noDemand {
		r.idle, r.idleFromC, r.steepest, r.mostActive = 0, now.tempC, 0, 0
		return false
	}
	apartS := now.seconds/2 + r.bins[1].seconds + r.bins[2].seconds + r.bins[3].seconds/2
	slope, active := (now.tempC-r.bins[3].tempC)/apartS, r.bins[2].delivered
	r.idle++
	r.idleFromC, r.steepest, r.mostActive = min(r.idleFromC, now.tempC), max(r.steepest, slope), max(r.mostActive, active, 1e-9)
	rise := now.tempC - r.idleFromC
	return r.idle >= leastIdle && slope > leastCPerS && slope/r.steepest > active/r.mostActive+margin &&
		(rise > riseC || rise > 3 && seen.Automatic && now.tempC > now.setpointC+overshootC)
}
