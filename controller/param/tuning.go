package param

import "quarterdin/controller/tune"

// The choices of TuneWhen.
const (
	TuneOnRequest = iota
	TuneEveryStart
	TuneNextStart
	TuneOnSetpoint
)

// tuning is autotune, and the model that it finds.
var tuning = Table{
	Tune: {Name: "tune.run", Label: "Autotune", Menu: "Tuning", Access: Command, Choices: offOn,
		Help: "On starts the experiment, and off abandons it."},
	TuneResult: {Name: "tune.result", Label: "Last result", Menu: "Tuning", Choices: tune.ResultNames(),
		Help: "How the experiment stands or ended."},
	TuneProgress: {Name: "tune.progress", Label: "Tuning", Unit: Percent, Help: "Roughly how much of it is done."},
	TuneRise: {Name: "tune.rise", Label: "Tune over", Menu: "Tuning", Access: Setting, Unit: ProcessSpan,
		Max: 999, Default: 40, Decimals: 1, Help: "The rise at which the experiment cuts the heat. 0 is half way to the setpoint."},
	TuneGap: {Name: "tune.gap", Label: "Least gap to SP", Menu: "Tuning", Access: Setting, Unit: ProcessSpan,
		Max: highest, Default: 20, Decimals: 1, When: isOff(TuneRise), Help: "Tuning half way needs the setpoint to be this far off."},
	TuneGapPct: {Name: "tune.gap_share", Label: "Least gap, share", Menu: "Tuning", Access: Setting, Unit: Percent,
		Max: 100, Decimals: 1, When: isOff(TuneRise), Help: "And this share of the setpoint, on the scale that the panel shows."},
	TuneSoftGapPct: {Name: "tune.soft_gap_share", Label: "After soft start", Menu: "Tuning", Access: Setting, Unit: Percent,
		Max: 100, Decimals: 1, When: isOff(TuneRise), Help: "That share, when `tune.when` starts it and a soft start is set."},
	TunePatience: {Name: "tune.patience", Label: "Heat for at most", Menu: "Tuning", Access: Setting, Unit: Minutes,
		Min: 60, Max: 10 * hourS, Default: hourS, Help: "How long the experiment waits for its rise."},
	TuneWhen: {Name: "tune.when", Label: "Tune by itself", Menu: "Tuning", Access: Setting,
		Choices: []string{"never", "every-start", "next-start", "setpoint"},
		Help:    "At every power-up; at power-up until it has succeeded; or at a new setpoint and the end of a soft start."},
	TuneTry: {Name: "tune.try", Label: "Try autotune", Access: Command, Choices: offOn,
		Help: "On starts it as `tune.when` would: a process too near its setpoint is a result, not a refusal."},
	TuneDismiss: {Name: "tune.dismiss", Label: "Clear result", Access: Command, Choices: offOn, Help: "On forgets `tune.result`."},
	Predictive: {Name: "tune.predictive", Label: "Look ahead", Menu: "Tuning", Access: Setting, Choices: offOn,
		Help: "Once there is a model, control by looking ahead with it. Off is plain PID."},
	ModelRise: {Name: "model.rise", Label: "Rise a minute", Menu: "Tuning", Access: Setting, Unit: ProcessSpan,
		Max: highest, Decimals: 1, Help: "The model's rise in a minute at full power, with no loss. 0 is no model."},
	ModelLag1: {Name: "model.lag1", Label: "First lag", Menu: "Tuning", Access: Setting, Unit: Seconds,
		Min: 0.5, Max: 1800, Default: 45, Decimals: 1, When: isOn(ModelRise), Help: "The longer of its lags."},
	ModelLag2: {Name: "model.lag2", Label: "Second lag", Menu: "Tuning", Access: Setting, Unit: Seconds,
		Min: 0.5, Max: 1800, Default: 30, Decimals: 1, When: isOn(ModelRise), Help: "The shorter."},
	ModelLoss: {Name: "model.loss", Label: "Loss an hour", Menu: "Tuning", Access: Setting, Max: 9999, Decimals: 3,
		When: isOn(ModelRise), Help: "Its cooling in degrees an hour, for each degree above the room."},
	ModelNoise: {Name: "model.noise", Label: "Sensor noise", Menu: "Tuning", Access: Setting, Unit: ProcessSpan,
		Max: 999, Decimals: 2, When: isOn(ModelRise), Help: "The deviation of a reading."},
}
