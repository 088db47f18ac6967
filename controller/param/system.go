package param

import "slices"

// The widest span of any sensor. The fitted sensor's own range is checked when it is used.
const coldestC, hottestC = -270, 2320

// The limits of a value that may or may not be a temperature.
const lowest, highest = -9999, 9999

const unbounded = 99999

const hourS = 3600

// system is the process value, the guard and the serial line.
var system = Table{
	ProcessSource: {Name: "process.source", Label: "Process source", Menu: "Process", Access: Setting, Choices: sources,
		Help: "What is controlled. The three gases take the probe's temperature from input A and its mV from input B. " +
			"The linear ones take an input's bare millivolts, scaled by its `linear_slope` and `linear_offset`."},
	Controls: {Name: "process.control", Label: "Controls", Menu: "Process", Access: Setting, Choices: offOn, Default: On,
		Help: "Off makes a monitor, whose control outputs never come on."},
	DisplayScale: {Name: "display.scale", Label: "Degrees", Menu: "Process", Access: Setting, Choices: scales,
		Help: "The scale that the panel shows. Stored temperatures keep their meaning."},
	DisplayDecimals: {Name: "display.decimals", Label: "Decimals", Menu: "Process", Access: Setting, Max: 3, Default: 1,
		Help: "The decimals of a value that is no temperature."},
	RangeLow: {Name: "process.range_low", Label: "Range low", Menu: "Process", Access: Setting, Unit: Process,
		Min: lowest, Max: highest, Decimals: 1, Help: "A process value below this is under-range, a sensor fault."},
	RangeHigh: {Name: "process.range_high", Label: "Range high", Menu: "Process", Access: Setting, Unit: Process,
		Min: lowest, Max: highest, Decimals: 1, Help: "One above this is over-range. Neither applies unless this is the greater."},
	Resolution: {Name: "process.resolution", Label: "Resolution", Menu: "Process", Access: Setting, Unit: ProcessSpan,
		Max: 100, Decimals: 3, Help: "The process value is rounded to a multiple of this. 0 is no rounding."},
	ProcessFactor: {Name: "gas.process_factor", Label: "Process factor", Menu: "Process", Access: Setting,
		Max: 4095, Default: 150, When: sourceIs(SourceDewPoint, SourceCarbon),
		Help: "Trims Marathon's dew point and carbon to an analyser or to shim stock."},
	HydrogenPct: {Name: "gas.hydrogen", Label: "Hydrogen", Menu: "Process", Access: Setting, Unit: Percent,
		Max: 100, Default: 40, Decimals: 1, When: sourceIs(SourceDewPoint), Help: "The gas's share of H2. 0 is no compensation."},
	MonoxidePct: {Name: "gas.monoxide", Label: "Carbon monoxide", Menu: "Process", Access: Setting, Unit: Percent,
		Max: 100, Default: 20, Decimals: 1, When: sourceIs(SourceCarbon), Help: "The gas's share of CO. 0 is no compensation."},
	DewMethod: {Name: "gas.dew_method", Label: "Dew point by", Menu: "Process", Access: Setting,
		Choices: []string{"marathon", "first-principles"}, When: sourceIs(SourceDewPoint),
		Help: "Marathon's equation keeps an old plant's setpoints and process factor valid."},
	OxygenExponent: {Name: "gas.oxygen_exponent", Label: "Oxygen exponent", Menu: "Process", Access: Setting,
		Max: 31, Default: 2, When: sourceIs(SourceOxygen),
		Help: "Oxygen is shown in parts per ten to this power: 2 is percent, and 6 is ppm."},

	SetpointLow: {Name: "setpoint.low", Label: "Lowest setpoint", Menu: "Safety", Access: Setting, Unit: Process,
		Min: lowest, Max: highest, Help: "No setpoint or profile may go below this."},
	SetpointHigh: {Name: "setpoint.high", Label: "Highest setpoint", Menu: "Safety", Access: Setting, Unit: Process,
		Min: lowest, Max: highest, Default: 1320, Help: "The kiln's limit. No setpoint or profile may go above it."},
	GuardOn: {Name: "guard.on", Label: "Guard", Menu: "Safety", Access: Setting, Choices: offOn,
		Help: "Latch a fault when the process is too hot, or does not answer the output as it should."},
	OverMargin: {Name: "guard.over_margin", Label: "Overheat margin", Menu: "Safety", Access: Setting,
		Unit: ProcessSpan, Min: 1, Max: 200, Default: 20,
		Help: "Over-temperature is this far above `setpoint.high`."},
	PeakMargin: {Name: "guard.peak_margin", Label: "Peak margin", Menu: "Safety", Access: Setting,
		Unit: ProcessSpan, Max: 500, Default: 15,
		Help: "A firing that peaks further than this below its profile ends as a fault, guard on or off. 0 is no check."},
	PeakLatch: {Name: "guard.peak_latch", Label: "Peak latch", Menu: "Safety", Access: Setting, Choices: offOn, Default: On,
		When: isOn(PeakMargin), Help: "Off, with the guard off too, only records that outcome: nothing latches, and `profile.end` applies."},
	GuardLag: {Name: "guard.lag", Label: "Slowest lag", Menu: "Safety", Access: Setting, Unit: Seconds,
		Min: 30, Max: 3600, Default: 120, Help: "The guard's patience. Raise it for a kiln whose elements or sensor lag by more."},
	StallTime: {Name: "guard.stall_time", Label: "Stall time", Menu: "Safety", Access: Setting, Unit: Minutes,
		Min: 300, Max: 99 * hourS, Default: hourS / 2, Help: "A kiln that strains this long to gain 5 °C has stalled."},
	Overrun: {Name: "guard.overrun", Label: "Most lateness", Menu: "Safety", Access: Setting, Unit: Hours,
		Min: hourS / 10, Max: 999 * hourS, Default: 24 * hourS, Decimals: 1, Help: "The most that a firing may wait for the kiln in all."},
	CabinetLimit: {Name: "guard.cabinet", Label: "Cabinet limit", Menu: "Safety", Access: Setting, Unit: Temperature,
		Min: 30, Max: 125, Default: 70, Help: "The hottest that the cold junction may be."},
	SensorLatch: {Name: "guard.sensor_latch", Label: "Sensor latch", Menu: "Safety", Access: Setting, Choices: offOn,
		Help: "Latch a fault when the sensor stays faulty past its grace time."},
	SensorGrace: {Name: "guard.sensor_grace", Label: "Sensor grace", Menu: "Safety", Access: Setting, Unit: Seconds,
		Max: 3600, Default: 60, Help: "How long a firing waits for a faulty sensor to come back."},

	HostProtocol: {Name: "host.protocol", Label: "Protocol", Access: Setting, Choices: []string{"modbus", "mmi", "omega", "udi-ascii"},
		Help: "What it speaks on the serial line, of those that its model has."},
	HostAddress: {Name: "host.address", Label: "Bus address", Menu: "Host", Access: Setting,
		Min: 1, Max: 247, Default: 1, Help: "The address on the serial line."},
	HostBaud: {Name: "host.baud", Label: "Baud rate", Menu: "Host", Access: Setting, Choices: bauds, Default: 6,
		Help: "The line's speed."},
	HostParity: {Name: "host.parity", Label: "Parity", Menu: "Host", Access: Setting, Choices: parities,
		Default: float64(ParityEven), Help: "The line's parity."},
	HostDataBits: {Name: "host.data_bits", Label: "Data bits", Access: Setting, Min: 7, Max: 8, Default: 8,
		Help: "For the text protocols. Modbus always has 8."},
	HostStopBits: {Name: "host.stop_bits", Label: "Stop bits", Menu: "Host", Access: Setting,
		Min: 1, Max: 2, Default: 1, Help: "The line's stop bits."},
	HostReplyDelay: {Name: "host.reply_delay", Label: "Reply delay", Menu: "Host", Access: Setting, Unit: Milliseconds,
		Max: 0.5, Help: "The least silence before a reply, for a master that is slow to turn the line round."},
	HostWrites: {Name: "host.writes", Label: "Host may write", Menu: "Host", Access: Setting, Choices: offOn, Opens: Raised,
		Help: "Off makes the serial line read-only."},
	HostTimeout: {Name: "host.timeout", Label: "Host timeout", Menu: "Host", Access: Setting, Unit: Seconds, Max: 9999,
		Help: "While control is on, the master counts as silent after this long without a request. 0 is never."},
	HostFallback: {Name: "host.fallback", Label: "If host silent", Menu: "Host", Access: Setting, When: isOn(HostTimeout),
		Choices: []string{"alarm", "local", "hold", "off"},
		Help:    "Beside the alarm: use the stored setpoint in place of the host's, or hold a firing, until it is back; or latch a fault."},
	HostSilent: {Name: "host.silent", Label: "Host silent", Choices: offOn, Help: "On while it is."},
	NetworkStart: {Name: "network.start", Label: "Network start", Menu: "System", Access: Setting, Choices: offOn, Opens: Raised,
		Help: "Let the page and the API turn the heat on. They cannot turn this on themselves."},
	HeaterKW: {Name: "energy.heater_kw", Label: "Heater kW", Menu: "System", Access: Setting, Max: 9999, Decimals: 2,
		Help: "The heater's power, from its rating plate, for a firing's energy. 0 is unknown."},
	EnergyPrice: {Name: "energy.price", Label: "Price of a kWh", Menu: "System", Access: Setting, Max: 99999, Decimals: 3,
		Help: "In your own currency."},
	FactoryReset: {Name: "factory_reset", Label: "Factory reset", Menu: "System", Access: Command, Choices: offOn,
		Help: "On, while control is off, puts every setting back. Calibration and profiles stay. It always reads off."},
}

func sourceIs(choices ...Source) func(*Values) bool {
	return func(v *Values) bool { return slices.Contains(choices, Source(v.Int(ProcessSource))) }
}

func isOn(id ID) func(*Values) bool { return func(v *Values) bool { return v.Bool(id) } }

func isOff(id ID) func(*Values) bool { return func(v *Values) bool { return !v.Bool(id) } }
