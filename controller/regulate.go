package controller

import (
	"time"

	"quarterdin/controller/internal/loop"
	"quarterdin/controller/internal/output"
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
	"quarterdin/controller/tune"
)

// regulator is the part of an engine that decides the output.
type regulator struct {
	demand loop.Demand
	// manual is not stored: manual control comes back from a power cut at 0 %.
	manual        loop.Demand
	softStartLeft time.Duration

	loop       loop.Loop
	predictor  tune.Predictor
	predicting bool
	planning   output.Rhythm

	experiment   tune.Experiment
	afterTuning  param.ControlMode
	tuneDue      bool
	softStarting bool // as of the last scan

	stage output.Stage
}

// plainSetpoint is the setpoint outside a firing.
func (e *Engine) plainSetpoint() float64 {
	switch remote := e.v.Int(param.Remote); {
	case remote == param.RemoteHost && !e.fallsBack(param.FallBackLocal):
		return e.v[param.RemoteSetpoint]
	case remote == param.RemoteInputB && e.readings[1].Fault == sensor.OK:
		return e.readings[1].Value
	default:
		return e.v[e.v.SelectedSetpoint()]
	}
}

func (e *Engine) following() bool { return e.state.Profile != nil && e.state.DelayLeft == 0 }

// workingSetpoint obeys the limits wherever it comes from, and however late they were changed.
func (e *Engine) workingSetpoint() float64 {
	if e.following() {
		return min(e.run.SetpointC, e.v[param.SetpointHigh])
	}
	return min(max(e.plainSetpoint(), e.v[param.SetpointLow]), e.v[param.SetpointHigh])
}

// sign is 1 where the heat output raises the process value, and -1 where it lowers it.
func (e *Engine) sign() float64 { return 1 - 2*e.v[param.Action] }

func (e *Engine) style() param.OutputStyle { return param.OutputStyle(e.v.Int(param.Outputs)) }

// limits is where the net output may go.
func (e *Engine) limits() (lowPct, highPct float64) {
	lowPct, highPct = e.floorPct(), e.ceilingPct()
	if soft := e.v[param.SoftStartPower]; e.softStartLeft > 0 && soft >= 0 {
		highPct = min(highPct, soft)
	} else if e.softStartLeft > 0 {
		lowPct = max(lowPct, soft)
	}
	if e.style() != param.Dual {
		lowPct, highPct = max(lowPct, 0), max(highPct, 0)
	}
	return min(lowPct, highPct), highPct
}

func (e *Engine) limited(netPct float64) loop.Demand {
	low, high := e.limits()
	return loop.Split(min(max(netPct, low), high))
}

func (e *Engine) loopSettings() loop.Settings {
	v := &e.v
	side := func(band, integral, derivative, hysteresis param.ID) loop.Side {
		return loop.Side{
			Terms:      loop.Terms{Band: v[band] * (1 - v[param.OnOff]), Integral: v.Duration(integral), Derivative: v.Duration(derivative)},
			Hysteresis: v[hysteresis],
		}
	}
	coolBand := param.CoolBand
	if v.Bool(param.CoolSameBand) {
		coolBand = param.HeatBand
	}
	low, high := e.limits()
	return loop.Settings{
		Heat:   side(param.HeatBand, param.IntegralTime, param.DerivativeTime, param.Hysteresis),
		Cool:   side(coolBand, param.CoolIntegral, param.CoolDerivative, param.CoolHysteresis),
		Range:  loop.Range{Low: low, High: high, Bias: v[param.ManualReset]},
		Lowers: v.Bool(param.Action), Style: param.OnOffStyle(v.Int(param.OnOffRelease)),
		Dual: e.style() == param.Dual, Independent: v.Bool(param.CoolIndependent),
		SameWay:     v.Bool(param.CoolIndependent) && v.Bool(param.CoolSameWay),
		Coefficient: v[param.CoolCoefficient], Overlap: v[param.Overlap], CoolOffset: v[param.CoolOffset],
	}
}

// takeOver has automatic control start from the present output.
func (e *Engine) takeOver() {
	set := e.loopSettings()
	e.loop.Restart(&set, e.demand)
	e.predicting = false
}

func (e *Engine) loadPct() float64 {
	if e.predicting {
		return min(max(100*e.predictor.Load(), -100), 100)
	}
	return e.loop.LoadPct()
}

func (e *Engine) regulate(out *Outputs, elapsed time.Duration) {
	good := e.pv.Fault == sensor.OK || e.offScale()
	if e.predicting {
		e.predictor.Observe(e.sign()*e.pv.Unfiltered, good && !e.frozen, e.demand.Net()/100, elapsed)
	}
	if e.tuning() {
		e.runExperiment(elapsed)
	}
	if !e.controlWanted() {
		e.demand = loop.Demand{}
		e.loop.Pause()
		e.stage.Rest(elapsed)
		e.restZones(elapsed)
		return
	}
	e.runSoftStart(elapsed)
	switch action := e.v.Int(param.BreakAction); {
	case good && e.tuning():
		e.demand = loop.Split(100 * e.experiment.Power())
	case good && e.state.Mode == param.ModeManual:
		e.demand = e.byHand()
	case e.frozen:
	case good:
		e.demand = e.automatic(elapsed)
	case action == param.BreakHold:
		e.loop.Pause()
	case action == param.BreakFixed && e.pv.Fault != sensor.Pending:
		e.demand = e.limited(e.v[param.BreakOutput])
		e.loop.Pause()
	default:
		e.demand = loop.Demand{}
		e.loop.Pause()
		e.stage.Cut()
		e.restZones(0)
	}
	e.switchContacts(out, elapsed)
}

func (e *Engine) switchContacts(out *Outputs, elapsed time.Duration) {
	minOn := e.v.Duration(param.MinOnTime)
	set := output.Settings{
		Style: e.style(),
		Heat:  output.Timing{Cycle: e.v.Duration(param.CycleTime), MinOn: minOn, MinOff: e.v.Duration(param.MinOffTime)},
		Cool:  output.Timing{Cycle: e.v.Duration(param.CoolCycle), MinOn: minOn, MinOff: e.v.Duration(param.CompressorDelay)},
	}
	out.OnFor[Heat], out.OnFor[Cool] = e.stage.Step(&set, e.demand.HeatPct, e.demand.CoolPct, elapsed)
	if e.zoneSet.Count > 0 {
		e.driveZones(out, set.Heat, elapsed)
	}
}

func (e *Engine) runSoftStart(elapsed time.Duration) {
	e.softStartLeft = max(min(e.softStartLeft, e.v.Duration(param.SoftStartTime))-elapsed, 0)
	beyond := e.sign() * (e.pv.Value - e.v[param.SoftStartUntil])
	if e.pv.Fault == sensor.OK && (beyond >= 0) == (e.v[param.SoftStartPower] >= 0) {
		e.softStartLeft = 0
	}
}

func (e *Engine) automatic(elapsed time.Duration) loop.Demand {
	set := e.loopSettings()
	if e.v.Bool(param.Predictive) && e.v.Bool(param.ModelRise) && set.Heat.Band > 0 && (!set.Dual || set.Cool.Band > 0) {
		return e.predict(elapsed)
	}
	if e.predicting {
		e.takeOver()
	}
	return e.loop.Step(&set, e.workingSetpoint(), e.pv.Value, elapsed)
}

// predict plans once in each cycle of the heat output.
func (e *Engine) predict(elapsed time.Duration) loop.Demand {
	sign, cycle := e.sign(), e.v.Duration(param.CycleTime)
	if !e.predicting {
		e.predictor.Start(e.model(), cycle, sign*e.pv.Unfiltered, e.demand.Net()/100, e.loop.LoadPct()/100)
		e.predicting, e.planning = true, output.Rhythm{}
	}
	if !e.planning.Step(cycle, elapsed) {
		return e.limited(e.demand.Net())
	}
	e.planning.Begin(cycle)
	e.stage.NewCycle()

	setpoint := e.workingSetpoint()
	var future [tune.Horizon]float64
	moving := e.following() && e.clockRuns()
	if moving {
		e.run.Forecast(e.predictor.Spacing(), future[:])
	}
	for i := range future {
		if !moving {
			future[i] = setpoint
		}
		future[i] = sign * min(future[i], e.v[param.SetpointHigh])
	}
	low, high := e.limits()
	return loop.Split(100 * e.predictor.Plan(sign*setpoint, &future, low/100, high/100))
}
