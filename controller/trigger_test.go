package controller

import (
	"testing"
	"time"

	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/controller/tune"
)

func TestANewSetpointTriggersTuningOnlyFromFarEnoughOff(t *testing.T) {
	b := newBench(t, State{}, param.To(param.TuneWhen, param.TuneOnSetpoint), param.To(param.TuneRise, 0),
		param.To(param.TuneGap, 0), param.To(param.TuneGapPct, 50), auto)
	b.do(param.To(param.Setpoint, 39))
	b.want(param.TuneResult, float64(tune.TooClose))
	b.do(param.To(param.TuneDismiss, param.On))
	b.want(param.TuneResult, float64(tune.Untried))
	b.do(param.To(param.Setpoint, 41))
	b.want(param.TuneResult, float64(tune.Running))
	b.do(param.To(param.Stop, param.On))
	b.do(param.To(param.Setpoint, 300))
	b.wantOff(param.Idle)
	b.refuses("automatic PID", param.To(param.TuneTry, param.On))
}

func TestAnExperimentGivesUpWhenItsPatienceEnds(t *testing.T) {
	b := newBench(t, State{}, param.To(param.TunePatience, 120), param.To(param.Tune, param.On))
	b.run(170 * time.Second) // a minute of it at rest
	b.want(param.TuneResult, float64(tune.Running))
	b.run(20 * time.Second)
	b.want(param.TuneResult, float64(tune.NoResponse))
}

func TestAStandingProfileStartsByItselfAndTakesEdits(t *testing.T) {
	b := newBench(t, State{}, param.To(param.Standing, param.On), param.To(param.Holdback, 0), auto)
	b.run(65 * time.Minute)
	b.want(param.SegmentLeft, 300)
	revise := func(s profile.Segment) {
		b.SetProfiles(map[int]*profile.Profile{1: {StartC: 20, Segments: []profile.Segment{s}}})
		b.do()
	}
	revise(profile.Segment{TargetC: 620, Ramp: time.Hour, Soak: 20 * time.Minute})
	b.want(param.SegmentLeft, 900)
	revise(profile.Segment{TargetC: 500, RateCPerH: 60})
	b.run(time.Hour)
	b.want(param.WorkingSetpoint, 560)
	b.do(param.To(param.Restart, param.On))
	b.want(param.WorkingSetpoint, 20)

	b.do(param.To(param.Firing, param.Off))
	b.run(time.Second)
	b.wantOff(param.Stopped)
	revise(profile.Segment{TargetC: 2000, RateCPerH: 60})
	b.do(auto)
	b.wantOff(param.Idle)
}
