package param

// Start is a choice of StartFrom.
type Start int

// Where a firing's setpoint starts.
const (
	StartFromProcess Start = iota // joins the opening climb
	StartFromSchedule
	RampFromProcess
	RampFromSetpoint
)

// HoldbackMode is a choice of HoldbackWhen.
type HoldbackMode int

// When holdback waits.
const (
	HoldBehind HoldbackMode = iota
	HoldBothWays
	HoldSoak
	HoldSoakManually
	HoldSegmentEnd
	HoldNever
)

// Ending is a choice of EndAction and AbortAction.
type Ending int

// What follows a firing.
const (
	EndOff Ending = iota
	EndAtSetpoint
	EndHolding
)

// Recovery is a choice of Resume.
type Recovery int

// What a firing does after a power cut.
const (
	ResumeContinue Recovery = iota
	ResumeRampBack
	ResumeRestart
	ResumeAbort
)

const maxSegmentS = 1000 * hourS

// firing is the running profile, and how profiles are run.
var firing = Table{
	Firing: {Name: "firing", Label: "Firing", Access: Command, Choices: offOn,
		Help: "On starts the profile `profile.number`. Off stops a firing, and does nothing outside one."},
	Held: {Name: "held", Label: "Held", Access: Command, Choices: offOn,
		Help: "On stops the firing's clock and keeps its setpoint. Off resumes."},
	Segment:  {Name: "segment", Label: "Segment", Help: "The running segment from 1, or 0."},
	Segments: {Name: "segments", Label: "Segments", Help: "How many segments the firing has, or 0."},
	FiringTime: {Name: "firing_time", Label: "Firing time", Unit: Clock,
		Help: "How long this firing, or the last, has run. Power cuts are not counted."},
	Peak: {Name: "peak", Label: "Peak", Unit: Process, Decimals: 1,
		Help: "The highest temperature of this firing, or the last."},
	ProfileNumber: {Name: "profile.number", Label: "Profile", Access: Setting, Min: 1, Max: 99, Default: 1,
		Help: "The stored profile that the next firing uses."},
	TimeLeft: {Name: "time_left", Label: "Time left", Unit: Clock,
		Help: "The rest of the firing, at the pace that the kiln has shown it can keep. What is endless is left out."},
	Outcome: {Name: "outcome", Label: "Outcome", Choices: []string{"none", "completed", "stopped", "fault"},
		Help: "How the last firing ended."},
	EventOutputs: {Name: "events", Label: "Events", Help: "The running segment's event outputs: bit 0 is event 1."},

	SegmentTarget: {Name: "segment.target", Label: "Segment's target", Menu: "This firing", Access: Command, Unit: Process,
		Min: lowest, Max: highest, Decimals: 1, When: isOn(Firing), Help: "Where the running segment goes. A change lasts for this pass."},
	SegmentLeft: {Name: "segment.left", Label: "Ramp/soak left", Menu: "This firing", Access: Command, Unit: Minutes,
		Max: maxSegmentS, When: isOn(Firing), Help: "The time left of its ramp or, after that, of its soak."},
	AddTime: {Name: "segment.add", Label: "Add to soak", Menu: "This firing", Access: Command, Unit: Minutes,
		Max: 10 * hourS, When: isOn(Firing), Help: "Adds to its soak. It always reads 0."},
	Skip: {Name: "segment.skip", Label: "Skip segment", Menu: "This firing", Access: Command, Choices: offOn,
		When: isOn(Firing), Help: "On ends the segment, or the delay before the first."},
	CyclesLeft: {Name: "cycles_left", Label: "Cycles left", Menu: "This firing", Access: Command, Min: -1, Max: 9999,
		When: isOn(Firing), Help: "How many more times the profile runs; -1 is for ever."},
	Restart: {Name: "restart", Label: "Start afresh", Menu: "This firing", Access: Command, Choices: offOn, When: isOn(Firing),
		Help: "On starts the profile `profile.number` in place of any firing. It always reads off."},
	ManualEvents: {Name: "manual.events", Label: "Events by hand", Menu: "This firing", Access: Command, Min: -1, Max: 255, Default: -1,
		When: func(v *Values) bool { return v.Bool(Firing) && isManual(v) },
		Help: "Stands in for the segment's events until manual mode ends. -1 leaves them to the profile."},
	StartSegment: {Name: "start.segment", Label: "Start at segment", Menu: "This firing", Access: Command,
		Min: 1, Max: 999, Default: 1, When: isOff(Firing), Help: "For the next start only."},
	StartDelay: {Name: "start.delay", Label: "Start after", Menu: "This firing", Access: Command, Unit: Minutes,
		Max: 100 * hourS, When: isOff(Firing), Help: "For the next start only, beside the profile's own delay."},
	DelayLeft: {Name: "start.delay_left", Label: "Delay left", Unit: Clock, Help: "What remains of a delayed start, held or not."},

	Holdback: {Name: "profile.holdback", Label: "Holdback", Menu: "Firings", Access: Setting, Unit: ProcessSpan,
		Max: highest, Default: 10, Decimals: 1,
		Help: "The firing's clock waits while the kiln is out by more than this. 0 turns it off."},
	HoldbackWhen: {Name: "profile.holdback_when", Label: "Holdback when", Menu: "Firings", Access: Setting,
		Choices: []string{"behind", "both-ways", "soak", "soak-manual", "segment-end", "never"}, Help: "Where holdback applies."},
	Arrival: {Name: "profile.arrival", Label: "Arrival within", Menu: "Firings", Access: Setting, Unit: ProcessSpan,
		Max: 999, Default: 3, Decimals: 1, Help: "How near a full-rate ramp must come to its target."},
	StartFrom: {Name: "profile.start_from", Label: "Start from", Menu: "Firings", Access: Setting,
		Choices: []string{"process", "schedule", "process-ramp", "setpoint-ramp"}, Help: "Where the setpoint starts."},
	DelayControl: {Name: "profile.delay_control", Label: "Control in delay", Menu: "Firings", Access: Setting, Choices: offOn,
		Help: "Hold the stored setpoint during a delayed start. Off keeps the heat off."},
	ManualRuns: {Name: "profile.manual_runs", Label: "Runs in manual", Menu: "Firings", Access: Setting, Choices: offOn,
		Help: "On lets a firing start, and its clock run, in manual mode."},
	EndAction: {Name: "profile.end", Label: "At the end", Menu: "Firings", Access: Setting,
		Choices: []string{"off", "setpoint", "hold"},
		Help:    "Turn off, return to the stored setpoint, or make the last target the stored setpoint."},
	AbortAction: {Name: "profile.abort", Label: "When stopped", Menu: "Firings", Access: Setting,
		Choices: []string{"off", "setpoint"}, Help: "The same, after `firing` is turned off."},
	Resume: {Name: "profile.resume", Label: "After power cut", Menu: "Firings", Access: Setting,
		Choices: []string{"continue", "ramp-back", "restart", "abort"}, Help: "What an interrupted firing does."},
	Standing: {Name: "profile.standing", Label: "Always follow", Menu: "Firings", Access: Setting, Choices: offOn,
		Help: "Automatic control starts the stored profile by itself, and takes up changes to it at once."},
	ResumeDrop: {Name: "profile.resume_drop", Label: "Most drop in cut", Menu: "Firings", Access: Setting, Unit: ProcessSpan,
		Max: highest, Decimals: 1, Help: "A firing that cooled by more than this in a power cut ends as a fault. 0 is no limit."},
}
