package telemetry

import (
	"math"
	"net/http"
	"strconv"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"quarterdin/controller/param"
)

var gauges = []struct {
	name, help string
	id         param.ID
}{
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

// Metrics serves the instruments to Prometheus.
func Metrics(sources []Source) http.Handler {
	registry := prometheus.NewRegistry()
	for _, s := range sources {
		add := func(name, help string, id param.ID, labels prometheus.Labels) {
			labels["instrument"] = s.Name
			options := prometheus.GaugeOpts{Namespace: "quarterdin", Name: name, Help: help, ConstLabels: labels}
			registry.MustRegister(prometheus.NewGaugeFunc(options, func() float64 {
				snap := s.Snapshot()
				if value, known := snap.Value(id); known {
					return value
				}
				return math.NaN()
			}))
		}
		for _, g := range gauges {
			add(g.name, g.help, g.id, prometheus.Labels{})
		}
		for n := 1; n <= param.Alarms; n++ {
			add("alarm", "1 while the alarm acts.", param.AlarmActive.Of(n), prometheus.Labels{"alarm": strconv.Itoa(n)})
		}
		for n, snap := 1, s.Snapshot(); n <= snap.ZoneCount(); n++ {
			add("zone_value", "A zone's temperature in °C. NaN during a sensor fault.", param.ZoneValue.Of(n), prometheus.Labels{"zone": strconv.Itoa(n)})
			add("zone_output_percent", "A zone's heat.", param.ZoneOutput.Of(n), prometheus.Labels{"zone": strconv.Itoa(n)})
		}
	}
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{MaxRequestsInFlight: 4, DisableCompression: true})
}
