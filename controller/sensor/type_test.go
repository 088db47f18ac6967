package sensor

import (
	"math"
	"testing"
)

func TestSignalsMatchThePublishedTables(t *testing.T) {
	for typ, c := range map[Type]struct {
		within float64
		table  map[float64]float64
	}{
		// NIST Monograph 175, with an entry in each piece of each function.
		TypeB: {0.0005, map[float64]float64{250: 0.291, 600: 1.792, 1000: 4.834, 1820: 13.820}},
		TypeE: {0.0005, map[float64]float64{-270: -9.835, -100: -5.237, 100: 6.319, 1000: 76.373}},
		TypeJ: {0.0005, map[float64]float64{-210: -8.095, 100: 5.269, 760: 42.919, 1200: 69.553}},
		TypeK: {0.0005, map[float64]float64{-270: -6.458, -100: -3.554, 25: 1.000, 127: 5.206, 1200: 48.838, 1372: 54.886}},
		TypeN: {0.0005, map[float64]float64{-270: -4.345, -100: -2.407, 500: 16.748, 1300: 47.513}},
		TypeR: {0.0005, map[float64]float64{-50: -0.226, 1000: 10.506, 1400: 16.040, 1768: 21.101}},
		TypeS: {0.0005, map[float64]float64{-50: -0.236, 1000: 9.587, 1400: 14.373, 1768: 18.693}},
		TypeT: {0.0005, map[float64]float64{-270: -6.258, -100: -3.379, 100: 4.279, 400: 20.872}},
		// Second-hand tables, some of them on the older temperature scale.
		TypeC:    {0.01, map[float64]float64{500: 8.655, 1000: 18.257, 2000: 33.66, 2315: 37.07}},
		TypeD:    {0.01, map[float64]float64{1000: 18.226, 2315: 39.506}},
		TypeG:    {0.011, map[float64]float64{500: 4.844, 1000: 14.389, 2000: 34.023, 2315: 38.564}},
		Platinel: {0.05, map[float64]float64{1000: 41.5, 1395: 55.257}},
		TypeL:    {1e-9, map[float64]float64{-200: -8.15, -100: -4.75, 0: 0, 400: 22.16, 800: 46.22, 900: 53.14}},
		// IEC 60751.
		Pt100:  {0.005, map[float64]float64{-200: 18.52, -70: 72.33, 0: 100, 100: 138.51, 850: 390.48}},
		Pt1000: {0.05, map[float64]float64{-50: 803.1, 100: 1385.1}},
	} {
		for tempC, want := range c.table {
			if got := typ.Signal(tempC); math.Abs(got-want) > c.within {
				t.Errorf("%v at %g °C gives %.4f, want %g", typ, tempC, got, want)
			}
			if _, fault := typ.Celsius(want); fault != OK && c.within < 0.01 {
				t.Errorf("%v: the table's %g does not convert: %v", typ, want, fault)
			}
		}
	}
}

func TestTypeLBendsBetweenItsTableEntries(t *testing.T) {
	// The cubic through four even points is (9(b+c) - (a+d)) / 16 midway.
	if got, want := TypeL.Signal(-50), (9*(-4.75+0)-(-8.15+5.37))/16; math.Abs(got-want) > 1e-9 {
		t.Errorf("%g mV, want %g", got, want)
	}
}

func TestTheInverseReturnsTheTemperatureAndKnowsItsEnds(t *testing.T) {
	for typ := TypeK; typ.IsTemperature(); typ++ {
		_, maxC := typ.Range()
		for tempC := typ.FloorC(); tempC <= maxC; tempC += 0.25 {
			if got, fault := typ.Celsius(typ.Signal(tempC)); fault != OK || math.Abs(got-tempC) > 0.01 {
				t.Fatalf("%v: %g °C came back as %.4f, %v", typ, tempC, got, fault)
			}
		}
		low, high := typ.Span()
		_, under := typ.Celsius(low - 0.1)
		_, over := typ.Celsius(high + 0.1)
		if under != UnderRange || over != OverRange {
			t.Errorf("%v past its ends: %v and %v", typ, under, over)
		}
	}
}
