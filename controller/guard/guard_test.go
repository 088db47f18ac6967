package guard

import (
	"testing"
	"time"

	"quarterdin/controller/sensor"
)

var kiln = Settings{On: true, TripC: 1340, LongestWait: time.Hour, SensorLatch: true, SensorGrace: time.Minute}

// watch returns the first fault in ten hours, and the second in which it came.
func watch(set Settings, at func(second int) Observation) (Fault, int) {
	var g Guard
	for second := 1; second <= 36000; second++ {
		if fault := g.Step(set, at(second), time.Second); fault != None {
			return fault, second
		}
	}
	return None, 0
}

func openUnless(good bool) Observation {
	if good {
		return Observation{}
	}
	return Observation{PV: sensor.Reading{Fault: sensor.Open}}
}

func lagging(fromC, cPerHour float64) func(int) Observation {
	return func(s int) Observation {
		return Observation{PV: sensor.Reading{Value: fromC + cPerHour*float64(s)/3600}, WantsHeat: true}
	}
}

func TestWhatTripsTheGuard(t *testing.T) {
	for name, c := range map[string]struct {
		set      Settings
		at       func(int) Observation
		want     Fault
		bySecond int
	}{
		"open for good":         {kiln, func(int) Observation { return openUnless(false) }, Fault(sensor.Open), 60},
		"back for a moment":     {kiln, func(s int) Observation { return openUnless(s%50 == 0) }, Fault(sensor.Open), 62},
		"open for 20 s an hour": {kiln, func(s int) Observation { return openUnless(s%3600 > 20) }, None, 0},
		"open, latch off":       {Settings{On: true}, func(int) Observation { return openUnless(false) }, None, 0},
		"stuck at 1180 °C":      {kiln, lagging(1180, 1), Stalled, 3602},
		"cooling while heated":  {kiln, lagging(1180, -50), Stalled, 3602},
		"slow but climbing":     {kiln, lagging(1100, 10), None, 0},
		"too hot":               {kiln, lagging(1339.5, 3600), OverTemperature, 1},
		"too hot, guard off":    {Settings{TripC: 1340}, lagging(1400, 0), None, 0},
		"output lost":           {Settings{}, func(int) Observation { return Observation{IOFailed: true} }, IOFailed, 2},
	} {
		if got, second := watch(c.set, c.at); got != c.want || second > c.bySecond || second < c.bySecond-2 {
			t.Errorf("%s: %q in second %d, want %q in second %d", name, got, second, c.want, c.bySecond)
		}
	}
}

func TestEveryFaultHasItsWords(t *testing.T) {
	for _, f := range Faults() {
		if f.String() == "" || f.Brief() == "" || len(f.Brief()) > 16 || f.Advice() == "" {
			t.Errorf("fault %d: %q, %q, %q", f, f.String(), f.Brief(), f.Advice())
		}
	}
}
