package cn2040

import (
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
	"quarterdin/ui/field"
)

func inputOpen(v *field.View) bool {
	return v.SensorFault().Bad()
}

// processValue goes upscale when the sensor breaks.
var processValue = field.Field{
	Get: func(v *field.View) int {
		switch low, high := fullSpan(&v.Values); {
		case v.SensorFault() == sensor.UnderRange:
			return counts(v, low)
		case inputOpen(v):
			return counts(v, high)
		default:
			return counts(v, v.Values[param.LastPV])
		}
	},
	Decimals: places,
}

// switchIsOn is the lamp of relay 1 or 2, or for 3 of output 2 as an event.
func switchIsOn(v *field.View, n int) bool {
	switch use := param.Use(v.Int(param.RelayUse.Of(n))); {
	case use >= param.UseEvent:
		return v.Int(param.EventOutputs)>>(n-1)&1 != 0
	case use == param.UseCool:
		return v.Bool(param.CoolOutput)
	default:
		return v.Bool(param.AlarmActive.Of(n))
	}
}

var errAutomatic = param.Refuse("Not in manual", "an output can be set only in manual control")

func setEvent(v *field.View, n, on int) error {
	if !inManual(v) {
		return errAutomatic
	}
	v.Put(param.ManualEvents, float64(v.Int(param.EventOutputs)&^(1<<(n-1))|on<<(n-1)))
	return nil
}

// relayStatus is B2 or B3: 0 resets a latched alarm, and in manual control either value sets an event or auxiliary relay.
func relayStatus(n int) field.Field {
	f := field.Flag(func(v *field.View) bool { return switchIsOn(v, n) })
	f.Set = func(v *field.View, on int) error {
		switch {
		case roleOf(&v.Values, relay(n)).acts == marksEvent:
			return setEvent(v, n, on)
		case secondary(&v.Values) == relay(n):
			return outputPct(2).Set(v, 100*on)
		case on == 0:
			v.Put(param.Acknowledge, param.On)
		}
		return nil
	}
	return f.Within(0, 1)
}

// outputRole is what the engine's control output n is used as.
func outputRole(v *field.View, n int) role {
	if n == 1 {
		return roleOf(&v.Values, output1)
	}
	return roleOf(&v.Values, secondary(&v.Values))
}

func outputPct(n int) field.Field {
	return field.Field{
		Get: field.Whole(param.HeatOutput + param.ID(n-1)).Get,
		Set: func(v *field.View, pct int) error {
			switch r := outputRole(v, n); {
			case !inManual(v):
				return errAutomatic
			case !r.controls():
				return param.Refuse("No such output", "that is no control output")
			case r.onOff && pct%100 != 0:
				return field.OutOfRange(pct)
			}
			v.Put(param.ManualHeat+param.ID(n-1), float64(pct))
			return nil
		},
	}.Within(0, 100)
}

// outputStatus is B4 or B5.
func outputStatus(n int) field.Field {
	isEvent := func(v *field.View) bool { return n == 2 && roleOf(&v.Values, output2).acts == marksEvent }
	f := field.Flag(func(v *field.View) bool {
		if isEvent(v) {
			return switchIsOn(v, 3)
		}
		return roleOf(&v.Values, output1+param.ID(n-1)).controls() && outputPct(n).Get(v) > 0
	})
	f.Set = func(v *field.View, on int) error {
		if isEvent(v) {
			return setEvent(v, 3, on)
		}
		return outputPct(n).Set(v, 100*on)
	}
	f.Options = []field.Option{{Code: 0, Name: "OFF"}, {Code: 1, Name: "ON"}}
	return f
}

var statusWord = field.Packed(
	field.Bit(7, field.Flag(func(v *field.View) bool { return v.Mode != param.ModeOff })),
	field.Bit(6, field.Flag(func(v *field.View) bool { return !inManual(v) })),
	field.Bit(5, field.Flag(inputOpen)),
	field.Bit(3, field.Whole(remSteady).ReadOnly()),
	field.Bit(2, relayStatus(2).ReadOnly()),
	field.Bit(1, relayStatus(1).ReadOnly()),
)
