package controller

import (
	"math"
	"strings"
	"testing"
	"time"

	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/controller/sensor"
)

// bench is an engine with a calibrator on its input.
type bench struct {
	*Engine
	t   *testing.T
	in  Inputs
	out Outputs
}

var climb = &profile.Profile{Name: "climb", StartC: 20, Segments: []profile.Segment{
	{TargetC: 620, Ramp: time.Hour, Soak: 10 * time.Minute},
}}

var climbs = map[int]*profile.Profile{1: climb}

var (
	start = param.To(param.Firing, param.On)
	auto  = param.To(param.Mode, param.ModeAuto)
	ack   = param.To(param.Acknowledge, param.On)
)

func newBench(t *testing.T, state State, settings ...param.Change) *bench {
	t.Helper()
	table := param.Standard()
	v := table.Defaults()
	v[param.SensorLatch] = param.On
	e, err := New(Setup{Table: table, Factory: v, Settings: v, Profiles: climbs, State: state})
	if err != nil {
		t.Fatal(err)
	}
	b := &bench{Engine: e, t: t}
	b.at(20).run(ScanPeriod)
	b.do(settings...)
	return b
}

func (b *bench) at(tempC float64) *bench {
	b.in.Samples[0] = sensor.Sample{Signal: sensor.TypeK.Signal(tempC)}
	return b
}

func (b *bench) run(span time.Duration) {
	for range span / ScanPeriod {
		b.out = b.Step(b.in, ScanPeriod)
	}
}

func (b *bench) do(changes ...param.Change) {
	b.t.Helper()
	if err := b.Apply(changes); err != nil {
		b.t.Fatal(err)
	}
	b.out = b.Step(b.in, 0)
}

func (b *bench) refuses(why string, changes ...param.Change) {
	b.t.Helper()
	before := b.Snapshot()
	err := b.Apply(changes)
	if err == nil || !strings.Contains(err.Error(), why) || b.Snapshot() != before {
		b.t.Errorf("got %v, want a refusal with %q that changes nothing", err, why)
	}
}

func (b *bench) want(id param.ID, want float64) {
	b.t.Helper()
	if got := b.v[id]; math.Abs(got-want) > 0.01 {
		b.t.Errorf("%s is %g, want %g", b.table[id].Name, got, want)
	}
}

func (b *bench) wantOff(activity param.Activity) {
	b.t.Helper()
	b.want(param.Status, float64(activity))
	if b.out.OnFor[Heat] != 0 || b.out.OnFor[Contactor] != 0 {
		b.t.Errorf("outputs are still on: %v", b.out)
	}
}

func TestOutputsStartOffAndStopActsWithoutAScan(t *testing.T) {
	b := newBench(t, State{}, param.To(param.Setpoint, 500))
	b.run(time.Minute)
	b.wantOff(param.Idle)
	b.do(auto)
	b.run(time.Minute)
	if b.out.OnFor[Heat] == 0 || b.out.OnFor[Contactor] == 0 {
		t.Fatalf("no heat for a cold kiln: %v", b.out)
	}
	b.do(param.To(param.Mode, param.ModeOff))
	b.wantOff(param.Idle)
}

func TestModeAndTuningChangesAreBumpless(t *testing.T) {
	b := newBench(t, State{}, param.To(param.Setpoint, 23), auto)
	b.want(param.Output, 0)
	b.run(time.Minute)
	reached := b.v[param.Output]
	b.do(param.To(param.HeatBand, 5))
	b.want(param.Output, reached)
	b.do(param.To(param.Mode, param.ModeManual))
	b.want(param.Output, reached)
	b.do(param.To(param.Output, 70))
	b.run(time.Minute)
	b.do(auto)
	b.want(param.Output, 70)
	b.refuses("only in manual", param.To(param.Output, 10))
}

func TestHoldAndManualStopTheFiringsClock(t *testing.T) {
	b := newBench(t, State{}, param.To(param.Holdback, 0), start)
	for i, pause := range [][2]param.Change{
		{param.To(param.Held, param.On), param.To(param.Held, param.Off)},
		{param.To(param.Mode, param.ModeManual), auto},
	} {
		b.run(6 * time.Minute)
		b.do(pause[0])
		b.run(time.Hour)
		b.do(pause[1])
		b.want(param.WorkingSetpoint, 20+60*float64(i+1))
	}
	b.do(param.To(param.Firing, param.Off))
	b.wantOff(param.Stopped)
}

func TestAFiringCompletesOnlyIfItCameNearItsPeak(t *testing.T) {
	for peakC, want := range map[float64]param.Activity{610: param.Completed, 600: param.Faulted} {
		b := newBench(t, State{}, param.To(param.Holdback, 0), start)
		b.at(peakC).run(70 * time.Minute)
		b.wantOff(want)
		b.do(ack)
		b.wantOff(want)
	}
}

func TestAMissedPeakNeedNotLatchButIsNeverCompleted(t *testing.T) {
	b := newBench(t, State{}, param.To(param.Holdback, 0), param.To(param.GuardOn, param.Off), param.To(param.PeakLatch, param.Off),
		param.To(param.EndAction, param.EndHolding), start)
	b.at(600).run(70 * time.Minute)
	b.want(param.Outcome, float64(Failed))
	b.want(param.Status, float64(param.AtSetpoint))
}

func TestAFiringWaitsOutAShortSensorFault(t *testing.T) {
	b := newBench(t, State{}, param.To(param.Holdback, 0), start)
	b.run(10 * time.Minute)
	b.in.Samples[0].Fault = sensor.Open
	b.run(1300 * time.Millisecond)
	b.want(param.Output, 0)
	reached := b.v[param.WorkingSetpoint]
	b.run(55 * time.Second)
	b.want(param.Status, float64(param.AwaitingSensor))
	b.want(param.WorkingSetpoint, reached)
	b.at(20).run(time.Second)
	b.want(param.Status, float64(param.Ramping))
	b.want(param.Output, 100)
}

func TestALastingSensorFaultLatchesUntilAcknowledged(t *testing.T) {
	b := newBench(t, State{}, start)
	b.in.Samples[0].Fault = sensor.Open
	b.run(62 * time.Second)
	b.wantOff(param.Faulted)

	b = newBench(t, b.State())
	b.want(param.Fault, float64(sensor.Open))
	if b.out.OnFor[FaultSignal] == 0 {
		t.Error("the fault contact is open")
	}
	b.refuses("acknowledge the fault first: sensor-open", auto)
	b.refuses("acknowledge", start)
	b.do(start, ack)
	b.want(param.Status, float64(param.Ramping))
}

func TestAnIdleInstrumentLatchesNothingAndCannotStartBlind(t *testing.T) {
	b := newBench(t, State{})
	b.in.Samples[0].Fault = sensor.Open
	b.run(time.Hour)
	b.wantOff(param.Idle)
	b.refuses("needs a good sensor", start)
	if s := b.Snapshot(); s.SensorFault() != sensor.Open {
		t.Errorf("sensor fault %v", s.SensorFault())
	} else if _, ok := s.Value(param.PV); ok {
		t.Error("an open sensor has a value")
	}
}

func TestTheGuardTripsOnOverTemperatureUnlessTheSignalIsPinned(t *testing.T) {
	b := newBench(t, State{}, auto, param.To(param.GuardOn, param.On))
	b.in.Pinned[0] = true
	b.at(1341).run(time.Minute)
	b.want(param.Fault, float64(guard.None))
	b.in.Pinned[0] = false
	b.run(3 * time.Second)
	b.want(param.Fault, float64(guard.OverTemperature))
	b.wantOff(param.Faulted)
}

func TestAWarmKilnStartsFromWhereItIs(t *testing.T) {
	for from, want := range map[param.Start]float64{param.StartFromProcess: 50, param.StartFromSchedule: 20} {
		b := newBench(t, State{}, param.To(param.StartFrom, from))
		b.at(50).run(time.Second)
		b.do(start)
		b.want(param.WorkingSetpoint, want)
	}
}

func TestCommandsAreAllOrNothing(t *testing.T) {
	b := newBench(t, State{})
	b.refuses("above the kiln's limit of 600", param.To(param.SetpointHigh, 600), start)
	b.refuses("no firing to hold", param.To(param.Setpoint, 100), param.To(param.Held, param.On))
	b.refuses("sensor's range", param.To(param.GuardOn, param.On), param.To(param.SetpointHigh, 2000), param.To(param.Setpoint, 1400))
	b.refuses("read-only", auto, param.To(param.PV, 1))
	b.do(param.To(param.WorkingSetpoint, 300))
	b.want(param.Setpoint, 300)
	b.do(param.To(param.WorkingSetpoint, 350), param.To(param.Setpoint, 300)) // a block written back with one value altered
	b.want(param.Setpoint, 350)
	b.do(start)
	b.refuses("stop it first", param.To(param.WorkingSetpoint, 400))
}

func TestManualControlComesBackFromAPowerCutAtZero(t *testing.T) {
	b := newBench(t, State{}, param.To(param.Mode, param.ModeManual), param.To(param.Output, 80))
	b.want(param.Output, 80)
	b = newBench(t, b.State())
	b.want(param.Status, float64(param.ByHand))
	b.want(param.Output, 0)
}

func TestAlarmsDriveTheirOwnContacts(t *testing.T) {
	b := newBench(t, State{}, param.To(param.AlarmType.Of(2), param.AlarmHigh), param.To(param.AlarmLimit.Of(2), 500))
	b.at(501).run(ScanPeriod)
	for n, want := range []bool{false, true, false, false} {
		if got := b.out.OnFor[FirstRelay+Contact(n)] > 0; got != want {
			t.Errorf("alarm %d's contact: %t", n+1, got)
		}
	}
}

func TestWhatAPreviewReturnsHasTheEffectThatItShowed(t *testing.T) {
	b := newBench(t, State{})
	resolved, shown, err := b.Preview([]param.Change{param.To(param.AlarmHysteresis.Of(3), 7), param.To(param.FactoryReset, param.On)})
	if err != nil {
		t.Fatal(err)
	}
	b.do(resolved...)
	b.want(param.AlarmHysteresis.Of(3), shown.Values[param.AlarmHysteresis.Of(3)])
}
