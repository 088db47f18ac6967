package pr69

import (
	"math"

	"quarterdin/appliance/model/register"
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
	"quarterdin/ui/field"
)

// What the process value reads in place of a number: C000, C001 and C002.
const (
	sensorOpen = -0x4000 + iota
	overRange
	underRange
)

const codeVersion = 1

var processValue = field.Field{
	Get: func(v *field.View) int {
		switch n, fault := field.Scale(byPoint).Count(v, param.PV, v.Values[param.PV]), v.SensorFault(); {
		case fault == sensor.OverRange, fault == sensor.OK && n > highest:
			return overRange
		case fault == sensor.UnderRange, fault == sensor.OK && n < lowest:
			return underRange
		case fault != sensor.OK:
			return sensorOpen
		default:
			return n
		}
	},
	Decimals: func(v *field.View) int { return v.Int(param.DisplayDecimals) },
	Words:    map[int]string{sensorOpen: "SEnb", overRange: "ovrG", underRange: "unrG"},
	Text: func(v *field.View) string {
		if v.SensorFault() == sensor.Pending {
			return "----"
		}
		return ""
	},
}

var (
	workingSetpoint = degrees(param.WorkingSetpoint).ReadOnly()
	controlOutput   = tenths(param.Output).ReadOnly()
)

func regulatorStatus(v *field.View) int {
	switch {
	case v.Mode == param.ModeOff:
		return 0
	case v.Mode == param.ModeManual:
		return 1
	case v.Bool(param.Tune):
		return 5
	default:
		return [...]int{onOffSymmetric: 2, onOffAsymmetric: 3, neutralZone: 4, pid: 6}[v.Int(controlType)]
	}
}

// modelVersion counts A to D among the single-acting variants, and then among the dual.
func modelVersion(v *field.View) int {
	letter := [2][2]int{{1, 4}, {2, 3}}[v.Int(analogFitted)][v.Int(thirdIsRelay)]
	if isDual(v) {
		return letter + 4
	}
	return letter
}

// analogSignal is in whole milliamps or volts.
func analogSignal(v *field.View) int {
	full := 10.0
	if v.Bool(param.AnalogLiveZero.Of(1)) {
		full = 20
	}
	return int(math.Round(v.Values[param.AnalogLevel.Of(1)] / 100 * full))
}

func readings() []register.Word {
	flag := func(id param.ID) field.Field { return field.Whole(id).ReadOnly() }
	alarmBits := field.Packed(
		field.Bit(0, flag(param.AlarmActive.Of(1))), field.Bit(1, flag(param.AlarmActive.Of(2))),
		field.Bit(2, field.Flag(func(v *field.View) bool { return v.SensorFault().Broken() })), field.Bit(3, flag(param.LoopBroken)))
	return []register.Word{
		{Address: 0x1001, Name: "Pv", Field: processValue, Note: "By dP. C000 is an open sensor, C001 over range and C002 under range"},
		{Address: 0x1002, Name: "coP", Field: controlOutput, Note: "The control output in tenths of a percent"},
		{Address: 0x1003, Name: "AL", Field: alarmBits, Note: "Bit 0 alarm 1, bit 1 alarm 2, bit 2 sensor break, bit 3 loop break"},
		{Address: 0x1004, Name: "SP", Field: workingSetpoint, Note: "The setpoint in effect, by dP"},
		{Address: 0x1005, Name: "StAt", Field: field.Field{Get: regulatorStatus}, Note: "0 off, 1 manual, 2 onFS, 3 onFA, 4 nr, 5 tuning, 6 PID"},
		{Address: 0x1006, Name: "MvEr", Field: field.Field{Get: modelVersion}, Note: "The variant, 1 to 8"},
		{Address: 0x1007, Name: "cvEr", Field: field.Constant(codeVersion), Note: "Always 1"},
		{Address: 0x1008, Name: "rFLg", Field: field.Field{Get: stage}, Note: "0 no profile, 1 ramp 1, 2 soak 1, and so on to 6; 7 ended"},
		{Address: 0x1009, Name: "Aout", Field: field.Field{Get: analogSignal}, Note: "Whole mA or V. Analog variants", When: hasAnalog},
	}
}
