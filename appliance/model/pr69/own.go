package pr69

import (
	"fmt"
	"slices"

	"quarterdin/controller/param"
)

// The model's own parameters, in the order of their declarations.
const (
	series = param.Own + iota
	thirdIsRelay
	analogFitted
	setpointCount
	offset
	valueLow
	valueHigh
	powerLow
	powerHigh
	pairing
	analogPairing
	analogUse
	firstUse // of oP1; those of oP2 and oP3 follow
	_
	_
	watched
	breakTime
	controlType
	cools
	heatCycle
	coolCycle
	compressorRest
	tuneByKey
	keyUse
	lowerDisplay
	lampBand
	frameBits
	firstAlarm
)

// alarmSlot is a parameter that each alarm has one of.
type alarmSlot param.ID

const (
	alarmFunction alarmSlot = iota
	alarmLow
	alarmThreshold
	alarmHigh
	alarmHysteresis
	alarmPowerLow
	alarmPowerHigh
	alarmPowerHysteresis
	alarmDelay
	alarmSlots
)

func (s alarmSlot) of(n int) param.ID {
	return firstAlarm + param.ID(n-1)*param.ID(alarmSlots) + param.ID(s)
}

const (
	alarms, outputs = 2, 3
	lowest, highest = -1999, 9999 // what four digits show
	hourS           = 3600
	baud9600        = 5
)

// The choices, numbered as in the register list.
const (
	onOffSymmetric = iota
	onOffAsymmetric
	pid
	neutralZone
)

const (
	keyTune = iota
	keyManual
	keyAcknowledge
	keyOff
	keySelect
	keyChange
	keyReset
	keyNothing
)

const (
	useControl = 0
	useOff     = 7
)

var (
	pairingNames = []string{"h1c2", "h1c3", "h2c1", "h3c1", "h2c3", "h3c2"}
	analogNames  = []string{"coP", "tEmP", "EsP"}
	useNames     = []string{"coP", "A1no", "A1nc", "A2no", "A2nc", "SEnb", "BrkL", "oFF"}
	watchedNames = []string{"Lbo1", "Lbo2", "Lbo3"}
	controlNames = []string{"onFS", "onFA", "PId", "nr"}
	actionNames  = []string{"hEAt", "cooL"}
	keyNames     = []string{"StAt", "oPLP", "Ack", "oFF", "SLSP", "chSP", "rSEt", "noFc"}
	displayNames = []string{"SP", "co", "A1th", "A2th", "EFSP"}
)

// firstAnalogPairing is where the pairings without oP1 begin.
const firstAnalogPairing = 4

func choice(name string, names []string, preset float64, help string) param.Decl {
	return param.Decl{Name: name, Label: name, Access: param.Setting, Choices: names, Default: preset, Help: help}
}

func number(name string, unit param.Unit, low, high, preset float64, help string) param.Decl {
	return param.Decl{Name: name, Label: name, Access: param.Setting, Unit: unit, Min: low, Max: high, Default: preset, Help: help}
}

func declarations() []param.Decl {
	offOn := []string{"off", "on"}
	return slices.Concat([]param.Decl{
		choice("series", []string{"13B1", "12B"}, 0, "The end of the catalogue number: dual acting with ramps, or single acting."),
		choice("op3_kind", []string{"ssr", "relay"}, 0, "What oP3 drives. It sets only the model version."),
		{Name: "op1_analog", Label: "Analog oP1", Choices: offOn, Help: "On if `outputs.analog1` is wired."},
		number("nsp", param.Plain, 1, 4, 4, "How many setpoints can be chosen."),
		number("ofst", param.ProcessSpan, lowest, highest, 0, "Added after the slope, on the scale that the panel shows."),
		number("pvlo", param.Process, lowest, highest, 0, "The value or setpoint at the bottom of the analog signal."),
		number("pvhi", param.Process, lowest, highest, 100, "At its top."),
		number("colo", param.Percent, -100, 100, 0, "The control output at the bottom of the analog signal."),
		number("cohi", param.Percent, -100, 100, 100, "At its top."),
		choice("opcf", pairingNames, 0, "Which output heats and which cools."),
		choice("opcf_analog", pairingNames[firstAnalogPairing:], 0, "The same, where oP1 is analog."),
		choice("op1_carries", analogNames, 1, "What an analog oP1 carries."),
		choice("op1", useNames, useOff, "What a relay oP1 follows."),
		choice("op2", useNames, useOff, "The same for oP2."),
		choice("op3", useNames, useOff, "And oP3."),
		choice("lbop", watchedNames, 1, "Which of two control outputs the loop break alarm watches."),
		number("brkt", param.Seconds, 0, highest, 0, "The loop break time, under PID control."),
		choice("cont", controlNames, pid, "The control type."),
		choice("func", actionNames, 0, "What a single control output does."),
		number("hct", param.Seconds, 1, 130, 20, "The heater's cycle time, and a 12B's `ct`."),
		number("cct", param.Seconds, 1, 130, 20, "The cooler's."),
		number("cdty", param.Seconds, 0, highest, 0, "The cooler's least time off."),
		choice("tune_by_key", offOn, param.Off, "On is Auto = 3."),
		choice("key", keyNames, keyNothing, "What the C key does."),
		choice("disp", displayNames, 0, "What the lower display shows."),
		number("led", param.ProcessSpan, 0, highest, 0, "How near the setpoint the `=` lamp is lit."),
		number("bits", param.Plain, 8, 9, 8, "Bits in a character."),
	}, alarmDeclarations(1), alarmDeclarations(2))
}

func alarmDeclarations(n int) []param.Decl {
	level := func(name string, preset float64, help string) param.Decl {
		d := number(name, param.Process, lowest, highest, preset, help)
		d.UnitBy = func(v *param.Values) param.Unit {
			if kind := alarmKind(v, n); kind >= param.DeviationHigh && kind <= param.DeviationWindow {
				return param.ProcessSpan
			}
			return param.Process
		}
		return d
	}
	decls := []param.Decl{
		alarmFunction:        number("fn", param.Plain, 0, 31, 0, "The alarm's function bits. Alarm 2 has all of these under `al2`."),
		alarmLow:             level("lo", lowest, "The low level of a band."),
		alarmThreshold:       level("th", 0, "The threshold."),
		alarmHigh:            level("hi", highest, "The high level of a band."),
		alarmHysteresis:      number("hy", param.ProcessSpan, 0, highest, 1, "Their hysteresis."),
		alarmPowerLow:        number("olv", param.Percent, -100, 100, 0, "The level of an output low alarm."),
		alarmPowerHigh:       number("ohv", param.Percent, -100, 100, 100, "The level of an output high alarm."),
		alarmPowerHysteresis: number("ohs", param.Percent, 0, 100, 1, "Their hysteresis."),
		alarmDelay:           number("dl", param.Seconds, 0, highest, 0, "The delay, with function +2."),
	}
	for i := range decls {
		decls[i].Name = fmt.Sprintf("al%d.%s", n, decls[i].Name)
	}
	return decls
}
