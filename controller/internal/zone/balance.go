// Package zone makes a kiln's zones look like one to the control loop. It blends
// their readings into one value, and divides one demand so that they stay together.
package zone

import (
	"slices"
	"time"

	"quarterdin/controller/param"
)

// Each holds a number for every zone.
type Each = [param.Zones]float64

// Settings is a divided kiln. Powers are shares from 0 to 1.
type Settings struct {
	Count int
	// Weights are the heaters' shares of the whole kiln's power.
	Weights Each
	// FullPower is the most for one heater, and Capacity the most for the sum over all.
	FullPower, Capacity float64
	// The terms are the whole kiln's, as a zone answers its heater much as the kiln answers them all.
	Band                 float64
	Integral, Derivative time.Duration
}

// Balance is a PID for each zone, which trims its power up or down from the others'. The zero value is even.
type Balance struct {
	// Learnt is the integral part of each trim.
	Learnt Each

	trims       Each
	quick, slow Each // the error through one lag, and through two
}

// Step takes how far each zone lies below the mean, and the power that each has.
func (b *Balance) Step(set *Settings, behindC, powers *Each, elapsed time.Duration) {
	dt, leadS := elapsed.Seconds(), set.Derivative.Seconds()
	lagS, learns := max(leadS/8, 2), true
	for i := range set.Count {
		b.quick[i] += (behindC[i] - b.quick[i]) * dt / lagS
		b.slow[i] += (b.quick[i] - b.slow[i]) * dt / lagS
		// A zone that is too hot with no power can be given no less.
		learns = learns && (powers[i] > 0 || b.quick[i] > 0)
	}
	var mean float64
	for i := range set.Count {
		if learns {
			// The bound keeps a failing sensor from spoiling the trims before it is found out.
			b.Learnt[i] += min(max(b.quick[i]/set.Band, -0.25), 0.25) * dt / set.Integral.Seconds()
		}
		mean += set.Weights[i] * b.Learnt[i]
	}
	for i := range set.Count {
		b.Learnt[i] -= mean
		b.trims[i] = b.Learnt[i] + (b.quick[i]+leadS*(b.quick[i]-b.slow[i])/lagS)/set.Band
	}
}

// total is the weighted sum of the powers when each is level plus its trim, and how fast that grows with level.
func (b *Balance) total(count int, weights *Each, level float64) (sum, slope float64) {
	for i := range count {
		if power := level + b.trims[i]; power > 0 {
			sum, slope = sum+weights[i]*power, slope+weights[i]
		}
	}
	return sum, slope
}

// lower brings level down until total is no more than want. Each pass gets there, or turns another zone off.
func (b *Balance) lower(count int, weights *Each, level, want float64) float64 {
	for range count {
		sum, slope := b.total(count, weights, level)
		if sum <= want {
			break
		}
		level -= (sum - want) / slope
	}
	return level
}

// highest is the level at which the first heater, or the supply, has no more to give. The other zones wait for it.
func (b *Balance) highest(set *Settings) float64 {
	return b.lower(set.Count, &Each{1, 1, 1, 1}, set.FullPower-slices.Max(b.trims[:set.Count]), set.Capacity)
}

// Ceiling is the highest demand that can be met.
func (b *Balance) Ceiling(set *Settings) float64 {
	sum, _ := b.total(set.Count, &set.Weights, b.highest(set))
	return sum
}

// Floor is the lowest demand that keeps them together: the others wait for the zone that cools slowest.
// It goes by the smoothed errors and spares a little, as noise would otherwise add up to heat.
func (b *Balance) Floor(set *Settings) (floor float64) {
	const spareC = 0.3
	var steady Each
	for i := range set.Count {
		steady[i] = b.Learnt[i] + b.slow[i]/set.Band
	}
	least := slices.Min(steady[:set.Count]) + spareC/set.Band
	for i := range set.Count {
		floor += set.Weights[i] * max(steady[i]-least, 0)
	}
	return floor
}

// Divide gives each heater its part of a demand, up to the ceiling.
func (b *Balance) Divide(set *Settings, power float64) (each Each) {
	if power <= 0 {
		return each
	}
	level := b.lower(set.Count, &set.Weights, b.highest(set), power)
	for i := range set.Count {
		each[i] = max(level+b.trims[i], 0)
	}
	return each
}
