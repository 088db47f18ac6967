package param

// OutputStyle is a choice of Outputs.
type OutputStyle int

// How the heat and cool contacts are used.
const (
	Single OutputStyle = iota
	Dual
	Complement
	Valve
)

// OnOffStyle is a choice of OnOffRelease.
type OnOffStyle int

// Where on/off control lets go. It acts at the hysteresis short of the setpoint.
const (
	Symmetric  OnOffStyle = iota // as far past it
	Asymmetric                   // at it
	Early                        // a fifth of the hysteresis short of it
)

// The choices of BreakAction.
const (
	BreakOff = iota
	BreakHold
	BreakFixed
)

// The choices of LoopBreakSide.
const (
	WatchBoth = iota
	WatchHeat
	WatchCool
)

func isDual(v *Values) bool { return OutputStyle(v.Int(Outputs)) == Dual }

func switchesOnOff(v *Values) bool { return v.Bool(OnOff) || v[HeatBand] == 0 }

func coolsIndependently(v *Values) bool { return isDual(v) && v.Bool(CoolIndependent) }

func isManual(v *Values) bool { return ControlMode(v.Int(Mode)) == ModeManual }

func bothByHand(v *Values) bool { return isManual(v) && coolsIndependently(v) }

// control is the loop and its outputs.
var control = Table{
	HeatBand: {Name: "control.band", Label: "Prop. band", Menu: "Control", Access: Setting, Unit: ProcessSpan,
		Max: highest, Default: 18, Decimals: 1, Help: "The error that moves the output by 100 %. 0 is on/off control."},
	IntegralTime: {Name: "control.integral", Label: "Integral time", Menu: "Control", Access: Setting, Unit: Seconds,
		Max: 9999, Default: 400, Help: "0 turns integral action off."},
	DerivativeTime: {Name: "control.derivative", Label: "Derivative time", Menu: "Control", Access: Setting,
		Unit: Seconds, Max: 9999, Default: 60, Help: "0 turns derivative action off."},
	ManualReset: {Name: "control.manual_reset", Label: "Manual reset", Menu: "Control", Access: Setting, Unit: Percent,
		Min: -100, Max: 100, Decimals: 1, Help: "The output at no error with no integral, and where the integral starts."},
	OnOff: {Name: "control.on_off", Label: "On/off control", Menu: "Control", Access: Setting, Choices: offOn,
		Help: "On/off control for both outputs, whatever their bands."},
	Hysteresis: {Name: "control.hysteresis", Label: "Hysteresis", Menu: "Control", Access: Setting, Unit: ProcessSpan,
		Max: highest, Default: 2, Decimals: 1, When: switchesOnOff, Help: "On/off control acts this far short of the setpoint."},
	OnOffRelease: {Name: "control.release", Label: "On/off release", Menu: "Control", Access: Setting,
		Choices: []string{"symmetric", "asymmetric", "early"},
		Help:    "It lets go as far past the setpoint, at it, or a fifth of the hysteresis short of it."},
	Action: {Name: "control.action", Label: "Output", Menu: "Control", Access: Setting, Choices: []string{"raises", "lowers"},
		Help: "What the heat output does to the process value."},

	Outputs: {Name: "output.style", Label: "Outputs", Menu: "Output", Access: Setting,
		Choices: []string{"single", "dual", "complement", "valve"},
		Help:    "Heat alone; heat and cool; cool as heat's opposite; or a motor that heat opens and cool closes."},
	CycleTime: {Name: "output.cycle", Label: "Cycle time", Menu: "Output", Access: Setting, Unit: Seconds,
		Min: 0.5, Max: 600, Default: 2, Decimals: 1,
		Help: "The period of the heat output, or a valve's travel time. 2 s suits an SSR; give a mechanical relay 20 s, and least times of 1 s."},
	MinOnTime: {Name: "output.min_on", Label: "Least on time", Menu: "Output", Access: Setting, Unit: Seconds,
		Max: 600, Decimals: 1, Help: "A contact stays on this long, unless control stops or the sensor fails."},
	MinOffTime: {Name: "output.min_off", Label: "Least off time", Menu: "Output", Access: Setting, Unit: Seconds,
		Max: 600, Decimals: 1, Help: "The heat contact stays off this long."},
	OutputHigh: {Name: "output.high", Label: "Most output", Menu: "Output", Access: Setting, Unit: Percent,
		Min: -100, Max: 100, Default: 100, Decimals: 1, Help: "The output's upper limit, in manual too."},
	OutputLow: {Name: "output.low", Label: "Least output", Menu: "Output", Access: Setting, Unit: Percent,
		Min: -100, Max: 100, Default: -100, Decimals: 1, Help: "Its lower limit. Below 0 is cooling, which needs dual outputs."},
	SoftStartTime: {Name: "soft_start.time", Label: "Soft start for", Menu: "Output", Access: Setting, Unit: Minutes,
		Max: 100 * hourS, Help: "How long the output is limited after control comes on. 0 is never."},
	SoftStartPower: {Name: "soft_start.power", Label: "Soft start power", Menu: "Output", Access: Setting, Unit: Percent,
		Min: -100, Max: 100, Default: 30, Decimals: 1, When: isOn(SoftStartTime), Help: "That limit. Below 0 it limits cooling."},
	SoftStartUntil: {Name: "soft_start.until", Label: "Soft start until", Menu: "Output", Access: Setting, Unit: Process,
		Min: lowest, Max: highest, Default: 100, Decimals: 1, When: isOn(SoftStartTime), Help: "It ends early at this process value."},
	BreakAction: {Name: "break.action", Label: "On sensor break", Menu: "Output", Access: Setting,
		Choices: []string{"off", "hold", "fixed"}, Help: "The output during a sensor fault."},
	BreakOutput: {Name: "break.output", Label: "Output on break", Menu: "Output", Access: Setting, Unit: Percent,
		Min: -100, Max: 100, Decimals: 1, When: func(v *Values) bool { return v[BreakAction] == BreakFixed }, Help: "The fixed one."},
	BreakJump: {Name: "break.jump_mv", Label: "Hold on mV jump", Menu: "Output", Access: Setting, Max: 2000,
		When: func(v *Values) bool { return v[BreakAction] == BreakHold },
		Help: "With `hold`, a probe that jumps this far between samples freezes control for a few seconds. 0 is never."},
	BreakDownscale: {Name: "break.downscale", Label: "Break reads low", Menu: "Output", Access: Setting, Choices: offOn,
		Help: "Alarms take a broken sensor as very low. Off takes it as very high."},
	BreakAlarms: {Name: "break.alarms", Label: "Break alarms all", Menu: "Output", Access: Setting, Choices: offOn,
		Help: "On has a sensor fault set off every alarm on the process value, high or low."},
	BreakHoldsValue: {Name: "break.holds_value", Label: "Hold value too", Menu: "Output", Access: Setting, Choices: offOn,
		When: func(v *Values) bool { return v[BreakAction] == BreakHold },
		Help: "With `hold`, alarms and analog outputs go on with the last good value of a broken sensor."},
	GasAtLimit: {Name: "break.gas_at_limit", Label: "Gas off scale", Menu: "Output", Access: Setting, Choices: offOn,
		When: sourceIs(SourceDewPoint, SourceCarbon, SourceOxygen),
		Help: "On goes on controlling when good inputs give a gas value beyond its range. Off takes that as a break."},
	AlarmsBeyond: {Name: "output.alarms_beyond", Label: "Alarms beyond", Menu: "Output", Access: Setting, Choices: offOn,
		Help: "On has alarms act only beyond their limits. Off has them act at a limit too."},
	LoopBreakTime: {Name: "loop_break.time", Label: "Loop break time", Menu: "Output", Access: Setting, Unit: Seconds,
		Max: 9999, Help: "The loop is broken when the output is at a limit this long without progress. 0 is never."},
	LoopBreakGain: {Name: "loop_break.progress", Label: "Loop progress", Menu: "Output", Access: Setting, Unit: ProcessSpan,
		Max: 999, Default: 2, Decimals: 1, When: isOn(LoopBreakTime), Help: "The movement that counts as progress."},
	LoopBreakSide: {Name: "loop_break.side", Label: "Loop break on", Menu: "Output", Access: Setting,
		Choices: []string{"both", "heat", "cool"}, When: isOn(LoopBreakTime), Help: "The outputs that are watched."},
	LoopBreakLatch: {Name: "loop_break.latch", Label: "Loop break latch", Menu: "Output", Access: Setting, Choices: offOn,
		When: isOn(LoopBreakTime), Help: "A broken loop is reported until control is turned off."},
	OffRestsAll: {Name: "output.off_rests_all", Label: "Off rests all", Menu: "Output", Access: Setting, Choices: offOn,
		Help: "Turning control off also drops the relays and analog outputs. A fault or the end of a firing does not."},

	CoolBand: {Name: "cool.band", Label: "Cool band", Menu: "Cooling", Access: Setting, Unit: ProcessSpan,
		Max: highest, Default: 15, Decimals: 1, When: isDual, Help: "The cool output's band. 0 is on/off control."},
	CoolSameBand: {Name: "cool.same_band", Label: "Use heat's band", Menu: "Cooling", Access: Setting, Choices: offOn,
		When: isDual, Help: "On uses `control.band` in its place, so that autotune sets both."},
	CoolCoefficient: {Name: "cool.coefficient", Label: "Cool coefficient", Menu: "Cooling", Access: Setting,
		Min: 0.1, Max: 10, Default: 1, Decimals: 1, When: isDual, Help: "How much stronger the heater is than the cooler."},
	Overlap: {Name: "cool.overlap", Label: "Overlap", Menu: "Cooling", Access: Setting, Unit: ProcessSpan,
		Min: lowest, Max: highest, Decimals: 1, When: isDual, Help: "The zone in which both outputs act. Negative is a deadband."},
	CoolIndependent: {Name: "cool.independent", Label: "Cool's own PID", Menu: "Cooling", Access: Setting, Choices: offOn,
		When: isDual, Help: "Off shares heat's integral and derivative."},
	CoolSameWay: {Name: "cool.same_way", Label: "Second stage", Menu: "Cooling", Access: Setting, Choices: offOn,
		When: coolsIndependently, Help: "On has an independent cool output work with heat, not against it."},
	ManualHeat: {Name: "manual.heat", Label: "Heat by hand", Menu: "Cooling", Access: Command, Unit: Percent, Max: 100, Decimals: 1,
		When: bothByHand, Help: "In manual mode, sets the heat output and leaves cool as it is."},
	ManualCool: {Name: "manual.cool", Label: "Cool by hand", Menu: "Cooling", Access: Command, Unit: Percent, Max: 100, Decimals: 1,
		When: bothByHand, Help: "The same for the cool output."},
	CoolIntegral: {Name: "cool.integral", Label: "Cool integral", Menu: "Cooling", Access: Setting, Unit: Seconds,
		Max: 9999, Default: 300, When: coolsIndependently, Help: "0 is off."},
	CoolDerivative: {Name: "cool.derivative", Label: "Cool derivative", Menu: "Cooling", Access: Setting, Unit: Seconds,
		Max: 9999, When: coolsIndependently, Help: "0 is off."},
	CoolOffset: {Name: "cool.offset", Label: "Cool setpoint +", Menu: "Cooling", Access: Setting, Unit: ProcessSpan,
		Min: lowest, Max: highest, Decimals: 1, When: isDual, Help: "Moves the setpoint of an independent or on/off cool output."},
	CoolHysteresis: {Name: "cool.hysteresis", Label: "Cool hysteresis", Menu: "Cooling", Access: Setting, Unit: ProcessSpan,
		Max: highest, Default: 2, Decimals: 1, When: isDual, Help: "For on/off control."},
	CoolCycle: {Name: "cool.cycle", Label: "Cool cycle time", Menu: "Cooling", Access: Setting, Unit: Seconds,
		Min: 0.5, Max: 600, Default: 20, Decimals: 1, When: isDual, Help: "The period of the cool output."},
	CompressorDelay: {Name: "cool.min_off", Label: "Compressor delay", Menu: "Cooling", Access: Setting, Unit: Seconds,
		Max: 9999, When: isDual, Help: "The cool contact stays off this long, after a power cut too."},
}
