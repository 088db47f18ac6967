package controller

import (
	"testing"
	"time"

	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
)

func TestTheRoundedValueMustStayWithinTheInstrumentsRange(t *testing.T) {
	b := newBench(t, State{}, param.To(param.RangeLow, 10), param.To(param.RangeHigh, 450), param.To(param.Resolution, 0.25))
	for tempC, want := range map[float64]sensor.Fault{9.8: sensor.UnderRange, 9.9: sensor.OK, 450.1: sensor.OK, 450.2: sensor.OverRange} {
		b.at(tempC).run(ScanPeriod)
		b.want(param.SensorFault, float64(want))
	}
	b.at(100.2).run(ScanPeriod)
	b.want(param.PV, 100.25)
}

func TestALatchedThirdAlarmOutlastsItsCauseOnBothRelaysThatShareIt(t *testing.T) {
	b := newBench(t, State{}, param.To(param.AlarmType.Of(3), param.AlarmHigh), param.To(param.AlarmLatch.Of(3), param.On),
		param.To(param.RelayUse.Of(1), param.UseFirstOrThird), param.To(param.RelayUse.Of(2), param.UseSecondOrThird))
	want := func(cause, relays float64) {
		t.Helper()
		b.want(param.AlarmCause.Of(3), cause)
		b.want(param.RelayOn.Of(1), relays)
		b.want(param.RelayOn.Of(2), relays)
	}
	b.at(110).run(time.Second)
	want(1, 1)
	b.at(20).run(time.Second)
	want(0, 1)
	b.do(ack)
	want(0, 0)
}

func TestUptimeCountsWholeMinutes(t *testing.T) {
	b := newBench(t, State{})
	b.run(150 * time.Second)
	b.want(param.Uptime, 120)
}
