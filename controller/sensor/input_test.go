package sensor

import (
	"math"
	"testing"
	"time"
)

const scan = 100 * time.Millisecond

// at1000 is 1000 °C on type K with the terminals at 25 °C.
var at1000 = Sample{Signal: 41.276 - 1.000, ColdJunctionC: 25}

func as(t Type, changes ...func(*Settings)) *Settings {
	set := &Settings{Type: t, Compensate: true, ScaleHigh: 200, Calibration: Line{Gain: 1}, Correction: Line{Gain: 1}}
	for _, change := range changes {
		change(set)
	}
	return set
}

func feed(in *Input, s Sample, set *Settings, span time.Duration) (r Reading) {
	for range span / scan {
		r = in.Step(s, set, scan)
	}
	return r
}

func TestConversions(t *testing.T) {
	mA := func(signal float64) Sample { return Sample{Signal: signal, Quantity: Milliamps} }
	reversed := func(s *Settings) { s.ScaleLow, s.ScaleHigh = 200, 0 }
	tolerant := func(s *Settings) { s.IgnoreShort = true }
	for name, c := range map[string]struct {
		sample Sample
		set    *Settings
		want   float64
		fault  Fault
	}{
		// Adding 25 °C to the temperature of 47.838 mV would give 1197.7.
		"compensated in mV": {Sample{Signal: 47.838, ColdJunctionC: 25}, as(TypeK), 1200, OK},
		"compensation off":  {Sample{Signal: 9.587, ColdJunctionC: 25}, as(TypeS, func(s *Settings) { s.Compensate = false }), 1000, OK},
		"junction trimmed":  {Sample{Signal: 47.838, ColdJunctionC: 27}, as(TypeK, func(s *Settings) { s.JunctionTrimC = -2 }), 1200, OK},
		"no junction":       {Sample{Signal: 1, NoJunction: true}, as(TypeK), 0, ColdJunctionFault},
		"a cold type B":     {Sample{ColdJunctionC: 25}, as(TypeB), 50, OK},
		"type B swapped":    {Sample{Signal: -1, ColdJunctionC: 25}, as(TypeB), 0, UnderRange},
		"two-wire leads":    {Sample{Signal: 140.01, Quantity: Ohms}, as(Pt100, func(s *Settings) { s.LeadOhms = 1.5 }), 100, OK},
		"wrong chip":        {at1000, as(Pt100), 0, WrongType},
		"a type K chip":     {Sample{Quantity: TypeKMillivolts}, as(TypeJ), 0, WrongType},

		"mid-scale":            {mA(12), as(Linear4To20mA), 100, OK},
		"reversed scale":       {mA(8), as(Linear4To20mA, reversed), 150, OK},
		"a little under":       {mA(3.6), as(Linear4To20mA), -5, OK},
		"under range":          {mA(3), as(Linear4To20mA), 0, UnderRange},
		"live zero lost":       {mA(0.1), as(Linear4To20mA, reversed), 0, Open},
		"over range":           {mA(21), as(Linear4To20mA), 0, OverRange},
		"over, scale reversed": {mA(21), as(Linear4To20mA, reversed), 0, UnderRange},
		"dead zero":            {mA(0), as(Linear0To20mA), 0, OK},
		"volts":                {Sample{Signal: 4000}, as(Linear2To10V), 50, OK},

		"probe":            {Sample{Signal: 1100}, as(Probe), 1100, OK},
		"probe pulled up":  {Sample{Fault: OverRange}, as(Probe), 0, Open},
		"slope and offset": {Sample{Signal: 53.2}, as(RawMillivolts, func(s *Settings) { s.Correction = Line{1.879, 5} }), 104.96, OK},
		"calibrated":       {mA(10), as(Linear4To20mA, func(s *Settings) { s.Calibration = Line{1.1, 1} }), 100, OK},

		"short":           {Sample{Signal: 41.276, Fault: Short}, as(TypeK), 0, Short},
		"short tolerated": {Sample{Signal: 41.276, Fault: Short}, as(TypeK, tolerant), 1000, OK},
		"open never is":   {Sample{Signal: 41.276, Fault: Open}, as(TypeK, tolerant), 0, Open},
		"nor an RTD's":    {Sample{Quantity: Ohms, Fault: Short}, as(Pt100, tolerant), 0, Short},
	} {
		if r := feed(&Input{}, c.sample, c.set, 2*time.Second); r.Fault != c.fault || math.Abs(r.Value-c.want) > 0.03 {
			t.Errorf("%s: %g, %v; want %g, %v", name, r.Value, r.Fault, c.want, c.fault)
		}
	}
}

func TestBadSamplesAreRiddenThroughAndThenNamed(t *testing.T) {
	for want, bad := range map[Fault]Sample{
		Open:              {Fault: Open},
		OverRange:         {Signal: 60, ColdJunctionC: 25},
		UnderRange:        {Signal: -10, ColdJunctionC: 25},
		BusFault:          {Signal: math.NaN(), ColdJunctionC: 25},
		ColdJunctionFault: {ColdJunctionC: 127},
		Silent:            {Signal: 10, ColdJunctionC: 25, Age: 2 * time.Second},
	} {
		var in Input
		feed(&in, at1000, as(TypeK), scan)
		if r := feed(&in, bad, as(TypeK), time.Second); r.Fault != OK || math.Abs(r.Value-1000) > 0.05 {
			t.Errorf("%v for 1 s: %+v, want the last good value", want, r)
		}
		if r := feed(&in, bad, as(TypeK), 3*scan); r.Fault != want {
			t.Errorf("got %v, want %v", r.Fault, want)
		}
		if r := feed(&in, at1000, as(TypeK), scan); r.Fault != OK {
			t.Errorf("no recovery from %v", want)
		}
	}
}

func TestAnAgeingSampleGetsNoSecondRideThrough(t *testing.T) {
	var in Input
	s, r := at1000, Reading{}
	for ; s.Age <= 1300*time.Millisecond; s.Age += scan {
		r = in.Step(s, as(TypeK), scan)
	}
	if r.Fault != Silent {
		t.Errorf("a sample 1.3 s old gave %+v", r)
	}
}

func TestThereIsNoValueBeforeTheFirstSample(t *testing.T) {
	var in Input
	for _, want := range []Fault{Pending, Silent} {
		if r := feed(&in, Sample{Fault: Pending}, as(TypeK), time.Second); r.Fault != want {
			t.Errorf("got %v, want %v", r.Fault, want)
		}
	}
}

func TestFiltersAnswerAStep(t *testing.T) {
	for _, window := range []time.Duration{time.Second, 10 * time.Second, 450 * time.Second} {
		for average, want := range map[bool][3]float64{
			false: {100 * (1 - math.Exp(-0.5)), 100 * (1 - math.Exp(-1)), 100 * (1 - math.Exp(-1.5))},
			true:  {50, 100, 100},
		} {
			var in Input
			set := as(RawMillivolts, func(s *Settings) { s.Average, s.FilterTime = average, window })
			feed(&in, Sample{Signal: 500}, set, 700*time.Millisecond)
			for _, rise := range want {
				// The average may be out by a quarter of one of its 32 bins.
				if r := feed(&in, Sample{Signal: 600}, set, window/2); math.Abs(r.Value-500-rise) > 0.8 || r.Unfiltered != 600 {
					t.Errorf("average %t over %v: %+v, want a rise of %g", average, window, r, rise)
				}
			}
			feed(&in, Sample{Fault: Open}, set, 2*time.Second)
			if r := feed(&in, Sample{Signal: 20}, set, scan); math.Abs(r.Value-20) > 1e-9 {
				t.Errorf("after a break the filter still remembers: %g", r.Value)
			}
		}
	}
}
