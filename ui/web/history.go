package web

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"net/http"
	"strconv"
	"time"
	"unicode/utf8"

	"quarterdin/controller/record"
)

const (
	maxListed, usuallyListed = 10000, 100
	listedAtOnce             = 50
	maxNotes                 = 4000
	maxTrendS                = 366 * 86400
	maxCurvePoints           = 4400
)

var listQuery = []string{"instrument", "before", "limit"}

// reading is null in JSON where there is none.
type reading float32

func (r reading) String() string {
	if math.IsNaN(float64(r)) || math.IsInf(float64(r), 0) {
		return ""
	}
	return strconv.FormatFloat(math.Round(float64(r)*1000)/1000, 'f', -1, 64)
}

func (r reading) MarshalJSON() ([]byte, error) { return []byte(cmp.Or(r.String(), "null")), nil }

// curve is points as a chart takes them.
type curve struct {
	At        []int64   `json:"at"`
	PV        []reading `json:"pv"`
	Setpoint  []reading `json:"setpoint"`
	OutputPct []reading `json:"output_pct"`
}

// curveOf thins points to at most so many, and breaks the line where some are missing.
func curveOf(points []record.Point, stepS int64, most int) curve {
	c, every := curve{[]int64{}, []reading{}, []reading{}, []reading{}}, len(points)/most+1
	add := func(at int64, pv, setpoint, output float32) {
		c.At, c.PV, c.Setpoint, c.OutputPct = append(c.At, at), append(c.PV, reading(pv)), append(c.Setpoint, reading(setpoint)), append(c.OutputPct, reading(output))
	}
	for i := 0; i < len(points); i += every {
		if gap := float32(math.NaN()); i > 0 && points[i].At-points[i-every].At > 2*stepS*int64(every) {
			add(points[i].At-1, gap, gap, gap)
		}
		add(points[i].At, points[i].PV, points[i].Setpoint, points[i].OutputPct)
	}
	return c
}

// fromHistory keeps the history's own troubles from looking like the client's.
func fromHistory[T any](c *call, read func(History) (T, error)) (found T, err error) {
	h, err := c.appliance.History()
	if err == nil {
		found, err = read(h)
	}
	if err != nil && !errors.Is(err, record.ErrNotFound) {
		err = refusal(http.StatusServiceUnavailable, err.Error())
	}
	return found, err
}

func (c *call) trend(instrument string) (points []record.Point, stepS int64, err error) {
	span, err := c.whole("seconds", maxTrendS)
	if err == nil {
		points, err = fromHistory(c, func(h History) (points []record.Point, err error) {
			now := c.appliance.Now()
			points, stepS, err = h.Trend(instrument, now.Add(-time.Duration(cmp.Or(span, 3600))*time.Second), now)
			return points, err
		})
	}
	return points, stepS, err
}

func trend(c *call, in Instrument, _ none) (curve, error) {
	points, stepS, err := c.trend(in.Name())
	return curveOf(points, stepS, 2*maxCurvePoints), err
}

func wear(c *call, in Instrument, _ none) (record.Wear, error) {
	return fromHistory(c, func(h History) (record.Wear, error) { return h.Wear(in.Name()) })
}

// listed reads runs or events a few at a time.
func listed[T any](c *call, usual int64, list func(History, record.Query) ([]T, error), id func(T) uint64) (iter.Seq[T], error) {
	before, err := c.whole("before", math.MaxInt64)
	limit, limitErr := c.whole("limit", maxListed)
	if err = cmp.Or(err, limitErr); err != nil {
		return nil, err
	}
	q := record.Query{Instrument: c.URL.Query().Get("instrument"), Before: uint64(before)}
	left := int(cmp.Or(limit, usual))
	return fromHistory(c, func(h History) (iter.Seq[T], error) {
		return inParts(func() ([]T, error) {
			if left <= 0 {
				return nil, nil
			}
			q.Limit = min(left, listedAtOnce)
			part, err := list(h, q)
			if len(part) < q.Limit {
				left = 0
			} else {
				left, q.Before = left-len(part), id(part[len(part)-1])
			}
			return part, err
		})
	})
}

func runID(r record.Run) uint64 { return r.ID }

func eventID(e record.Event) uint64 { return e.ID }

func runs(c *call) (iter.Seq[record.Run], error) {
	return listed(c, usuallyListed, History.Runs, runID)
}

func events(c *call) (iter.Seq[record.Event], error) {
	return listed(c, usuallyListed, History.Events, eventID)
}

type runWithCurve struct {
	record.Run
	Curve curve `json:"curve"`
}

func oneRun(c *call, _ none) (runWithCurve, error) {
	r, err := c.run(maxCurvePoints)
	return runWithCurve{r.Run, r.curve(maxCurvePoints)}, err
}

type notes struct {
	Notes string `json:"notes"`
}

func setNotes(c *call, in notes) (none, error) {
	id, err := c.whole("run", math.MaxInt64)
	if utf8.RuneCountInString(in.Notes) > maxNotes {
		err = fmt.Errorf("notes may have up to %d characters", maxNotes)
	}
	if err != nil {
		return none{}, err
	}
	return fromHistory(c, func(h History) (none, error) { return none{}, h.SetNotes(uint64(id), in.Notes) })
}
