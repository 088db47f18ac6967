package param

import "fmt"

// The widest span of any sensor. The fitted sensor's own range is checked when it is used.
const coldestC, hottestC = -270, 2320

const hourS = 3600

var declared = Table{
	PV: {Name: "pv", Label: "Temperature", Unit: Temperature, Decimals: 1,
		Help: "The process value."},
	WorkingSetpoint: {Name: "working_setpoint", Label: "Setpoint now", Access: Command, Unit: Temperature,
		Min: coldestC, Max: hottestC, Decimals: 1,
		Help: "The setpoint in use. Outside a firing, writing it sets `setpoint.value`."},
	Output: {Name: "output", Label: "Output", Access: Command, Unit: Percent, Max: 100, Decimals: 1,
		Help: "Heating power. It can be written in manual mode."},
	Mode: {Name: "mode", Label: "Mode", Access: Command, Choices: controlModes,
		Help: "Off also stops a firing, and manual holds it."},
	Firing: {Name: "firing", Label: "Firing", Access: Command, Choices: offOn,
		Help: "On starts the profile `profile.number`. Off stops it and turns the heat off."},
	Held: {Name: "held", Label: "Held", Access: Command, Choices: offOn,
		Help: "On stops the firing's clock and keeps its setpoint. Off resumes."},
	Acknowledge: {Name: "acknowledge", Label: "Acknowledge", Access: Command, Choices: offOn,
		Help: "On clears a latched fault. It always reads off."},
	Status: {Name: "status", Label: "Status", Choices: activities,
		Help: "What the instrument is doing, or how its last firing ended."},
	Segment:  {Name: "segment", Label: "Segment", Help: "The running segment from 1, or 0."},
	Segments: {Name: "segments", Label: "Segments", Help: "How many segments the firing has, or 0."},
	TimeLeft: {Name: "time_left", Label: "Time left", Unit: Clock,
		Help: "The rest of the firing, with the present segment at the pace that the kiln is keeping."},
	FiringTime: {Name: "firing_time", Label: "Firing time", Unit: Clock,
		Help: "How long this firing, or the last, has run. Power cuts are not counted."},
	Peak: {Name: "peak", Label: "Peak", Unit: Temperature, Decimals: 1,
		Help: "The highest temperature of this firing, or the last."},
	ColdJunction: {Name: "cold_junction", Label: "Cold junction", Menu: "Input", Unit: Temperature, Decimals: 1,
		Help: "The temperature at the thermocouple's terminals."},
	SensorFault: {Name: "sensor_fault", Label: "Sensor fault", Help: "The sensor's present fault by number, or 0."},
	Fault:       {Name: "fault", Label: "Fault", Help: "The latched fault by number, or 0."},
	Contactor:   {Name: "contactor", Label: "Contactor", Choices: offOn, Help: "On while the safety contactor is closed."},
	StorageAlarm: {Name: "storage_alarm", Label: "Storage alarm", Choices: offOn,
		Help: "On while the disk is refusing writes or has stalled."},

	Setpoint: {Name: "setpoint.value", Label: "Setpoint", Access: Setting, Unit: Temperature,
		Min: coldestC, Max: hottestC, Default: 20, Decimals: 1,
		Help: "The temperature held in automatic mode outside a firing."},
	HeatBand: {Name: "control.band", Label: "Prop. band", Menu: "Control", Access: Setting, Unit: TemperatureSpan,
		Min: 0.1, Max: 999, Default: 15, Decimals: 1,
		Help: "The error that moves the output by 100 %."},
	IntegralTime: {Name: "control.integral", Label: "Integral time", Menu: "Control", Access: Setting, Unit: Seconds,
		Max: 9999, Default: 300, Help: "0 turns integral action off."},
	DerivativeTime: {Name: "control.derivative", Label: "Derivative time", Menu: "Control", Access: Setting,
		Unit: Seconds, Max: 9999, Default: 40, Help: "0 turns derivative action off."},
	CycleTime: {Name: "control.cycle", Label: "Cycle time", Menu: "Control", Access: Setting, Unit: Seconds,
		Min: 0.5, Max: 600, Default: 2, Decimals: 1,
		Help: "The period of the heat output. 2 s suits an SSR; give a mechanical relay 20 s or more."},

	ProfileNumber: {Name: "profile.number", Label: "Profile", Access: Setting, Min: 1, Max: 99, Default: 1,
		Help: "The stored profile that the next firing uses."},
	Holdback: {Name: "profile.holdback", Label: "Holdback", Menu: "Firing", Access: Setting, Unit: TemperatureSpan,
		Max: 500, Default: 10, Decimals: 1,
		Help: "The firing's clock waits while the kiln lags by more than this. 0 turns it off."},
	StartFrom: {Name: "profile.start_from", Label: "Start from", Menu: "Firing", Access: Setting, Choices: starts,
		Help: "`process` joins the opening ramps where a warm kiln already is. `schedule` skips nothing."},

	DisplayScale: {Name: "display.scale", Label: "Degrees", Menu: "Input", Access: Setting, Choices: scales,
		Help: "The scale that the panel shows. Stored temperatures keep their meaning."},
	IgnoreShort: {Name: "input.ignore_short", Label: "Ignore shorts", Menu: "Input", Access: Setting, Choices: offOn,
		Help: "Use readings that a MAX31855 flags as shorted, as it may in a hot kiln. An open sensor is never ignored."},

	SetpointLow: {Name: "setpoint.low", Label: "Lowest setpoint", Menu: "Safety", Access: Setting, Unit: Temperature,
		Min: coldestC, Max: hottestC, Help: "No setpoint or profile may go below this."},
	SetpointHigh: {Name: "setpoint.high", Label: "Highest setpoint", Menu: "Safety", Access: Setting, Unit: Temperature,
		Min: coldestC, Max: hottestC, Default: 1320, Help: "The kiln's limit. No setpoint or profile may go above it."},
	GuardOn: {Name: "guard.on", Label: "Guard", Menu: "Safety", Access: Setting, Choices: offOn,
		Help: "Latch a fault on over-temperature, or when a firing makes no progress."},
	OverMargin: {Name: "guard.over_margin", Label: "Overheat margin", Menu: "Safety", Access: Setting,
		Unit: TemperatureSpan, Min: 1, Max: 200, Default: 20,
		Help: "Over-temperature is this far above `setpoint.high`."},
	PeakMargin: {Name: "guard.peak_margin", Label: "Peak margin", Menu: "Safety", Access: Setting,
		Unit: TemperatureSpan, Min: 1, Max: 500, Default: 15,
		Help: "A firing that peaks further than this below its profile ends as a fault, guard on or off."},
	LongestWait: {Name: "guard.longest_wait", Label: "Longest wait", Menu: "Safety", Access: Setting, Unit: Hours,
		Min: hourS / 10, Max: 99 * hourS, Default: 2 * hourS, Decimals: 1,
		Help: "The guard trips when holdback has waited for heat this long and the kiln has gained less than 5 °C."},
	SensorLatch: {Name: "guard.sensor_latch", Label: "Sensor latch", Menu: "Safety", Access: Setting, Choices: offOn,
		Help: "Latch a fault when the sensor stays faulty past its grace time. Heat is off meanwhile in any case."},
	SensorGrace: {Name: "guard.sensor_grace", Label: "Sensor grace", Menu: "Safety", Access: Setting, Unit: Seconds,
		Max: 3600, Default: 60, Help: "How long a firing waits for a faulty sensor to come back."},

	HostAddress: {Name: "host.address", Label: "Bus address", Menu: "Host", Access: Setting,
		Min: 1, Max: 247, Default: 1, Help: "The address on the serial line."},
	HostBaud: {Name: "host.baud", Label: "Baud rate", Menu: "Host", Access: Setting, Choices: bauds, Default: 6,
		Help: "The line's speed."},
	HostParity: {Name: "host.parity", Label: "Parity", Menu: "Host", Access: Setting, Choices: parities,
		Default: float64(ParityEven), Help: "The line's parity."},
	HostStopBits: {Name: "host.stop_bits", Label: "Stop bits", Menu: "Host", Access: Setting,
		Min: 1, Max: 2, Default: 1, Help: "The line's stop bits."},
	HostReplyDelay: {Name: "host.reply_delay", Label: "Reply delay", Menu: "Host", Access: Setting, Unit: Milliseconds,
		Max: 0.5, Help: "The least silence before a reply, for a master that is slow to turn the line round."},
	HostWrites: {Name: "host.writes", Label: "Host may write", Menu: "Host", Access: Setting, Choices: offOn,
		Help: "Off makes the serial line read-only."},
}

func declareAlarm(t *Table, n int) {
	name, label := fmt.Sprintf("alarm%d.", n), fmt.Sprintf("Alarm %d ", n)
	t[AlarmType.Of(n)] = Decl{Name: name + "type", Label: label + "type", Menu: "Alarms", Access: Setting,
		Choices: alarmKinds, Help: "High acts at or above the limit and on a sensor fault; low at or below the limit."}
	t[AlarmLimit.Of(n)] = Decl{Name: name + "limit", Label: label + "limit", Menu: "Alarms", Access: Setting,
		Unit: Temperature, Min: coldestC, Max: hottestC, Default: 1300, Decimals: 1, Help: "Where the alarm acts."}
	t[AlarmHysteresis.Of(n)] = Decl{Name: name + "hysteresis", Label: label + "hyst.", Menu: "Alarms", Access: Setting,
		Unit: TemperatureSpan, Max: 200, Default: 2, Decimals: 1,
		Help: "How far back past the limit the process must go to clear it."}
	t[AlarmActive.Of(n)] = Decl{Name: name + "active", Label: label + "state", Choices: offOn,
		Help: "On while the alarm acts."}
}
