package sensor

import (
	"math"
	"testing"
	"time"
)

const scan = 100 * time.Millisecond

// at1000 is 1000 °C on type K with the terminals at 25 °C.
var at1000 = Sample{Millivolts: 41.276 - 1.000, ColdJunctionC: 25}

func feed(in *Input, s Sample, set Settings, span time.Duration) (r Reading) {
	for range span / scan {
		r = in.Step(s, set, scan)
	}
	return r
}

func TestBadSamplesAreRiddenThroughAndThenNamed(t *testing.T) {
	for want, bad := range map[Fault]Sample{
		Open:              {Fault: Open},
		OverRange:         {Millivolts: 60, ColdJunctionC: 25},
		UnderRange:        {Millivolts: -10, ColdJunctionC: 25},
		BusFault:          {Millivolts: math.NaN(), ColdJunctionC: 25},
		ColdJunctionFault: {ColdJunctionC: 127},
		Silent:            {Millivolts: 10, ColdJunctionC: 25, Age: 2 * time.Second},
	} {
		var in Input
		feed(&in, at1000, Settings{}, scan)
		if r := feed(&in, bad, Settings{}, time.Second); r.Fault != OK || math.Abs(r.Value-1000) > 0.05 {
			t.Errorf("%v for 1 s: %+v, want the last good value", want, r)
		}
		if r := feed(&in, bad, Settings{}, 3*scan); r.Fault != want {
			t.Errorf("got %v, want %v", r.Fault, want)
		}
		if r := feed(&in, at1000, Settings{}, scan); r.Fault != OK {
			t.Errorf("no recovery from %v", want)
		}
	}
}

func TestAnAgeingSampleGetsNoSecondRideThrough(t *testing.T) {
	var in Input
	s, r := at1000, Reading{}
	for ; s.Age <= 1300*time.Millisecond; s.Age += scan {
		r = in.Step(s, Settings{}, scan)
	}
	if r.Fault != Silent {
		t.Errorf("a sample 1.3 s old gave %+v", r)
	}
}

func TestThereIsNoValueBeforeTheFirstSample(t *testing.T) {
	var in Input
	if r := feed(&in, Sample{Fault: Pending}, Settings{}, time.Second); r.Fault != Pending {
		t.Errorf("after 1 s: %v", r.Fault)
	}
	if r := feed(&in, Sample{Fault: Pending}, Settings{}, time.Second); r.Fault != Silent {
		t.Errorf("after 2 s: %v", r.Fault)
	}
}

func TestShortFlagsCanBeToleratedButNeverOpen(t *testing.T) {
	for _, c := range []struct {
		flag, want Fault
		ignore     bool
	}{{Short, Short, false}, {Short, OK, true}, {Open, Open, true}} {
		s := at1000
		s.Fault = c.flag
		if r := feed(&Input{}, s, Settings{IgnoreShort: c.ignore}, 2*time.Second); r.Fault != c.want {
			t.Errorf("%+v: got %v", c, r.Fault)
		}
	}
}
