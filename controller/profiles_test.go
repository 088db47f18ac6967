package controller

import (
	"strings"
	"testing"
	"time"

	"quarterdin/controller/param"
	"quarterdin/controller/profile"
)

func TestAProfilesStartIsHeldToTheLimitAndCountsInItsPeak(t *testing.T) {
	b := guarded(t)
	hot := &profile.Profile{StartC: 1100, Segments: []profile.Segment{{TargetC: 100, RateCPerH: 100}}}
	if err := CheckProfile(hot, &b.v); err == nil || !strings.Contains(err.Error(), "starts at 1100.0 °C, above the kiln's limit of 700") || hot.PeakC() != 1100 {
		t.Errorf("%v, with a peak of %g", err, hot.PeakC())
	}
	b.SetProfiles(map[int]*profile.Profile{1: hot})
	b.refuses("starts at 1100", start)
}

func TestDeletingTheRunningStandingProfileTurnsControlOff(t *testing.T) {
	b := newBench(t, State{}, param.To(param.Standing, param.On), param.To(param.Setpoint, 900), auto)
	b.want(param.Firing, param.On)
	b.SetProfiles(nil)
	b.run(time.Second)
	b.wantOff(param.Stopped)
}

func TestAStandingFiringTakesEditsOnlyToItsOwnProfile(t *testing.T) {
	b := newBench(t, State{}, param.To(param.Standing, param.On), auto)
	b.do(param.To(param.ProfileNumber, 2))
	b.restart(Outage{})
	b.SetProfiles(map[int]*profile.Profile{1: climb, 2: {StartC: 20, Segments: []profile.Segment{{TargetC: 1200, Ramp: time.Hour}}}})
	b.run(time.Second)
	b.want(param.SegmentTarget, 620)
}

func TestAStandingProfileThatTakesNoTimeIsNotRepeated(t *testing.T) {
	b := newBench(t, State{}, param.To(param.Standing, param.On), param.To(param.EndAction, param.EndHolding))
	b.SetProfiles(map[int]*profile.Profile{1: {StartC: 20, Segments: []profile.Segment{{TargetC: 20}}}})
	b.do(auto)
	b.run(time.Minute)
	b.wantOff(param.Completed)
	if endings := b.Stage().Endings; endings != 1 {
		t.Errorf("it ran %d times", endings)
	}
}
