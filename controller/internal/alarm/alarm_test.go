package alarm

import (
	"testing"
	"time"

	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
)

func TestEachKindActsAtItsLimitAndClearsPastTheHysteresis(t *testing.T) {
	// Each list is: short of the limit, at it, within the hysteresis, past it.
	for _, c := range []struct {
		set    Settings
		values [4]float64
	}{
		{Settings{Kind: param.AlarmHigh, Limit: 500}, [4]float64{499.9, 500, 498, 497.9}},
		{Settings{Kind: param.AlarmLow, Limit: 500}, [4]float64{500.1, 500, 502, 502.1}},
		{Settings{Kind: param.AlarmBand, Limit: 500, LowLimit: 400}, [4]float64{450, 500, 402, 403}},
		{Settings{Kind: param.DeviationHigh, Limit: 10}, [4]float64{109, 110, 108, 0}},
		{Settings{Kind: param.DeviationLow, Limit: 10}, [4]float64{200, 90, 92, 93}},
		{Settings{Kind: param.DeviationBand, Limit: 10}, [4]float64{109, 90, 108, 107}},
		{Settings{Kind: param.DeviationWindow, Limit: 10, LowLimit: 30}, [4]float64{75, 70, 108, 80}},
		{Settings{Kind: param.OutputAbove, Limit: 80}, [4]float64{79, 80, 78, 77}},
		{Settings{Kind: param.OutputBelow, Limit: -20}, [4]float64{-19, -20, -18, 0}},
	} {
		var a Alarm
		c.set.Hysteresis = 2
		for i, want := range []bool{false, true, true, false} {
			p := Process{PV: sensor.Reading{Value: c.values[i]}, Setpoint: 100}
			if c.set.Kind >= param.OutputAbove {
				p = Process{OutputPct: c.values[i]}
			}
			if got := a.Step(&c.set, &p, time.Second); got != want {
				t.Errorf("kind %d at %g: active = %t", c.set.Kind, c.values[i], got)
			}
		}
	}
}

func TestAlarmsOnTrouble(t *testing.T) {
	broken := func(f sensor.Fault) Process { return Process{PV: sensor.Reading{Fault: f}} }
	for _, c := range []struct {
		kind param.AlarmKind
		p    Process
		want bool
	}{
		{param.AlarmHigh, broken(sensor.Open), true},
		{param.AlarmLow, broken(sensor.Open), false},
		{param.AlarmLow, Process{PV: sensor.Reading{Fault: sensor.Open}, Downscale: true}, true},
		{param.AlarmLow, broken(sensor.UnderRange), true},
		{param.DeviationBand, broken(sensor.Open), true},
		{param.AlarmOff, broken(sensor.Open), false},
		{param.AlarmLow, broken(sensor.Pending), false},
		{param.SensorBreak, broken(sensor.Open), true},
		{param.SensorBreak, Process{Faulted: true}, false},
		{param.AnyFault, Process{Faulted: true}, true},
		{param.LoopBreak, Process{LoopBroken: true}, true},
		{param.PowerFailure, Process{PowerFailed: true}, true},
		{param.PowerFailure, Process{}, false},
	} {
		if got := new(Alarm).Step(&Settings{Kind: c.kind, Limit: 500, Hysteresis: 2}, &c.p, time.Second); got != c.want {
			t.Errorf("%+v: active = %t", c, got)
		}
	}
}

func TestDelaysLatchesAndInhibits(t *testing.T) {
	// A second to each letter: x is the cause, a acknowledges, A does so during the cause, and S moves the setpoint into it.
	for name, c := range map[string]struct {
		set         Settings
		given, want string
	}{
		"on delay":     {Settings{OnDelay: 3 * time.Second}, "xx.xxxx.", ".....!!."},
		"off delay":    {Settings{OffDelay: 3 * time.Second}, "x..x....", "!!!!!!.."},
		"no silencing": {Settings{}, "xAx.", "!!!."},
		"silenced":     {Settings{Silences: true}, "xAx.x", "!...!"},
		"latched":      {Settings{Latches: true}, "xA..a.", "!!!!.."},
		"both":         {Settings{Latches: true, Silences: true}, "xAx.x.a", "!...!!."},
		"at start":     {Settings{Inhibit: param.InhibitAtStart}, "xx.x.S", "...!.!"},
		"on setpoint":  {Settings{Inhibit: param.InhibitOnSetpoint}, "xS.Sx.x", "!!....!"},
	} {
		var a Alarm
		c.set.Kind = param.AnyFault
		got := ""
		for _, letter := range c.given {
			switch letter {
			case 'a', 'A':
				a.Acknowledge()
			case 'S':
				a.SetpointMoved()
			}
			active := a.Step(&c.set, &Process{Faulted: letter != '.' && letter != 'a'}, time.Second)
			got += map[bool]string{false: ".", true: "!"}[active]
		}
		if got != c.want {
			t.Errorf("%s: %s, want %s", name, got, c.want)
		}
		if name == "latched" && a.Time != 2*time.Second {
			t.Errorf("%v in alarm, which should leave out the time only latched", a.Time)
		}
	}
}

func TestExtremesKeepTheirValueAndTheirFault(t *testing.T) {
	var high, low Extreme
	for _, r := range []sensor.Reading{{Fault: sensor.Pending}, {Value: 5}, {Value: 9}, {Fault: sensor.OverRange}, {Value: 7}} {
		high.Step(r, 1)
		low.Step(r, -1)
	}
	if high != (Extreme{9, true, sensor.OverRange}) || low != (Extreme{5, true, sensor.OK}) {
		t.Errorf("%+v and %+v", high, low)
	}
}

func TestALoopIsBrokenWhileFullOutputMovesNothing(t *testing.T) {
	for perSecond, want := range map[float64]bool{0: true, -1: true, 0.1: false} {
		var w LoopWatch
		broken := false
		for s := range 100 {
			broken = w.Step(1, perSecond*float64(s), 2, time.Minute, time.Second)
		}
		if broken != want {
			t.Errorf("at %g a second: %t", perSecond, broken)
		}
	}
}
