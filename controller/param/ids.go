package param

// The parameters. Each is described where it is declared, in declared.go or beside its group.
const (
	PV ID = iota
	WorkingSetpoint
	Output
	Mode
	Firing
	Held
	Stop
	Acknowledge
	Status
	Segment
	Segments
	TimeLeft
	FiringTime
	Peak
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

	ProcessSource
	DisplayScale
	DisplayDecimals
	ProcessFactor
	HydrogenPct
	MonoxidePct
	DewMethod
	OxygenExponent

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

	FactoryReset

	firstInput
	firstAlarm  = firstInput + Inputs*ID(inputFields)
	firstAnalog = firstAlarm + Alarms*ID(alarmFields)
	firstEvent  = firstAnalog + Analogs*ID(analogFields)
	// Count is the number of parameters.
	Count = firstEvent + Events*ID(eventFields)
)
