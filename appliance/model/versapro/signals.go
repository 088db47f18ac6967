package versapro

import (
	"math"

	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
	"quarterdin/ui/field"
)

// The fields of the inputs and the analog outputs.

func thermocouple(code int, t sensor.Type) field.Option {
	return field.Is(code, t.String(), param.To(param.InputType.Of(param.A), t))
}

var (
	thermocoupleType = field.Choice(
		thermocouple(0, sensor.TypeB), thermocouple(1, sensor.TypeE), thermocouple(2, sensor.TypeJ), thermocouple(3, sensor.TypeK),
		thermocouple(4, sensor.TypeN), thermocouple(5, sensor.TypeR), thermocouple(6, sensor.TypeS), thermocouple(7, sensor.TypeT))
	temperatureScale = field.Choice(
		field.Is(0, "F", param.To(param.DisplayScale, param.Fahrenheit)), field.Is(1, "C", param.To(param.DisplayScale, param.Celsius)))
	compensation = yesNo(param.Compensation.Of(param.A))
	junctionTrim = field.Number(param.JunctionTrim.Of(param.A), field.Fixed(0))
	coldJunction = field.Reading(param.ColdJunction.Of(param.A), field.Fixed(0))
	gasShare     = field.Either(sourceIs(param.SourceDewPoint), field.Whole(param.HydrogenPct), field.Whole(param.MonoxidePct))

	// An open input reads upscale.
	temperature = field.Field{Get: func(v *field.View) int {
		id, t := param.InputValue.Of(param.A), v.Type(param.A)
		if !t.IsTemperature() {
			return 0
		}
		tempC, known := v.Value(id)
		if low, high := t.Range(); inputFault(v, param.A) == sensor.UnderRange {
			tempC = low
		} else if !known {
			tempC = high
		}
		return field.Fixed(0).Count(v, id, tempC)
	}}
	probeMV = field.Field{Decimals: func(*field.View) int { return 1 }, Get: func(v *field.View) int {
		mV, known := v.Value(param.InputValue.Of(param.B))
		if !known || v.Linear(param.B) {
			mV, known = v.Value(param.InputSignal.Of(param.B))
		}
		if !known {
			mV = 2000
		}
		return int(math.Round(10 * min(mV, 2000)))
	}}
)

func inputFault(v *field.View, n int) sensor.Fault {
	return sensor.Fault(v.Int(param.InputFault.Of(n)))
}

func filterRate(n int) field.Field {
	return field.Reciprocal(param.FilterTime.Of(n), 3276, 0).Within(0, 3276)
}

func linearOffset(n int) field.Field { return shown(param.LinearOffset.Of(n), field.Per(1, 0)) }

func linearSlope(n int) field.Field { return field.Number(param.LinearSlope.Of(n), field.Per(1, 3)) }

func carried(v *field.View, n int) param.Carried {
	return param.Carried(v.Int(param.AnalogSource.Of(n)))
}

func analogScale(n int) field.Scale {
	return func(v *field.View, id param.ID) (param.Display, int) {
		switch carried(v, n) {
		case param.CarryDewPoint:
			return v.Unit(id), 1
		case param.CarryCarbon:
			return v.Unit(id), 2
		case param.CarryOxygen, param.CarryLinearA, param.CarryLinearB, param.CarryInputB:
			return v.Unit(id), v.Int(param.DisplayDecimals)
		default:
			return v.Unit(id), 0
		}
	}
}

func analogLow(n int) field.Field { return shown(param.AnalogLow.Of(n), analogScale(n)) }

func analogHigh(n int) field.Field { return shown(param.AnalogHigh.Of(n), analogScale(n)) }

func analogSource(n int) field.Field {
	is := func(code int, name string, c param.Carried) field.Option {
		return field.Is(code, name, param.To(param.AnalogSource.Of(n), c))
	}
	return field.Choice(
		is(0, "OFF", param.CarryNothing), is(4, "DEWPT", param.CarryDewPoint), is(2, "LInA", param.CarryLinearA),
		is(1, "TENP", param.CarryInputA), is(7, "POUT", param.CarryOutputRange), is(8, "PO1", param.CarryHeat),
		is(9, "PO2", param.CarryCool), is(11, "PROG", param.CarryHost), is(10, "LInB", param.CarryLinearB),
		is(3, "CARB", param.CarryCarbon), is(5, "OXY", param.CarryOxygen), is(6, "REDOX", param.CarryInputB),
	).Keeping(analogLow(n), analogHigh(n))
}

// analogValue is 0 at 4 mA and 4095 at 20 mA.
func analogValue(n int) field.Field {
	f := field.Number(param.AnalogHostPct.Of(n), field.Per(100.0/4095, 0))
	written := f.Get
	f.Get = func(v *field.View) int {
		if carried(v, n) == param.CarryHost {
			return written(v)
		}
		return max(int(math.Round((v.Values[param.AnalogLevel.Of(n)]-20)/80*4095)), 0)
	}
	return f
}

// The original's converter takes 40 counts for 1 % of 20 mA.
const countsPerPct, counts4mA, counts16mA = 40, 800, 3200

func dacOffset(n int) field.Field {
	return field.Number(param.AnalogTrimLow.Of(n), func(*field.View, param.ID) (param.Display, int) {
		return param.Display{Gain: countsPerPct, Offset: counts4mA}, 0
	}).Within(0, 4095).Keeping(dacSpan(n))
}

func dacSpan(n int) field.Field {
	return field.Number(param.AnalogTrimHigh.Of(n), func(v *field.View, _ param.ID) (param.Display, int) {
		return param.Display{Gain: countsPerPct, Offset: counts16mA - countsPerPct*v.Values[param.AnalogTrimLow.Of(n)]}, 0
	}).Within(0, 4095)
}
