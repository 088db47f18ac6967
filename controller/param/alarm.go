package param

import "fmt"

// Alarms is how many process alarms an instrument has.
const Alarms = 3

// AlarmField is a parameter that each alarm has one of.
type AlarmField int

// Each alarm's parameters.
const (
	AlarmType AlarmField = iota
	AlarmLimit
	AlarmHysteresis
	AlarmActive
	alarmFields
)

// Of returns the field of alarm n, counted from 1.
func (f AlarmField) Of(n int) ID { return firstAlarm + ID((n-1)*int(alarmFields)+int(f)) }

// AlarmKind is a choice of AlarmType.
type AlarmKind int

// The kinds of alarm.
const (
	AlarmOff AlarmKind = iota
	AlarmHigh
	AlarmLow
)

func declareAlarm(t *Table, n int) {
	used := func(v *Values) bool { return v.Bool(AlarmType.Of(n)) }
	t.group(AlarmField(0).Of(n), fmt.Sprintf("alarm%d.", n), fmt.Sprint("Alarm ", n), []Decl{
		AlarmType: {Name: "type", Label: "Type", Access: Setting, Choices: []string{"off", "high", "low"},
			Help: "High acts at or above the limit and on a sensor fault; low at or below the limit."},
		AlarmLimit: {Name: "limit", Label: "Limit", Access: Setting, Unit: Process,
			Min: lowest, Max: highest, Default: 1300, Decimals: 1, When: used, Help: "Where the alarm acts."},
		AlarmHysteresis: {Name: "hysteresis", Label: "Hysteresis", Access: Setting, Unit: ProcessSpan,
			Max: 999, Default: 2, Decimals: 1, When: used, Help: "How far back past the limit the process must go to clear it."},
		AlarmActive: {Name: "active", Label: "Active", Choices: offOn, When: used, Help: "On while the alarm acts."},
	})
}
