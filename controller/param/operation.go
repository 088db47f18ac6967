package param

import "strings"

// operation is what an operator watches and commands.
var operation = Table{
	PV: {Name: "pv", Label: "Process value", Unit: Process, Decimals: 1,
		Help: "The process value."},
	WorkingSetpoint: {Name: "working_setpoint", Label: "Setpoint now", Access: Command, Unit: Process,
		Min: lowest, Max: highest, Decimals: 1,
		Help: "The setpoint in use. Outside a firing, writing it sets the selected stored one."},
	Output: {Name: "output", Label: "Output", Access: Command, Unit: Percent, Min: -100, Max: 100, Decimals: 1,
		Help: "Heating less cooling. It can be written in manual mode."},
	HeatOutput: {Name: "heat_output", Label: "Heat output", Unit: Percent, Decimals: 1, Help: "The first output."},
	CoolOutput: {Name: "cool_output", Label: "Cool output", Unit: Percent, Decimals: 1, Help: "The second output."},
	Mode: {Name: "mode", Label: "Mode", Access: Command, Choices: controlModes,
		Help: "Off also stops a firing, and manual holds it."},
	Stop: {Name: "stop", Label: "Stop", Access: Command, Choices: offOn,
		Help: "On turns control off, in any mode. It always reads off."},
	Acknowledge: {Name: "acknowledge", Label: "Acknowledge", Access: Command, Choices: offOn,
		Help: "On clears a latched fault, latched alarms and `power_failed`. It always reads off."},
	Status: {Name: "status", Label: "Status", Choices: activities,
		Help: "What the instrument is doing, or how its last firing ended."},
	SensorFault: {Name: "sensor_fault", Label: "Sensor fault", Help: "The sensor's present fault by number, or 0."},
	Fault:       {Name: "fault", Label: "Fault", Help: "The latched fault by number, or 0."},
	Contactor:   {Name: "contactor", Label: "Contactor", Choices: offOn, Help: "On while the safety contactor is closed."},
	StorageAlarm: {Name: "storage_alarm", Label: "Storage alarm", Choices: offOn,
		Help: "On while the disk is refusing writes or has stalled."},
	PowerFailed: {Name: "power_failed", Label: "Power failed", Choices: offOn,
		Help: "On from a restart that interrupted control, until it is acknowledged or a firing starts."},
	LoopBroken: {Name: "loop_broken", Label: "Loop broken", Choices: offOn,
		Help: "On while the output has been at a limit for `loop_break.time` and moved nothing."},

	KeyFault: {Name: "key_fault", Label: "Key stuck", Choices: offOn, Help: "On while a key of the panel is stuck."},
	LastPV:   {Name: "last_pv", Label: "Last good value", Unit: Process, Decimals: 1, Help: "The process value, held through a sensor fault."},
	Uptime:   {Name: "uptime", Label: "Time since start", Unit: Minutes, Help: "The time since power-up, in steps of a minute."},
	Freeze: {Name: "freeze", Label: "Freeze", Access: Command, Choices: offOn,
		Help: "On keeps the process value, outputs and alarms as they are, for ten minutes or until a stop. The guard and a sensor fault still act."},
	Suspend: {Name: "suspend", Label: "Suspend", Access: Command, Choices: offOn,
		Help: "On rests the control outputs for servicing, until it is turned off or the power is."},

	MaxPV: {Name: "max.value", Label: "Maximum", Menu: "Extremes", Unit: Process, Decimals: 1,
		Help: "The highest process value since the start or a reset."},
	MinPV:    {Name: "min.value", Label: "Minimum", Menu: "Extremes", Unit: Process, Decimals: 1, Help: "The lowest."},
	MaxFault: {Name: "max.fault", Label: "Maximum's fault", Help: "A break or over-range seen since then, by number."},
	MinFault: {Name: "min.fault", Label: "Minimum's fault", Help: "A break or under-range seen since then, by number."},
	ResetMax: {Name: "max.reset", Label: "Reset maximum", Menu: "Extremes", Access: Command, Choices: offOn,
		Help: "On starts the maximum again."},
	ResetMin: {Name: "min.reset", Label: "Reset minimum", Menu: "Extremes", Access: Command, Choices: offOn,
		Help: "On starts the minimum again."},

	Setpoint:  storedSetpoint("", "The setpoint of automatic mode outside a firing."),
	Setpoint2: storedSetpoint("2", "A second."),
	Setpoint3: storedSetpoint("3", "A third."),
	Setpoint4: storedSetpoint("4", "A fourth."),
	SetpointSelect: {Name: "setpoint.select", Label: "Use setpoint", Menu: "Setpoints", Access: Setting,
		Min: 1, Max: 4, Default: 1, Help: "Which of the four is used."},
	Remote: {Name: "setpoint.remote", Label: "Remote", Menu: "Setpoints", Access: Setting,
		Choices: []string{"off", "host", "input-b"},
		Help:    "Take the setpoint from elsewhere. The stored one serves while that has no value."},
	RemoteSetpoint: {Name: "setpoint.host", Label: "Host's setpoint", Access: Command, Unit: Process,
		Min: lowest, Max: highest, Decimals: 1, Help: "The host's remote setpoint. It is not saved."},
}

// The choices of Remote.
const (
	RemoteOff = iota
	RemoteHost
	RemoteInputB
)

func storedSetpoint(number, help string) Decl {
	return Decl{Name: "setpoint.value" + number, Label: strings.TrimSpace("Setpoint " + number), Menu: "Setpoints",
		Access: Setting, Unit: Process, Min: lowest, Max: highest, Default: 20, Decimals: 1, Help: help}
}
