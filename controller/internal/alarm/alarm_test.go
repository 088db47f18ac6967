package alarm

import (
	"testing"

	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
)

func TestAlarmsActAtTheLimitAndClearPastTheHysteresis(t *testing.T) {
	for kind, values := range map[param.AlarmKind][]float64{
		param.AlarmHigh: {499.9, 500, 498, 497.9, 499},
		param.AlarmLow:  {500.1, 500, 502, 502.1, 501},
	} {
		var a Alarm
		for i, want := range []bool{false, true, true, false, false} {
			if got := a.Step(Settings{kind, 500, 2}, sensor.Reading{Value: values[i]}); got != want {
				t.Errorf("kind %d at %g: active = %t", kind, values[i], got)
			}
		}
	}
}

func TestAlarmsOnASensorFault(t *testing.T) {
	for _, c := range []struct {
		kind  param.AlarmKind
		fault sensor.Fault
		want  bool
	}{
		{param.AlarmHigh, sensor.Open, true},
		{param.AlarmLow, sensor.Open, false},
		{param.AlarmLow, sensor.UnderRange, true},
		{param.AlarmOff, sensor.Open, false},
		{param.AlarmHigh, sensor.Pending, false},
		{param.AlarmLow, sensor.Pending, false},
	} {
		if got := new(Alarm).Step(Settings{c.kind, 500, 2}, sensor.Reading{Fault: c.fault}); got != c.want {
			t.Errorf("%+v: active = %t", c, got)
		}
	}
}
