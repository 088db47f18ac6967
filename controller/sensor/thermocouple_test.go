package sensor

import (
	"math"
	"testing"
)

func TestTypeKMatchesTheNISTTable(t *testing.T) {
	for tempC, mV := range map[float64]float64{
		-270: -6.458, -200: -5.891, -100: -3.554, 0: 0, 25: 1.000, 100: 4.096, 127: 5.206,
		500: 20.644, 1000: 41.276, 1200: 48.838, 1372: 54.886,
	} {
		if got := TypeK.Millivolts(tempC); math.Abs(got-mV) > 0.0005 {
			t.Errorf("%g °C gives %.4f mV, want %.3f", tempC, got, mV)
		}
	}
}

func TestColdJunctionIsCompensatedInMillivolts(t *testing.T) {
	// Adding 25 °C to the temperature of 47.838 mV would give 1197.7.
	got, fault := TypeK.Celsius(48.838-1.000, 25)
	if fault != OK || math.Abs(got-1200) > 0.03 {
		t.Errorf("got %.3f °C, %v; want 1200", got, fault)
	}
}

func TestInverseReturnsTheTemperature(t *testing.T) {
	for tempC := -270.0; tempC <= 1372; tempC += 0.25 {
		got, fault := TypeK.Celsius(TypeK.Millivolts(tempC), 0)
		if fault != OK || math.Abs(got-tempC) > 0.001 {
			t.Fatalf("%g °C came back as %.4f, %v", tempC, got, fault)
		}
	}
}
