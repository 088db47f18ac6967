package controller

import (
	"testing"
	"time"

	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
	"quarterdin/controller/tune"
)

var (
	stop   = param.To(param.Stop, param.On)
	manual = param.To(param.Mode, param.ModeManual)
	freeze = param.To(param.Freeze, param.On)
)

// guarded is a kiln with a limit of 700 °C, and so a trip at 720 °C.
func guarded(t *testing.T, settings ...param.Change) *bench {
	t.Helper()
	b := newBench(t, State{}, param.To(param.GuardOn, param.On), param.To(param.SetpointHigh, 700), param.To(param.Setpoint, 600))
	b.at(300).run(ScanPeriod)
	b.do(settings...)
	return b
}

func (b *bench) wantTripAt(tempC float64) {
	b.t.Helper()
	b.at(tempC - 1).run(10 * time.Second)
	b.want(param.Fault, float64(guard.None))
	b.at(tempC + 1).run(3 * time.Second)
	b.want(param.Fault, float64(guard.OverTemperature))
	b.wantOff(param.Faulted)
}

// restart is a new engine on the same settings and state, which has had one reading.
func (b *bench) restart(outage Outage) {
	b.t.Helper()
	e, err := New(Setup{Table: b.table, Factory: *b.factory, Settings: b.v, Profiles: climbs, State: b.State()})
	if err != nil {
		b.t.Fatal(err)
	}
	b.Engine, b.in.Outage = e, outage
	b.run(ScanPeriod)
}

func TestNothingThatIsDoneToTheReadingHidesItFromTheTrip(t *testing.T) {
	for name, change := range map[string]param.Change{
		"freeze":           freeze,
		"filter":           param.To(param.FilterTime.Of(param.A), 3276),
		"offset":           param.To(param.InputOffset.Of(param.A), -500),
		"slope":            param.To(param.InputSlope.Of(param.A), 0),
		"calibration gain": param.To(param.CalibrationGain.Of(param.A), 0.8),
		"calibration zero": param.To(param.CalibrationZero.Of(param.A), -999),
		"junction trim":    param.To(param.JunctionTrim.Of(param.A), -50),
		"range":            param.To(param.RangeHigh, 200),
	} {
		t.Run(name, func(t *testing.T) {
			b := guarded(t, auto)
			b.do(change)
			b.wantTripAt(720)
		})
	}
}

func TestAnOffsetCountsForTheTripOnceControlHasBeenOffButNotAfterARestart(t *testing.T) {
	b := guarded(t, auto)
	b.do(param.To(param.InputOffset.Of(param.A), -30))
	b.want(param.PV, 270)
	b.restart(Outage{})
	b.wantTripAt(720)

	b.at(300).run(5 * time.Second)
	b.do(ack, auto)
	b.wantTripAt(750)
}

func TestAnOffsetThatReadsHotterCountsAtOnce(t *testing.T) {
	b := guarded(t, auto)
	b.do(param.To(param.InputOffset.Of(param.A), 30))
	b.wantTripAt(690)
}

func TestTheSensorAndTheOutputsCannotBeSwappedUnderGuardedControl(t *testing.T) {
	b := guarded(t, param.To(param.RelayUse.Of(1), param.UseHeat), param.To(param.AnalogSource.Of(1), param.CarryHeat), auto)
	for _, change := range []param.Change{
		param.To(param.InputType.Of(param.A), sensor.RawMillivolts), param.To(param.InputType.Of(param.A), sensor.TypeJ),
		param.To(param.ProcessSource, param.SourceLinearA),
		param.To(param.RelayUse.Of(1), param.UseAlarm), param.To(param.AnalogSource.Of(1), param.CarrySetpoint),
	} {
		b.refuses("while control is on", change)
	}
	b.do(param.To(param.Suspend, param.On))
	b.refuses("while control is on", param.To(param.InputType.Of(param.A), sensor.TypeJ))
	b.refuses("control to be off", param.To(param.FactoryReset, param.On))
	b.do(stop)
	b.do(param.To(param.InputType.Of(param.A), sensor.TypeJ))
}

func TestAFreezeIsShownAndEndsAfterTenMinutesOrAtAStop(t *testing.T) {
	for name, end := range map[string]func(*bench){
		"time": func(b *bench) { b.run(10 * time.Minute) },
		"stop": func(b *bench) { b.do(stop) },
	} {
		for _, byContact := range []bool{false, true} {
			b := newBench(t, State{}, param.To(param.SwitchFunction.Of(1), param.SwitchFreeze), auto)
			if byContact {
				b.in.Switches[0] = Closed
			} else {
				b.do(freeze)
			}
			b.at(50).run(time.Second)
			b.want(param.PV, 20)
			shown := b.Snapshot().Frozen
			end(b)
			b.want(param.PV, 50)
			if !shown || b.Snapshot().Frozen {
				t.Errorf("%s, by contact %t: shown %t, and then %t", name, byContact, shown, b.Snapshot().Frozen)
			}
		}
	}
}

func TestOverTemperatureLatchesWhileOffAndCannotBeAcknowledgedAway(t *testing.T) {
	b := guarded(t)
	b.wantTripAt(720)
	if b.out.OnFor[FaultSignal] == 0 {
		t.Error("the fault contact is open")
	}
	b.do(ack, manual, param.To(param.Output, 100))
	b.wantOff(param.Faulted)
	b.at(700).run(ScanPeriod)
	b.do(ack)
	b.wantOff(param.Idle)
}

func TestATripBeyondTheSensorsRangeActsAtTheEndOfThatRange(t *testing.T) {
	b := guarded(t, param.To(param.SetpointHigh, 1370))
	b.at(1371).run(time.Second)
	b.in.Samples[0].Signal++
	b.run(4 * time.Second)
	b.want(param.Fault, float64(guard.OverTemperature))
}

func TestHeatWithNoReadingEndsBeforeTheKilnCouldReachTheTrip(t *testing.T) {
	b := guarded(t, param.To(param.SensorLatch, param.Off), param.To(param.BreakAction, param.BreakFixed), param.To(param.BreakOutput, 100), auto)
	b.in.Samples[0].Fault = sensor.Open
	b.run(200 * time.Second) // 420 °C at 2 °C/s is 210 s
	b.want(param.Output, 100)
	b.run(20 * time.Second)
	b.wantOff(param.AwaitingSensor)
	b.at(400).run(time.Second)
	b.want(param.Contactor, param.On)
}

func TestTheOutputLimitBindsAtOnceOnEveryKindOfDemand(t *testing.T) {
	for name, demand := range map[string]func(*bench){
		"automatic": func(b *bench) { b.do(auto) },
		"on/off":    func(b *bench) { b.do(auto, param.To(param.OnOff, param.On)) },
		"manual":    func(b *bench) { b.do(manual, param.To(param.Output, 100)) },
		"autotune":  func(b *bench) { b.do(param.To(param.Tune, param.On)); b.run(time.Minute) },
		"frozen":    func(b *bench) { b.do(auto); b.run(time.Minute); b.do(freeze) },
		"held on a break": func(b *bench) {
			b.do(auto, param.To(param.BreakAction, param.BreakHold))
			b.run(time.Minute)
			b.in.Samples[0].Fault = sensor.Open
		},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBench(t, State{}, param.To(param.Setpoint, 500), param.To(param.MinOnTime, 600),
				param.To(param.AnalogSource.Of(1), param.CarryHeat), param.To(param.AnalogPeriod.Of(1), 30))
			demand(b)
			b.run(50 * time.Second)
			b.want(param.Output, 100)
			b.do(param.To(param.OutputHigh, 25))
			b.want(param.Output, 25)
			b.wantMilliamps(8)
			b.do(param.To(param.OutputHigh, 0))
			if b.out.OnFor[Heat] != 0 {
				t.Error("the heat contact is serving out its least time")
			}
		})
	}
}

func TestALowerLimitEndsThePulseUnderWay(t *testing.T) {
	b := newBench(t, State{}, param.To(param.CycleTime, 32), manual, param.To(param.Output, 90))
	b.run(10 * time.Second)
	b.do(param.To(param.OutputHigh, 20))
	if b.out.OnFor[Heat] != 0 {
		t.Errorf("the pulse has had 10 s of the 6.4 s that 20 %% allows, and goes on for %v", b.out.OnFor[Heat])
	}
}

func TestAutotuneEndsWhenWhatItWasPlannedOnChanges(t *testing.T) {
	for _, change := range []param.Change{
		param.To(param.Setpoint, 0), param.To(param.SetpointHigh, 600), param.To(param.OnOff, param.On), param.To(param.HeatBand, 0),
		param.To(param.Action, 1), param.To(param.InputOffset.Of(param.A), -100), freeze, param.To(param.Suspend, param.On),
	} {
		b := newBench(t, State{}, param.To(param.Setpoint, 500), auto, param.To(param.Tune, param.On))
		b.run(90 * time.Second)
		b.want(param.Output, 100)
		b.do(change)
		b.want(param.TuneResult, float64(tune.Cancelled))
		if change.ID == param.Setpoint {
			b.want(param.Output, 0)
		}
	}
}

func TestAnAnalogOutputThatCarriesTheDemandGivesNoneWhileOff(t *testing.T) {
	for _, source := range []param.Carried{param.CarryOutput, param.CarryOutputRange, param.CarryHeat} {
		b := newBench(t, State{}, param.To(param.AnalogSource.Of(1), source), param.To(param.AnalogLow.Of(1), -100), param.To(param.AnalogTrimLow.Of(1), 10))
		b.wantMilliamps(4)
		b.refuses("carries the demand", param.To(param.AnalogTest.Of(1), param.TestHigh))
		b.do(auto, param.To(param.Suspend, param.On), param.To(param.AnalogTest.Of(1), param.TestHigh))
		b.wantMilliamps(20)
		b.do(stop)
		b.wantMilliamps(4)
	}
}

func TestAHeatOnlyOutputsRangeBeginsAtNoPower(t *testing.T) {
	b := newBench(t, State{}, param.To(param.AnalogSource.Of(1), param.CarryOutputRange), manual)
	b.wantMilliamps(4)
	b.do(param.To(param.Output, 50))
	b.wantMilliamps(12)
}
