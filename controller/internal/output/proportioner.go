// Package output turns a control output in percent into what an actuator needs.
package output

import (
	"math"
	"time"
)

const (
	// Resolution is the step in which a pulse's length is set: half a mains cycle at 50 Hz.
	Resolution = 10 * time.Millisecond
	// Steady is the length of a pulse with no planned end.
	Steady = time.Duration(math.MaxInt64)
	// earlyStart lets a scan that comes a little early still open the next cycle.
	earlyStart = 50 * time.Millisecond
)

// Proportioner switches an output on for a share of each cycle. Pulses start
// on a scan and end between scans. The zero value opens a cycle at its first step.
type Proportioner struct {
	cycleLeft time.Duration
	pulseLeft time.Duration
	carry     time.Duration // what rounding took from or gave to earlier pulses
}

// Step returns how long the output stays on from now; 0 is off.
func (p *Proportioner) Step(pct float64, cycle, elapsed time.Duration) time.Duration {
	p.cycleLeft = min(p.cycleLeft, cycle) - elapsed
	p.pulseLeft = max(p.pulseLeft-elapsed, 0)
	// An end of the range does not wait for the cycle, however long that is.
	switch {
	case pct <= 0:
		p.pulseLeft, p.carry = 0, 0
		p.cycleLeft = max(p.cycleLeft, 0)
		return 0
	case pct >= 100:
		*p = Proportioner{}
		return Steady
	}
	if elapsed > 0 && p.cycleLeft <= earlyStart {
		if p.cycleLeft < -earlyStart {
			p.cycleLeft = 0 // after a pause there is no rhythm to keep
		}
		p.cycleLeft += cycle
		wanted := time.Duration(pct/100*float64(cycle)) + p.carry
		p.pulseLeft = max(wanted.Round(Resolution), 0)
		p.carry = wanted - p.pulseLeft
	}
	return p.pulseLeft
}
