package controller

import (
	"testing"
	"time"

	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/controller/sensor"
	"quarterdin/controller/tune"
)

// proportional controls to 100 °C with a band of 20 and nothing else.
func proportional(t *testing.T, settings ...param.Change) *bench {
	t.Helper()
	b := newBench(t, State{}, param.To(param.Setpoint, 100), param.To(param.HeatBand, 20),
		param.To(param.IntegralTime, 0), param.To(param.DerivativeTime, 0), param.To(param.SensorLatch, param.Off))
	b.do(append(settings, auto)...)
	return b
}

func (b *bench) outputAt(tempC, wantPct float64) {
	b.t.Helper()
	b.at(tempC).run(time.Minute)
	b.want(param.Output, wantPct)
}

func TestSetpointsAreSelectedLimitedOrRemote(t *testing.T) {
	b := proportional(t, param.To(param.Setpoint3, 300), param.To(param.SetpointSelect, 3))
	b.want(param.WorkingSetpoint, 300)
	b.do(param.To(param.WorkingSetpoint, 310))
	b.want(param.Setpoint3, 310)
	b.do(param.To(param.Remote, param.RemoteHost), param.To(param.RemoteSetpoint, 2000))
	b.want(param.WorkingSetpoint, b.v[param.SetpointHigh])
	b.refuses("is remote", param.To(param.WorkingSetpoint, 1))

	b.in.Samples[1] = sensor.Sample{Signal: 450}
	b.do(param.To(param.Remote, param.RemoteInputB))
	b.want(param.WorkingSetpoint, 450)
	b.in.Samples[1].Fault = sensor.Open
	b.run(2 * time.Second)
	b.want(param.WorkingSetpoint, 310)
}

func TestASplitRangeAnalogOutputFollowsHeatAndCool(t *testing.T) {
	b := proportional(t, param.To(param.Outputs, param.Dual), param.To(param.CoolBand, 10),
		param.To(param.AnalogSource.Of(1), param.CarryOutput), param.To(param.AnalogLow.Of(1), -100))
	for tempC, mA := range map[float64]float64{80: 20, 100: 12, 105: 8, 110: 4} {
		b.at(tempC).run(time.Minute)
		b.wantMilliamps(mA)
	}
	if b.at(110).run(time.Minute); b.out.OnFor[Heat] != 0 || b.out.OnFor[Cool] == 0 {
		t.Errorf("contacts %v", b.out.OnFor)
	}
}

func TestSoftStartEndsAtItsTimeOrItsThreshold(t *testing.T) {
	soft := []param.Change{param.To(param.SoftStartTime, 150), param.To(param.SoftStartUntil, 50)}
	b := proportional(t, soft...)
	for _, want := range []float64{30, 30, 100} {
		b.outputAt(20, want)
	}
	b = proportional(t, soft...)
	b.outputAt(51, 100)
	b.outputAt(20, 100)
}

func TestTheOutputOnASensorBreak(t *testing.T) {
	for action, want := range map[int]float64{param.BreakOff: 0, param.BreakHold: 50, param.BreakFixed: 15} {
		b := proportional(t, param.To(param.BreakAction, action), param.To(param.BreakOutput, 15))
		b.outputAt(90, 50)
		b.in.Samples[0].Fault = sensor.Open
		b.run(time.Hour)
		b.want(param.Output, want)
	}
}

func TestLimitsBindManualControlToo(t *testing.T) {
	b := proportional(t, param.To(param.OutputHigh, 60))
	b.outputAt(20, 60)
	b.do(param.To(param.Mode, param.ModeManual), param.To(param.Output, 90))
	b.want(param.Output, 60)
}

func TestRelaysCombineAlarmsAndCanFailSafe(t *testing.T) {
	b := proportional(t,
		param.To(param.AlarmType.Of(1), param.AlarmHigh), param.To(param.AlarmLimit.Of(1), 110),
		param.To(param.AlarmType.Of(2), param.DeviationBand), param.To(param.AlarmLimit.Of(2), 30),
		param.To(param.RelayFailSafe.Of(1), param.On), param.To(param.RelayUse.Of(2), param.UseEither),
		param.To(param.RelayUse.Of(3), param.UseBoth), param.To(param.RelayUse.Of(4), param.UseLoopBreak),
		param.To(param.LoopBreakTime, 30))
	for tempC, want := range map[float64][param.Relays]bool{
		100: {true, false, false, false}, 115: {false, true, false, false}, 140: {false, true, true, false}, 50: {true, true, false, true},
	} {
		b.at(tempC).run(time.Minute)
		for n, on := range want {
			if (b.out.OnFor[FirstRelay+Contact(n)] > 0) != on {
				t.Errorf("at %g °C relay %d is not %t", tempC, n+1, on)
			}
		}
	}
	b.want(param.MaxPV, 140)
	b.do(param.To(param.ResetMax, param.On), param.To(param.AlarmTime.Of(1), 0))
	b.want(param.MaxPV, b.v[param.PV])
	b.want(param.AlarmTime.Of(1), 0)
}

func TestADelayedStartKeepsTheHeatOffAndThenStartsFromTheKiln(t *testing.T) {
	b := newBench(t, State{}, param.To(param.Setpoint, 500))
	b.do(param.To(param.StartDelay, 3600), start)
	b.at(80).run(30 * time.Minute)
	b.wantOff(param.Delayed)
	b = newBench(t, b.State())
	b.at(50).run(30 * time.Minute)
	b.want(param.Status, float64(param.Ramping))
	if got := b.v[param.WorkingSetpoint]; got < 50 || got > 50.1 {
		t.Errorf("began at %g °C", got)
	}
}

func TestAProfilesOwnEventsAlarmsAndHoldback(t *testing.T) {
	b := newBench(t, State{}, param.To(param.AlarmType.Of(1), param.AlarmHigh), param.To(param.RelayUse.Of(2), param.UseEvent+1))
	own := &profile.Profile{StartC: 20, Holdback: new(0.0), AlarmLimits: map[int]float64{1: 10}, Segments: []profile.Segment{
		{TargetC: 620, Ramp: time.Hour}, {TargetC: 620, Endless: true, Events: 2},
	}}
	b.SetProfiles(map[int]*profile.Profile{1: own})
	b.do(start)
	b.want(param.RelayOn.Of(2), param.Off)
	b.run(61 * time.Minute)
	b.want(param.RelayOn.Of(1), param.On)
	b.want(param.RelayOn.Of(2), param.On)
	b.do(param.To(param.Firing, param.Off))
	b.want(param.RelayOn.Of(1), param.Off)
	b.want(param.RelayOn.Of(2), param.Off)

	b.refuses("no segment 3", param.To(param.StartSegment, 3), start)
	b.do(start, param.To(param.StartSegment, 2))
	b.want(param.Segment, 2)
	b.want(param.StartSegment, 1)
}

func TestTheRunningFiringCanBeEdited(t *testing.T) {
	b := newBench(t, State{}, param.To(param.Holdback, 0), param.To(param.StartFrom, param.RampFromSetpoint), param.To(param.Setpoint, 320))
	b.refuses("no firing", param.To(param.Skip, param.On))
	b.do(start)
	b.refuses("kiln's limit", param.To(param.SegmentTarget, 1330))
	b.do(param.To(param.SegmentTarget, 420), param.To(param.SegmentLeft, 600), param.To(param.AddTime, 300))
	b.at(420).run(5 * time.Minute)
	b.want(param.WorkingSetpoint, 370)
	b.want(param.TimeLeft, 20*60)
	b.do(param.To(param.Skip, param.On))
	b.wantOff(param.Completed) // it reached all that was asked of it
}

func TestWhatFollowsAFiring(t *testing.T) {
	for ending, wantC := range map[param.Ending]float64{param.EndAtSetpoint: 20, param.EndHolding: 620} {
		b := newBench(t, State{}, param.To(param.EndAction, ending), param.To(param.AbortAction, param.EndAtSetpoint))
		b.do(start)
		b.do(param.To(param.Firing, param.Off))
		b.want(param.Status, float64(param.AtSetpoint))
		b.do(start)
		b.at(620).run(71 * time.Minute)
		b.want(param.Outcome, float64(Completed))
		b.want(param.Status, float64(param.AtSetpoint))
		if b.want(param.WorkingSetpoint, wantC); b.Learnt() != (ending == param.EndHolding) {
			t.Errorf("ending %d: the setpoint is not marked for storing", ending)
		}
	}
}

func TestWhatAFiringDoesAfterAPowerCut(t *testing.T) {
	b := newBench(t, State{}, param.To(param.Holdback, 0), start)
	b.at(320).run(30 * time.Minute)
	saved := b.State()
	for name, c := range map[string]struct {
		how       param.Recovery
		dropLimit float64
		want      param.Activity
		setpointC float64
	}{
		"continue":   {param.ResumeContinue, 0, param.HeldBack, 320},
		"ramp back":  {param.ResumeRampBack, 150, param.Ramping, 200},
		"restart":    {param.ResumeRestart, 0, param.Ramping, 20},
		"abort":      {param.ResumeAbort, 0, param.Stopped, 20},
		"fallen far": {param.ResumeContinue, 100, param.Faulted, 20},
	} {
		v := b.table.Defaults()
		v[param.Resume], v[param.ResumeDrop], v[param.StartFrom] = float64(c.how), c.dropLimit, float64(param.StartFromSchedule)
		var err error
		if b.Engine, err = New(Setup{Table: b.table, Settings: v, State: saved}); err != nil {
			t.Fatal(err)
		}
		b.at(200).run(ScanPeriod)
		if snap := b.Snapshot(); snap.Activity() != c.want || int(snap.Values[param.WorkingSetpoint]+0.5) != int(c.setpointC) ||
			!snap.PowerFailed || (snap.Fault == guard.PowerCut) != (c.want == param.Faulted) {
			t.Errorf("%s: %v at %g °C, %+v", name, snap.Activity(), snap.Values[param.WorkingSetpoint], snap.Stage)
		}
	}
}

func TestAutotuneCanBeAbandonedAndRefusesToStartBadly(t *testing.T) {
	begin := param.To(param.Tune, param.On)
	b := proportional(t, param.To(param.TuneRise, 0))
	b.at(85).run(time.Second)
	b.refuses("too close", begin)
	b.at(20).run(time.Second)
	b.do(begin)
	b.refuses("autotune is running", start)
	b.run(90 * time.Second)
	b.want(param.Output, 100)
	b.do(param.To(param.Tune, param.Off))
	b.want(param.Status, float64(param.AtSetpoint))
	b.want(param.TuneResult, float64(tune.Cancelled))

	b = newBench(t, State{}, begin)
	b.in.Samples[0].Fault = sensor.Open
	b.run(2 * time.Second)
	b.want(param.TuneResult, float64(tune.SensorLost))
	b.wantOff(param.Idle)
	b.at(1300).run(time.Second)
	b.refuses("setpoint limit", begin)
}
