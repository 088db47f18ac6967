package param

// The parameters, in the order of the menus. Each is described where it is declared.
const (
	PV ID = iota
	WorkingSetpoint
	Output
	HeatOutput
	CoolOutput
	Mode
	Stop
	Acknowledge
	Status
	SensorFault
	Fault
	Contactor
	StorageAlarm
	PowerFailed
	LoopBroken

	Firing
	Held
	Segment
	Segments
	FiringTime
	Peak
	ProfileNumber
	TimeLeft
	Outcome
	EventOutputs
	SegmentTarget
	SegmentLeft
	AddTime
	Skip
	CyclesLeft
	StartSegment
	StartDelay
	Holdback
	HoldbackWhen
	Arrival
	StartFrom
	DelayControl
	EndAction
	AbortAction
	Resume
	ResumeDrop

	Setpoint
	Setpoint2
	Setpoint3
	Setpoint4
	SetpointSelect
	Remote
	RemoteSetpoint

	HeatBand
	IntegralTime
	DerivativeTime
	ManualReset
	OnOff
	Hysteresis
	OnOffRelease
	Action
	Outputs
	CycleTime
	MinOnTime
	MinOffTime
	OutputHigh
	OutputLow
	SoftStartTime
	SoftStartPower
	SoftStartUntil
	BreakAction
	BreakOutput
	BreakDownscale
	LoopBreakTime
	LoopBreakGain
	CoolBand
	CoolCoefficient
	Overlap
	CoolIndependent
	CoolIntegral
	CoolDerivative
	CoolOffset
	CoolHysteresis
	CoolCycle
	CompressorDelay

	Tune
	TuneResult
	TuneProgress
	TuneRise
	TuneGap
	Predictive
	ModelRise
	ModelLag1
	ModelLag2
	ModelLoss
	ModelNoise

	MaxPV
	MinPV
	MaxFault
	MinFault
	ResetMax
	ResetMin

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
	GuardLag
	StallTime
	Overrun
	CabinetLimit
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
	firstRelay  = firstAlarm + Alarms*ID(alarmFields)
	firstAnalog = firstRelay + Relays*ID(relayFields)
	firstSwitch = firstAnalog + Analogs*ID(analogFields)
	// Count is the number of parameters.
	Count = firstSwitch + Switches*ID(switchFields)
)
