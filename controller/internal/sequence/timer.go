package sequence

import (
	"time"

	"quarterdin/controller/internal/timer"
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
)

// TimerSettings takes its Kind and Band from the first alarm of a timer type. Kind is AlarmOff if there is no timer.
type TimerSettings struct {
	Kind   param.AlarmKind
	Band   float64
	Length time.Duration
}

func timerSettingsOf(v *param.Values) TimerSettings {
	for n := 1; n <= param.Alarms; n++ {
		if kind := param.AlarmKind(v.Int(param.AlarmType.Of(n))); kind >= param.TimerEnd && v.Bool(param.TimerEnabled) {
			return TimerSettings{Kind: kind, Band: v[param.AlarmLimit.Of(n)], Length: v.Duration(param.TimerLength)}
		}
	}
	return TimerSettings{}
}

func (s *Stage) commandTimer(c param.Change) error {
	switch t := &s.state.Timer; {
	case c.Value == 0:
		*t = timer.Timer{}
	case c.ID == param.TimerLeft && !t.Counting():
		return param.Refuse("Timer is stopped", "the timer is not running")
	case c.ID == param.TimerLeft:
		t.Left = seconds(c.Value)
	case s.set.Timer.Length == 0:
		return param.Refuse("Timer not set up", "the timer must be enabled, have a length, and have an alarm of a timer type")
	default:
		*t = timer.Start(s.set.Timer.Length)
	}
	s.state.Edits++
	return nil
}

func (s *Stage) runTimer(elapsed time.Duration) {
	if s.set.Timer.Kind == param.AlarmOff {
		s.state.Timer = timer.Timer{}
		return
	}
	s.state.Timer.Step(timer.Conditions{
		Kind: s.set.Timer.Kind, Band: s.set.Timer.Band,
		Above: s.now.PV.Value - s.workingSetpoint(), Blind: s.now.PV.Fault != sensor.OK,
		Held: s.Closed(s.contacts, param.SwitchTimerHold) || s.state.Suspended,
	}, elapsed)
}
