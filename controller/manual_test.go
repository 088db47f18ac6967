package controller

import (
	"testing"
	"time"

	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
)

var independentPair = []param.Change{param.To(param.Outputs, param.Dual), param.To(param.CoolIndependent, param.On)}

func TestAFiringCanRunInManualAndStartAfresh(t *testing.T) {
	b := newBench(t, State{}, param.To(param.ManualRuns, param.On), param.To(param.Holdback, 0))
	b.do(param.To(param.Mode, param.ModeManual), start)
	b.run(time.Minute)
	b.want(param.Mode, float64(param.ModeManual))
	b.want(param.WorkingSetpoint, 30)
	b.do(param.To(param.ManualEvents, 5), param.To(param.Held, param.On))
	b.want(param.EventOutputs, 5)
	b.refuses("no profile 2", param.To(param.ProfileNumber, 2), param.To(param.Restart, param.On))
	b.do(auto, param.To(param.Restart, param.On))
	b.want(param.WorkingSetpoint, 20)
	b.want(param.Held, 0)
	b.want(param.EventOutputs, 0)
}

func TestIndependentOutputsAreSetByHandOneAtATimeWithinTheLimits(t *testing.T) {
	b := newBench(t, State{}, independentPair...)
	b.refuses("manual mode", param.To(param.ManualHeat, 40))
	b.do(param.To(param.Mode, param.ModeManual), param.To(param.ManualHeat, 40), param.To(param.OutputLow, -60))
	b.do(param.To(param.ManualCool, 70))
	b.want(param.HeatOutput, 40)
	b.want(param.CoolOutput, 60)
}

func TestASecondStageWorksWithTheFirst(t *testing.T) {
	b := newBench(t, State{}, independentPair...)
	b.do(param.To(param.CoolSameWay, param.On), param.To(param.CoolBand, 0), param.To(param.CoolOffset, -30), param.To(param.Setpoint, 100), auto)
	b.want(param.CoolOutput, 100)
	b.at(80).run(time.Second)
	b.want(param.CoolOutput, 0)
}

func TestABreakCanSetOffALowAlarmToo(t *testing.T) {
	b := newBench(t, State{}, param.To(param.AlarmType.Of(1), param.AlarmLow), param.To(param.AlarmLimit.Of(1), 0))
	b.in.Samples[0] = sensor.Sample{Fault: sensor.Open}
	b.run(3 * time.Second)
	b.want(param.AlarmActive.Of(1), 0)
	b.do(param.To(param.BreakAlarms, param.On))
	b.want(param.AlarmActive.Of(1), 1)
}
