// Package telemetry tells other systems what the instruments are doing: by MQTT,
// as Prometheus metrics and by a webhook. It only reads snapshots and takes
// events through bounded queues, so no peer can hold control up, or command it.
package telemetry

import (
	"math"

	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/controller/record"
)

const maxQueued = 64

// Source is an instrument to tell of.
type Source struct {
	Name, Model string
	Snapshot    func() controller.Snapshot
}

// queue drops the oldest event to take a new one.
type queue chan record.Event

func (q queue) offer(e record.Event) {
	for {
		select {
		case q <- e:
			return
		default:
		}
		select {
		case <-q:
		default:
		}
	}
}

// state is an instrument at one moment, in °C, seconds and percent.
type state struct {
	PV        *float64 `json:"pv"`
	Setpoint  float64  `json:"setpoint"`
	OutputPct float64  `json:"output_pct"`
	Status    string   `json:"status"`
	Fault     string   `json:"fault"`
	// Problem is any fault or alarm.
	Problem   bool       `json:"problem"`
	Profile   string     `json:"profile"`
	Segment   int        `json:"segment"`
	TimeLeftS float64    `json:"time_left_s"`
	Zones     []*float64 `json:"zones,omitempty"`
}

func stateOf(snap *controller.Snapshot) state {
	round := func(id param.ID) float64 { return math.Round(snap.Values[id]*1000) / 1000 }
	known := func(id param.ID) *float64 {
		if _, ok := snap.Value(id); !ok {
			return nil
		}
		return new(round(id))
	}
	s := state{
		PV: known(param.PV), Setpoint: round(param.WorkingSetpoint), OutputPct: round(param.Output), Status: snap.Activity().String(), Fault: snap.Fault.String(),
		Problem: snap.Bool(param.Fault) || snap.SensorFault().Broken() || snap.Bool(param.StorageAlarm) || snap.Bool(param.HostSilent),
		Segment: snap.Int(param.Segment), TimeLeftS: math.Round(snap.Values[param.TimeLeft]),
	}
	if snap.Profile != nil {
		s.Profile = snap.Profile.Name
	}
	for n := 1; n <= param.Alarms; n++ {
		s.Problem = s.Problem || snap.Bool(param.AlarmActive.Of(n))
	}
	for n := 1; n <= snap.ZoneCount(); n++ {
		s.Zones, s.Problem = append(s.Zones, known(param.ZoneValue.Of(n))), s.Problem || snap.Bool(param.ZoneFault.Of(n))
	}
	return s
}
