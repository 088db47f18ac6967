package param

// The parameters. Each is described where it is declared, in declared.go.
const (
	PV ID = iota
	WorkingSetpoint
	Output
	Mode
	Firing
	Held
	Acknowledge
	Status
	Segment
	Segments
	TimeLeft
	FiringTime
	Peak
	ColdJunction
	SensorFault
	Fault
	Contactor
	StorageAlarm

	Setpoint
	HeatBand
	IntegralTime
	DerivativeTime
	CycleTime

	ProfileNumber
	Holdback
	StartFrom

	DisplayScale
	IgnoreShort

	SetpointLow
	SetpointHigh
	GuardOn
	OverMargin
	PeakMargin
	LongestWait
	SensorLatch
	SensorGrace

	HostAddress
	HostBaud
	HostParity
	HostStopBits
	HostReplyDelay
	HostWrites

	firstAlarm
	// Count is the number of parameters.
	Count = firstAlarm + Alarms*ID(alarmFields)
)

// Alarms is how many process alarms an instrument has.
const Alarms = 3

// AlarmField is a parameter that each alarm has one of.
type AlarmField int

// Each alarm's parameters.
const (
	AlarmType AlarmField = iota
	AlarmLimit
	AlarmHysteresis
	AlarmActive
	alarmFields
)

// Of returns the field of alarm n, counted from 1.
func (f AlarmField) Of(n int) ID { return firstAlarm + ID((n-1)*int(alarmFields)+int(f)) }
