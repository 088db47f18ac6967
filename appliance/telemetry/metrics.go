package telemetry

import (
	"fmt"
	"math"
	"net/http"

	"quarterdin/controller"
	"quarterdin/controller/param"
)

type gauge struct {
	name, help string
	id         param.ID
}

// series is a gauge that an instrument has several of, told apart by a label.
type series struct {
	name, help, label string
	of                func(n int) param.ID
	count             func(*param.Values) int
}

var gauges = []gauge{
	{"process_value", "The process value, in °C if it is a temperature. NaN during a sensor fault.", param.PV},
	{"setpoint", "The setpoint in use.", param.WorkingSetpoint},
	{"output_percent", "Heating less cooling.", param.Output},
	{"mode", "0 off, 1 automatic, 2 manual.", param.Mode},
	{"firing", "1 while a profile runs.", param.Firing},
	{"segment", "The running segment from 1, or 0.", param.Segment},
	{"time_left_seconds", "The rest of the firing.", param.TimeLeft},
	{"fault", "The latched fault by number, or 0.", param.Fault},
	{"sensor_fault", "The sensor's present fault by number, or 0.", param.SensorFault},
	{"storage_alarm", "1 while the disk is not saving.", param.StorageAlarm},
}

var allSeries = []series{
	{"alarm", "1 while the alarm acts.", "alarm", param.AlarmActive.Of, func(*param.Values) int { return param.Alarms }},
	{"zone_value", "A zone's temperature in °C. NaN during a sensor fault.", "zone", param.ZoneValue.Of, (*param.Values).ZoneCount},
	{"zone_output_percent", "A zone's heat.", "zone", param.ZoneOutput.Of, (*param.Values).ZoneCount},
}

// Metrics serves the instruments in Prometheus's text format. Its own client library would add megabytes to the resident memory.
func Metrics(sources []Source) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		snaps := make([]controller.Snapshot, len(sources))
		for i, s := range sources {
			snaps[i] = s.Snapshot()
		}
		var text []byte
		head := func(name, help string) {
			text = fmt.Appendf(text, "# HELP quarterdin_%s %s\n# TYPE quarterdin_%[1]s gauge\n", name, help)
		}
		sample := func(name, labels string, i int, id param.ID) {
			value, known := snaps[i].Value(id)
			if !known {
				value = math.NaN()
			}
			text = fmt.Appendf(text, "quarterdin_%s{%sinstrument=%q} %g\n", name, labels, sources[i].Name, value)
		}
		for _, g := range gauges {
			head(g.name, g.help)
			for i := range snaps {
				sample(g.name, "", i, g.id)
			}
		}
		for _, s := range allSeries {
			head(s.name, s.help)
			for i := range snaps {
				for n := 1; n <= s.count(&snaps[i].Values); n++ {
					sample(s.name, fmt.Sprintf(`%s="%d",`, s.label, n), i, s.of(n))
				}
			}
		}
		w.Header().Set("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
		_, _ = w.Write(text) // a scraper that has gone will ask again
	})
}
