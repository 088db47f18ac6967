package versapro

import (
	"slices"

	"quarterdin/controller/param"
	"quarterdin/controller/probe"
	"quarterdin/controller/sensor"
	"quarterdin/ui/field"
	"quarterdin/ui/panel"
)

func modeIs(mode param.ControlMode) panel.Condition {
	return func(v *field.View) bool { return v.Mode == mode }
}

// remainingTime shows tenths of a minute for as long as four digits hold them.
var remainingTime = field.Either(func(v *field.View) bool { return v.Values[param.TimerLeft] < 999.9*60 },
	field.Number(param.TimerLeft, field.Per(60, 1)).Within(0, 9999), field.Number(param.TimerLeft, field.Per(60, 0)))

func operator() *panel.Operator {
	local, counting := all(unlocked(operable), controls, not(isOn(param.Remote))), timerIs(param.TimerRunning, param.TimerHeld)
	return &panel.Operator{
		Value: processValue, Lamps: lamps, Pages: pages(), Rest: restingPage, Messages: messages, Keys: keys(),
		Cover: func(v *field.View) string {
			if v.Bool(monitorMode) {
				return "MONITOR MODE"
			}
			return ""
		},
		Setpoints: []panel.Item{
			item("SET POINT", setpoint, local),
			item("TIMER SETPOINT", timerLength, local, hasTimer),
			item("REMAINING TIME", remainingTime, local, counting),
			item("START TIMER", yesNo(param.TimerOn), local, hasTimer),
		},
	}
}

// lamps has A for AUTO and R for REM.
func lamps(v *field.View, lit bool) string {
	auto, rem := v.Mode == param.ModeAuto, v.Bool(param.Remote)
	if v.Mode == param.ModeManual {
		auto, rem = lit, lit
	} else if v.Bool(param.TimerOn) {
		rem = lit
	}
	text := []byte("  ")
	if auto && controls(v) {
		text[0] = 'A'
	}
	if rem && controls(v) {
		text[1] = 'R'
	}
	return string(text)
}

func testName(v *field.View) string {
	switch step := probe.Step(v.Int(param.ProbeStep)); {
	case step == probe.Idle:
		return ""
	case step < probe.Burning:
		return "IMPEDANCE TEST"
	case step < probe.Flushing:
		return "BURNOFF TEST"
	default:
		return "VERIFY TEST"
	}
}

func restingPage(v *field.View) string {
	switch {
	case testName(v) != "":
		return testName(v)
	case v.Mode == param.ModeManual && controls(v):
		return source.Show(v) + " / %OUT"
	default:
		return ""
	}
}

func pages() (items []panel.Item) {
	working := field.Reading(param.WorkingSetpoint, process)
	for _, o := range source.Options {
		chosen := func(v *field.View) bool { return source.Get(v) == o.Code }
		items = append(items, item(o.Name+" / SETPT", working, chosen, controls), item(o.Name+" / TEMP", temperature, chosen),
			item(o.Name+" / %OUT", outputPct, chosen, controls))
	}
	items = append(items,
		item("PROBE MILLIVOLT", probeMV),
		item("BOFF MILLIVOLT", reading(param.BurnoffMV), burnsOff),
		item("PROBE IMPEDANCE", impedance, hasProbe),
		item("PROBE IMP RECVRY", reading(param.ProbeRecovery), hasProbe),
		item("NEXT PROBE TEST", nextTest, hasProbe),
		item("REMAINING TIME", remainingTime, controls))
	for _, name := range []string{"IMPEDANCE TEST", "BURNOFF TEST", "VERIFY TEST"} {
		items = append(items, item(name, sequence, func(v *field.View) bool { return testName(v) == name }))
	}
	return items
}

// belowSetpoint takes a lost process value as the alarms do: upscale, unless it is under its range.
func belowSetpoint(v *field.View) bool {
	fault := v.SensorFault()
	return fault == sensor.UnderRange || fault == sensor.OK && v.Values[param.PV] < v.Values[param.WorkingSetpoint]
}

func messages(v *field.View) (lines []string) {
	for n := 1; n <= 2; n++ {
		if !v.Bool(param.AlarmActive.Of(n)) {
			continue
		}
		switch kind := alarmKind(v, n); {
		case kind == param.DeviationBand && !v.Bool(param.AlarmCause.Of(n)):
			lines = append(lines, "LATCHED ALARM") // the side that it is on now may not be the side that it left by
		case kind == param.AlarmLow, kind == param.DeviationLow, kind == param.OutputBelow, kind == param.DeviationBand && belowSetpoint(v):
			lines = append(lines, "LOW ALARM")
		case kind < param.SensorBreak:
			lines = append(lines, "HIGH ALARM")
		case kind < param.TimerEnd && faultWord().Get(v) == 0:
			lines = append(lines, "LATCHED ALARM") // its cause has gone
		}
	}
	for _, f := range faults {
		if f.message != "" && f.holds(v) {
			lines = append(lines, f.message)
		}
	}
	return slices.Compact(lines)
}

func keys() []panel.Binding {
	free := all(unlocked(operable), not(isOn(monitorMode)))
	key := func(keys panel.Keys, do func(*field.View) error, when ...panel.Condition) panel.Binding {
		return panel.Binding{Event: panel.Event{Keys: keys}, Action: panel.Action{When: all(when...), Do: do}}
	}
	toggle := func(id param.ID) func(*field.View) error {
		return func(v *field.View) error { v.Put(id, 1-v.Values[id]); return nil }
	}
	mode := func(m param.ControlMode, remote int) func(*field.View) error {
		return panel.Sets(param.To(param.Mode, m), param.To(param.Remote, remote))
	}
	auto, manual, counting := modeIs(param.ModeAuto), modeIs(param.ModeManual), timerIs(param.TimerRunning, param.TimerHeld)
	bindings := []panel.Binding{
		monitorKey(isOn(monitorMode), param.Off), monitorKey(nil, param.On),
		key(panel.Enter, panel.Sets(to(param.Acknowledge, param.On), to(param.TimerOn, param.Off)), timerIs(param.TimerEnded)),
		key(panel.Enter, panel.Sets(to(param.Acknowledge, param.On)), func(v *field.View) bool { return len(messages(v)) > 0 }),
		key(panel.Mode, panel.Sets(param.To(param.Mode, param.ModeAuto)), not(isOn(monitorMode)), modeIs(param.ModeOff)),
		key(panel.Mode, mode(param.ModeAuto, param.RemoteOff), free, controls, auto, isOn(param.Remote)),
		key(panel.Mode, mode(param.ModeManual, param.RemoteOff), free, controls, auto),
		key(panel.Mode, mode(param.ModeAuto, param.RemoteHost), free, controls, manual),
		key(panel.Left|panel.Enter, toggle(param.TimerOn), free, auto),
		key(panel.Right|panel.Enter, panel.Sets(to(param.ProbeRunning, param.Off)), free, isOn(param.ProbeRunning)),
		key(panel.Right|panel.Enter, toggle(param.TimerOn), free, counting, not(isOn(param.ProbeTests))),
		key(panel.Right|panel.Enter, func(v *field.View) error {
			if !v.Bool(param.ProbeTests) {
				return param.Refuse("No test selected", "probe.tests is none")
			}
			v.Put(param.ProbeRunning, v.Values[param.ProbeTests])
			return nil
		}, free, hasProbe),
		{Event: panel.Event{Keys: panel.Down | panel.Enter},
			Action: panel.Action{When: all(free, counting), Edit: []panel.Item{item("REMAINING TIME", remainingTime)}}},
	}
	return append(bindings, panel.ManualKeys(all(free, controls))...)
}
