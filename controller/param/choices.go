package param

// Registers carry these numbers, so a new choice goes at the end of its list.

// The values of an off/on parameter.
const (
	Off = 0
	On  = 1
)

var offOn = []string{"off", "on"}

// ControlMode is a choice of Mode.
type ControlMode int

// The control modes.
const (
	ModeOff ControlMode = iota
	ModeAuto
	ModeManual
)

var controlModes = []string{"off", "auto", "manual"}

// Activity is a value of Status: what the instrument is doing, or how its last firing ended.
type Activity int

// The activities.
const (
	Idle Activity = iota
	AtSetpoint
	ByHand
	Ramping
	Soaking
	HeldBack
	Paused
	AwaitingSensor
	Completed
	Stopped
	Faulted
	Interlocked
	Delayed
	Tuning
)

var activities = []string{
	"idle", "auto", "manual", "ramp", "soak", "holdback", "held", "no-sensor", "completed", "stopped", "fault",
	"interlock", "delay", "tuning",
}

func (a Activity) String() string { return activities[a] }

// Scale is a temperature scale, and a choice of DisplayScale.
type Scale int

// The temperature scales.
const (
	Celsius Scale = iota
	Fahrenheit
)

var scales = []string{"C", "F"}

// Source is a choice of ProcessSource. The gases take their temperature from input A and their probe from input B.
type Source int

// What the process value can be.
const (
	SourceInputA Source = iota
	SourceInputB
	SourceDewPoint
	SourceCarbon
	SourceOxygen
	SourceLinearA
	SourceLinearB
)

// IsGas reports whether the source is computed from a zirconia probe.
func (s Source) IsGas() bool { return s >= SourceDewPoint && s <= SourceOxygen }

// Input is the one input that a source other than a gas comes from.
func (s Source) Input() int {
	if s == SourceInputB || s == SourceLinearB {
		return B
	}
	return A
}

var sources = []string{"input-a", "input-b", "dew-point", "carbon", "oxygen", "linear-a", "linear-b"}

// Protocol is a choice of HostProtocol.
type Protocol int

// The protocols.
const (
	Modbus Protocol = iota
	MMI
	Omega
	UDIASCII
)

// Fallback is a choice of HostFallback.
type Fallback int

// What a silent master leads to.
const (
	FallBackAlarm Fallback = iota
	FallBackLocal
	FallBackHold
	FallBackOff
)

// Parity is a choice of HostParity.
type Parity int

// The parities.
const (
	ParityNone Parity = iota
	ParityEven
	ParityOdd
)

var parities = []string{"none", "even", "odd"}

var bauds = []string{"300", "600", "1200", "2400", "4800", "9600", "19200", "38400", "57600", "115200", "76800"}
