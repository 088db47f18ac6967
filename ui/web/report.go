package web

import (
	_ "embed" // for the template
	"fmt"
	"html/template"
	"io"
	"math"
	"slices"
	"strings"
	"sync"
	"time"

	"quarterdin/controller/param"
	"quarterdin/controller/record"
	"quarterdin/ui/field"
)

const (
	traceStepS = 10
	// The chart's plot, in the units of its viewBox.
	plotWidth, plotHeight = 680, 300
	reportPoints          = 1400
	reportEvents          = 200
)

//go:embed report.html
var reportHTML string

var reportTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"when":   func(t time.Time) string { return t.Local().Format("2006-01-02 15:04:05 MST") },
		"length": func(s float64) string { return fmt.Sprintf("%d h %02d min", int(s+30)/3600, int(s+30)/60%60) },
	}).Parse(reportHTML))
})

// Report is one run's record, as a page that needs no other file.
type Report struct {
	Run    record.Run
	Points []record.Point
	Events []record.Event // the oldest first
	Unit   Unit
	// Simulated says so on the page.
	Simulated bool
	// stepS is how far apart the points are, if they have been thinned.
	stepS int64
}

type tick struct {
	At    float64
	Label string
}

type chart struct {
	Across, Up                 []tick
	Plan, Setpoint, PV, Output string
}

// axis returns round ends that hold a range, and the ticks between them.
func axis(low, high, size float64) (from, to float64, ticks []tick) {
	high = max(high, low+1)
	step := math.Pow10(int(math.Floor(math.Log10((high - low) / 8))))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 8 {
			step *= factor
		}
	}
	from, to = math.Floor(low/step)*step, math.Ceil(high/step)*step
	for value := from; value < to+step/2; value += step {
		ticks = append(ticks, tick{math.Round((value - from) / (to - from) * size), fmt.Sprintf("%.6g", value)})
	}
	return from, to, ticks
}

func (r *Report) chart() (c chart) {
	points, plan := r.curve(reportPoints), curve{}
	for _, corner := range r.Run.Plan {
		plan.At, plan.PV = append(plan.At, r.Run.Started.Unix()+int64(corner[0])), append(plan.PV, reading(corner[1]))
	}
	hours := func(at int64) float64 { return float64(max(at-r.Run.Started.Unix(), 0)) / 3600 }
	shown := func(value reading) float64 { return float64(value)*r.Unit.Gain + r.Unit.Offset }
	low, high := 0.0, 0.0
	for _, value := range slices.Concat(points.PV, points.Setpoint, plan.PV) {
		if value.String() != "" {
			low, high = min(low, shown(value)), max(high, shown(value))
		}
	}
	var lastH float64
	_, lastH, c.Across = axis(0, hours(slices.Max(slices.Concat(points.At, plan.At, []int64{0}))), plotWidth)
	low, high, c.Up = axis(low, high, -plotHeight)
	path := func(at []int64, values []reading, share func(reading) float64) string {
		var d strings.Builder
		pen := "M"
		for i, value := range values {
			if value.String() == "" {
				pen = "M"
				continue
			}
			fmt.Fprintf(&d, "%s%.1f %.1f", pen, hours(at[i])/lastH*plotWidth, -share(value)*plotHeight)
			pen = "L"
		}
		return d.String()
	}
	level := func(value reading) float64 { return (shown(value) - low) / (high - low) }
	c.Plan, c.Setpoint, c.PV = path(plan.At, plan.PV, level), path(points.At, points.Setpoint, level), path(points.At, points.PV, level)
	c.Output = path(points.At, points.OutputPct, func(pct reading) float64 { return math.Abs(float64(pct)) / 100 })
	return c
}

// Write writes the report as HTML.
func (r *Report) Write(w io.Writer) error {
	return reportTemplate().Execute(w, struct {
		*Report
		Chart chart
	}{r, r.chart()})
}

// unit is that of an instrument's process, or °C if there no longer is such an instrument.
func (c *call) unit(instrument string) Unit {
	for _, in := range c.instruments() {
		if in.Name() == instrument {
			return unitOf(field.Look(in), param.PV)
		}
	}
	return Celsius
}

// Celsius shows temperatures as they are kept.
var Celsius = Unit{Symbol: "°C", Gain: 1, Decimals: 1}

func report(c *call) error {
	r, err := c.run(reportPoints)
	if err == nil {
		r.Events, err = fromHistory(c, func(h History) ([]record.Event, error) {
			return h.Events(record.Query{Instrument: r.Run.Instrument, From: r.Run.Started, To: r.Run.Ended, Limit: reportEvents})
		})
	}
	if err != nil {
		return err
	}
	slices.Reverse(r.Events)
	r.Unit = c.unit(r.Run.Instrument)
	c.w.Header().Set("Content-Type", "text/html; charset=utf-8")
	c.w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'")
	return r.Write(c.w)
}
