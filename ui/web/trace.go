package web

import (
	"iter"
	"math"
	"slices"

	"quarterdin/controller/record"
)

// tracePager is a History that reads a trace in parts. A firing that lasts a year has three million points.
type tracePager interface {
	// TracePart returns some of a run's points from a time on, or none after its last.
	TracePart(run uint64, fromUnixS int64) ([]record.Point, error)
}

func traceOf(h History, run uint64) (iter.Seq[record.Point], error) {
	pager, ok := h.(tracePager)
	if !ok {
		points, err := h.Trace(run)
		return slices.Values(points), err
	}
	var from int64
	return inParts(func() ([]record.Point, error) {
		part, err := pager.TracePart(run, from)
		if len(part) > 0 {
			from = part[len(part)-1].At + 1
		}
		return part, err
	})
}

// withRun reads something of the run in the path.
func withRun[T any](c *call, read func(History, record.Run) (T, error)) (found T, _ error) {
	id, err := c.whole("run", math.MaxInt64)
	if err != nil {
		return found, err
	}
	return fromHistory(c, func(h History) (T, error) {
		run, err := h.Run(uint64(id))
		if err != nil {
			return found, err
		}
		return read(h, run)
	})
}

// run returns the run in the path, with its trace thinned to at most so many points.
func (c *call) run(most int) (Report, error) {
	return withRun(c, func(h History, run record.Run) (Report, error) {
		points, err := traceOf(h, run.ID)
		if err != nil {
			return Report{}, err
		}
		count := 0
		for range points {
			count++
		}
		if points, err = traceOf(h, run.ID); err != nil {
			return Report{}, err
		}
		every, place := count/most+1, 0
		r := Report{Run: run, stepS: traceStepS * int64(every)}
		for p := range points {
			if place%every == 0 {
				r.Points = append(r.Points, p)
			}
			place++
		}
		return r, nil
	})
}

// curve thins the points to at most so many, unless run has done that.
func (r *Report) curve(most int) curve {
	if r.stepS != 0 {
		return curveOf(r.Points, r.stepS, math.MaxInt)
	}
	return curveOf(r.Points, traceStepS, most)
}
