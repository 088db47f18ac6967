package web

import (
	"fmt"
	"strconv"
	"time"

	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
	"quarterdin/controller/tune"
	"quarterdin/ui/field"
)

// Unit is how the user sees a number: times Gain, plus Offset.
type Unit struct {
	Symbol   string  `json:"symbol"`
	Gain     float64 `json:"gain"`
	Offset   float64 `json:"offset"`
	Decimals int     `json:"decimals"`
}

func unitOf(v *field.View, id param.ID) Unit {
	d := v.Unit(id)
	return Unit{d.Symbol, d.Gain, d.Offset, v.Table.Decimals(&v.Values, id)}
}

// Show writes a number in the unit.
func (u Unit) Show(value float64) string {
	return strconv.FormatFloat(value*u.Gain+u.Offset, 'f', u.Decimals, 64) + " " + u.Symbol
}

// Alert is something that needs attention, and what to do about it.
type Alert struct {
	Title  string `json:"title"`
	Advice string `json:"advice"`
	// Severe alerts keep the heat off. Those that Acknowledge can clear say so.
	Severe      bool `json:"severe"`
	Acknowledge bool `json:"acknowledge"`
	// Resume marks one that a resume ends.
	Resume bool `json:"resume,omitempty"`
}

// Firing is the profile under way.
type Firing struct {
	Profile   string  `json:"profile"`
	Segment   int     `json:"segment"`
	Segments  int     `json:"segments"`
	Held      bool    `json:"held"`
	ElapsedS  float64 `json:"elapsed_s"`
	TimeLeftS float64 `json:"time_left_s"`
	Run       uint64  `json:"run,omitempty"`
	Cone      string  `json:"cone,omitempty"`
	EnergyKWh float64 `json:"energy_kwh"`
	Cost      float64 `json:"cost"`
}

// Tuning is how autotune stands.
type Tuning struct {
	Result      string  `json:"result"`
	Advice      string  `json:"advice"`
	ProgressPct float64 `json:"progress_pct"`
	Running     bool    `json:"running"`
	HasModel    bool    `json:"has_model"`
}

// Zone is a part of a divided kiln.
type Zone struct {
	PV        *float64 `json:"pv"`
	OutputPct float64  `json:"output_pct"`
}

// Status is an instrument at one moment.
type Status struct {
	Name      string   `json:"name"`
	Model     string   `json:"model"`
	Status    string   `json:"status"`
	Words     string   `json:"words"`
	Mode      string   `json:"mode"`
	PV        *float64 `json:"pv"`
	Setpoint  float64  `json:"setpoint"`
	OutputPct float64  `json:"output_pct"`
	Peak      float64  `json:"peak"`
	Unit      Unit     `json:"unit"`
	Fault     string   `json:"fault"`
	Alerts    []Alert  `json:"alerts"`
	Firing    *Firing  `json:"firing"`
	Zones     []Zone   `json:"zones,omitempty"`
	Tuning    Tuning   `json:"tuning"`
	MayStart  bool     `json:"may_start"`
}

var activityWords = map[param.Activity]string{
	param.Idle: "Off", param.AtSetpoint: "Holding the setpoint", param.ByHand: "Manual", param.Ramping: "Ramping", param.Soaking: "Soaking",
	param.HeldBack: "Waiting for the kiln", param.Paused: "Held", param.AwaitingSensor: "No reading", param.Completed: "Completed",
	param.Stopped: "Stopped", param.Faulted: "Failed", param.Interlocked: "Interlock open", param.Delayed: "Waiting to start", param.Tuning: "Tuning",
}

func (c *call) status(in Instrument) Status {
	v := field.Look(in)
	s := Status{
		Name: in.Name(), Model: in.Model, Status: v.Activity().String(), Words: activityWords[v.Activity()],
		Mode: v.Table[param.Mode].Format(float64(v.Mode)), Setpoint: v.Values[param.WorkingSetpoint], OutputPct: v.Values[param.Output],
		PV: v.Known(param.PV), Peak: v.Values[param.Peak], Unit: unitOf(v, param.PV), Fault: v.Fault.String(), Alerts: alerts(v), MayStart: c.access.mayStart(&v.Values),
		Tuning: Tuning{v.Tuning.String(), v.Tuning.Advice(), v.Values[param.TuneProgress], v.Tuning == tune.Running, v.Bool(param.ModelRise)},
	}
	s.Alerts = append(s.Alerts, c.applianceAlerts()...)
	if in.Layout.Operator != nil {
		s.Unit.Decimals = in.Layout.Operator.Value.Places(v)
	}
	for n := 1; n <= v.ZoneCount(); n++ {
		s.Zones = append(s.Zones, Zone{v.Known(param.ZoneValue.Of(n)), v.Values[param.ZoneOutput.Of(n)]})
	}
	if v.Profile != nil {
		run, _ := c.appliance.Running(in.Name())
		s.Firing = &Firing{
			v.Profile.Name, v.Int(param.Segment), v.Int(param.Segments), v.Held, v.Values[param.FiringTime], v.Values[param.TimeLeft],
			run.ID, run.Cone, run.EnergyKWh, run.Cost,
		}
	}
	return s
}

var alarmWords = map[param.AlarmKind]string{
	param.AlarmHigh: "The reading is too high", param.AlarmLow: "The reading is too low", param.AlarmBand: "The reading is outside its band",
	param.DeviationHigh: "The reading is too far above the setpoint", param.DeviationLow: "The reading is too far below the setpoint",
	param.DeviationBand: "The reading is too far from the setpoint", param.DeviationWindow: "The reading is too far from the setpoint",
	param.OutputAbove: "The output is too high", param.OutputBelow: "The output is too low",
	param.TimerEnd: "The timer has run out", param.TimerStart: "The timer has run out", param.TimerSoak: "The timer has run out",
}

func alerts(v *field.View) []Alert {
	all := []Alert{}
	add := func(holds bool, a Alert) {
		if holds {
			all = append(all, a)
		}
	}
	fault := v.SensorFault()
	at := " at " + unitOf(v, param.PV).Show(v.FaultC)
	if v.Fault == guard.Checksum { // which has no temperature
		at = ""
	}
	add(v.Fault != guard.None, Alert{Title: v.FaultBrief() + at + ": the heat is off", Advice: v.Fault.Advice(), Severe: true, Acknowledge: true})
	add(fault.Bad() && guard.Fault(fault) != v.Fault, Alert{Title: fault.Brief(), Advice: fault.Advice(), Severe: true})
	for n := 1; n <= v.ZoneCount(); n++ {
		lost, follows := v.ZoneFault(n), ""
		if v.Mode != param.ModeOff && fault == sensor.OK {
			follows = "It is following its neighbour. "
		}
		add(lost != guard.None && n != v.FaultZone, Alert{
			Title: fmt.Sprintf("Zone %d: %s", n, lost.Brief()), Advice: follows + lost.Advice(), Acknowledge: v.Condemned[n-1] != guard.None && v.Profile == nil,
		})
	}
	for n := 1; n <= param.Alarms; n++ {
		add(v.Bool(param.AlarmActive.Of(n)), alarmAlert(v, n))
	}
	add(v.Waiting || v.PowerFailed && v.Profile != nil, outageAlert(v))
	add(v.Frozen, Alert{Title: "The reading is frozen", Advice: "It is not the kiln's present temperature. Turn freeze off, or open its contact"})
	add(v.Bool(param.LoopBroken), Alert{Title: "The output has no effect", Advice: "Check the heater, its fuses and its relay"})
	add(v.Bool(param.ProbeFault), Alert{Title: "The probe failed its tests", Advice: "Check its impedance and its burnoff air, then test it again"})
	add(v.Bool(param.StorageAlarm), Alert{Title: "The disk is not saving", Advice: "Control goes on, but settings cannot change. Check the SD card"})
	add(v.Bool(param.HostSilent), Alert{Title: "The host is silent", Advice: "Check the master and the bus wiring"})
	add(v.Bool(param.KeyFault), Alert{Title: "A key is stuck", Advice: "Check the keypad and its wiring"})
	return all
}

func alarmAlert(v *field.View, n int) Alert {
	kind, advice := param.AlarmKind(v.Int(param.AlarmType.Of(n))), "See the other messages"
	words, own := alarmWords[kind]
	if limit := param.AlarmLimit.Of(n); kind < param.SensorBreak {
		advice = "Its limit is " + unitOf(v, limit).Show(v.Values[limit]) + ". Check the process, its heater or valves, and the sensor"
	} else if own {
		advice = "Turn timer.run off to end it"
	} else {
		words = v.Table[param.AlarmType.Of(n)].Format(float64(kind))
	}
	return Alert{Title: fmt.Sprintf("Alarm %d: %s", n, words), Advice: advice, Acknowledge: true}
}

func outageAlert(v *field.View) Alert {
	title, after := "The power was cut", "After "+v.Outage.String()
	if v.Outage.SameBoot {
		title = "The controller was restarted"
	}
	if v.Waiting {
		return Alert{Title: title + ": the heat is off", Advice: after + " it does not start by itself. Check the kiln, then resume or stop", Severe: true, Resume: true}
	}
	return Alert{Title: title, Advice: after + " the firing has carried on. Check the chart for how far it cooled", Acknowledge: true}
}

func statuses(c *call, _ none) (all []Status, _ error) {
	for _, in := range c.instruments() {
		all = append(all, c.status(in))
	}
	return all, nil
}

func oneStatus(c *call, in Instrument, _ none) (Status, error) { return c.status(in), nil }

func command(id param.ID, value int) func(*call, none) (Status, error) {
	return withInstrument(func(c *call, in Instrument, _ none) (Status, error) {
		if now := in.Snapshot(); id == param.Held && now.Profile == nil && !now.Waiting {
			return Status{}, param.Refuse("No firing", "there is no firing to hold or resume")
		}
		err := in.Set(param.To(id, value))
		return c.status(in), err
	})
}

// Start asks for a firing. Without a number it is the profile that was last used.
type Start struct {
	Profile int     `json:"profile,omitempty"`
	DelayS  float64 `json:"delay_s,omitempty"`
}

// confirmedStart is a Start that may name the revision which the user saw.
type confirmedStart struct {
	Start
	Revision revision `json:"revision,omitempty"`
}

func start(c *call, in Instrument, s confirmedStart) (Status, error) {
	asConfirmed := func(t field.Attempt) error {
		if running := t.Before.Profile; running != nil {
			return param.Refuse("Firing", running.Name+" is running; stop it first")
		}
		number := t.After.Int(param.ProfileNumber)
		return s.Revision.check(number, t.Profiles[number])
	}
	changes := []param.Change{param.To(param.Firing, param.On)}
	if s.Profile != 0 {
		changes = append(changes, param.To(param.ProfileNumber, s.Profile))
	}
	if s.DelayS != 0 {
		changes = append(changes, param.To(param.StartDelay, s.DelayS))
	}
	err := field.Provided(in.Instrument, asConfirmed).Set(changes...)
	return c.status(in), err
}

func seconds(s float64) time.Duration {
	return time.Duration(min(max(s, -1e9), 1e9) * float64(time.Second)).Round(time.Millisecond)
}
