package zone

import (
	"cmp"

	"quarterdin/controller/sensor"
)

// Blend is the zones as one.
type Blend struct {
	// Mean is a fault if some zone has no good sensor of its own or next to it. Blind is then that zone, from 1.
	Mean  sensor.Reading
	Blind int
	// BehindC is how far each lies below the mean, and BelowC and AboveC are how far the outermost lie from it.
	BehindC        Each
	BelowC, AboveC float64
}

// SpreadC is the hottest zone less the coldest.
func (b *Blend) SpreadC() float64 { return b.BelowC + b.AboveC }

// Mix takes the zones in their order in the kiln, less their offsets. One with a fault is taken to be as its neighbours are.
func Mix(readings []sensor.Reading) (b Blend) {
	var values Each
	for i, own := range readings {
		r := own
		if own.Fault.Bad() {
			r = mean(readings[max(i-1, 0):min(i+2, len(readings))])
		}
		if r.Fault != sensor.OK {
			return Blend{Mean: sensor.Reading{Fault: own.Fault}, Blind: i + 1}
		}
		values[i] = r.Value
		b.Mean.Value += r.Value / float64(len(readings))
		b.Mean.Unfiltered += r.Unfiltered / float64(len(readings))
		if !b.Mean.HasJunction {
			b.Mean.HasJunction, b.Mean.ColdJunctionC = own.HasJunction, own.ColdJunctionC
		}
	}
	for i := range readings {
		b.BehindC[i] = b.Mean.Value - values[i]
		b.BelowC, b.AboveC = max(b.BelowC, b.BehindC[i]), max(b.AboveC, -b.BehindC[i])
	}
	return b
}

// mean is that of the good readings, or else a fault.
func mean(readings []sensor.Reading) (m sensor.Reading) {
	var count float64
	for _, r := range readings {
		if m.Fault = cmp.Or(m.Fault, r.Fault); r.Fault == sensor.OK {
			m.Value, m.Unfiltered, count = m.Value+r.Value, m.Unfiltered+r.Unfiltered, count+1
		}
	}
	if count == 0 {
		return m
	}
	return sensor.Reading{Value: m.Value / count, Unfiltered: m.Unfiltered / count}
}
