package alarm

import (
	"time"

	"quarterdin/controller/sensor"
)

// Extreme is the highest or the lowest value since a reset. The zero value has just been reset.
type Extreme struct {
	Value float64
	Known bool
	// Fault sticks: a break, or a range fault on this side, outranks any value.
	Fault sensor.Fault
}

// Step takes a reading. The sign is 1 for a maximum and -1 for a minimum.
func (e *Extreme) Step(pv sensor.Reading, sign float64) {
	switch pv.Fault {
	case sensor.Pending:
	case sensor.OK:
		if !e.Known || sign*pv.Value > sign*e.Value {
			e.Value, e.Known = pv.Value, true
		}
	case sensor.OverRange, sensor.UnderRange:
		if e.Fault == sensor.OK && (pv.Fault == sensor.OverRange) == (sign > 0) {
			e.Fault = pv.Fault
		}
	default:
		e.Fault = pv.Fault
	}
}

// LoopWatch notices an output that stays at a limit without moving the process.
type LoopWatch struct {
	push   float64
	from   float64
	waited time.Duration
}

// Step reports a broken loop. Push is 1 or -1 while the output strains to raise or lower the value, and otherwise 0.
func (w *LoopWatch) Step(push, value, progress float64, patience, elapsed time.Duration) bool {
	if push == 0 || push != w.push || patience == 0 || push*(value-w.from) >= progress {
		*w = LoopWatch{push: push, from: value}
		return false
	}
	w.waited += elapsed
	return w.waited >= patience
}
