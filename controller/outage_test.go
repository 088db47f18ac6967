package controller

import (
	"testing"
	"time"

	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
)

var (
	briefCut = Outage{Known: true, Length: 10 * time.Minute}
	longCut  = Outage{Known: true, Length: 7 * 24 * time.Hour}
	resume   = param.To(param.Held, param.Off)
)

func TestTheLengthOfAnOutageComesFromWhicheverClockCanBeTrusted(t *testing.T) {
	then := Stamp{Boot: "a", Uptime: time.Hour, UnixS: 1_800_000_000}
	for name, c := range map[string]struct {
		then, now Stamp
		want      Outage
	}{
		"a restart, whatever the date does": {then, Stamp{"a", time.Hour + time.Minute, 5}, Outage{true, true, time.Minute}},
		"a cut between good dates":          {then, Stamp{"b", time.Minute, 1_800_000_600}, Outage{false, true, 10 * time.Minute}},
		"no date afterwards":                {then, Stamp{"b", time.Minute, 0}, Outage{}},
		"no date before":                    {Stamp{"a", time.Hour, 0}, Stamp{"b", time.Minute, 1_800_000_600}, Outage{}},
		"a date that ran backwards":         {then, Stamp{"b", time.Minute, 1_700_000_000}, Outage{}},
		"a date that stood still":           {then, Stamp{"b", time.Minute, 1_800_000_010}, Outage{}},
		"a state with no stamp":             {Stamp{}, Stamp{}, Outage{}},
	} {
		if got := c.now.Since(c.then); got != c.want {
			t.Errorf("%s: %+v, want %+v", name, got, c.want)
		}
	}
}

func TestACoolKilnOrADelayWaitsAfterALongOrUnknownCut(t *testing.T) {
	for name, begin := range map[string][]param.Change{"firing": {start}, "delay": {start, param.To(param.StartDelay, 60)}, "automatic": {auto}} {
		for _, outage := range []Outage{{}, longCut, {SameBoot: true, Known: true, Length: time.Hour}} {
			t.Run(name+" after "+outage.String(), func(t *testing.T) {
				b := guarded(t)
				b.at(144).run(time.Second)
				b.do(begin...)
				b.restart(outage)
				b.do(ack)
				b.run(2 * time.Hour)
				b.wantOff(param.Paused)
				b.restart(Outage{})
				b.wantOff(param.Paused)
				b.do(resume)
				b.run(61 * time.Second)
				b.want(param.Contactor, param.On)
			})
		}
	}
}

func TestControlCarriesOnAfterABriefCutOrWhileTheKilnIsHotOrUnguarded(t *testing.T) {
	for name, c := range map[string]struct {
		tempC  float64
		outage Outage
		guard  int
	}{"brief": {144, briefCut, param.On}, "hot": {400, Outage{}, param.On}, "unguarded": {144, longCut, param.Off}} {
		b := guarded(t, param.To(param.GuardOn, c.guard))
		b.at(c.tempC).run(time.Second)
		b.do(start)
		if b.restart(c.outage); b.out.OnFor[Contactor] == 0 {
			t.Errorf("%s: the contactor is open", name)
		}
	}
}

func TestABriefCutComesOffADelayEvenIfTheDateIsSetLate(t *testing.T) {
	b := guarded(t, param.To(param.StartDelay, 3600), start)
	b.restart(Outage{})
	b.wantOff(param.Paused)
	b.in.Outage = briefCut
	b.run(time.Second)
	b.wantOff(param.Delayed)
	b.want(param.DelayLeft, 3600-600-1)
}

func TestAbortEndsADelayedStartToo(t *testing.T) {
	b := guarded(t, param.To(param.Resume, param.ResumeAbort), param.To(param.StartDelay, 7200), start)
	b.restart(briefCut)
	b.want(param.Fault, float64(guard.PowerCut))
	b.want(param.Firing, param.Off)
}

func TestStoppingADelayedFiringNeverBringsTheHeatOn(t *testing.T) {
	b := guarded(t, param.To(param.AbortAction, param.EndAtSetpoint), param.To(param.StartDelay, 7200), start)
	b.do(param.To(param.Firing, param.Off))
	b.wantOff(param.Stopped)
}

func TestALatchedAlarmOutlastsARestartAndAGapInTheReadings(t *testing.T) {
	b := newBench(t, State{}, param.To(param.AlarmType.Of(1), param.AlarmHigh), param.To(param.AlarmLatch.Of(1), param.On))
	b.at(110).run(time.Second)
	b.in.Samples[0] = sensor.Sample{Fault: sensor.Pending}
	b.restart(Outage{})
	b.want(param.RelayOn.Of(1), param.On)
	b.at(20).run(time.Minute)
	b.want(param.RelayOn.Of(1), param.On)
	b.do(ack)
	b.want(param.RelayOn.Of(1), param.Off)
}
