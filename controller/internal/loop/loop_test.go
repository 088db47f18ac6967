package loop

import (
	"math"
	"testing"
	"time"

	"quarterdin/controller/param"
)

func dual(change func(*Settings)) *Settings {
	s := &Settings{
		Heat: Side{Terms: Terms{Band: 20}}, Cool: Side{Terms: Terms{Band: 10}},
		Range: Range{Low: -100, High: 100}, Dual: true, Coefficient: 1,
	}
	change(s)
	return s
}

func TestProportionalOutputsAroundASetpointOf100(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*Settings)
		want   map[float64]Demand
	}{
		"each its own band": {func(*Settings) {}, map[float64]Demand{95: {25, 0}, 100: {}, 105: {0, 50}, 200: {0, 100}}},
		"single":            {func(s *Settings) { s.Dual = false }, map[float64]Demand{95: {25, 0}, 105: {}}},
		"lowering":          {func(s *Settings) { s.Lowers = true }, map[float64]Demand{105: {25, 0}, 95: {0, 50}}},
		"coefficient":       {func(s *Settings) { s.Coefficient = 0.5 }, map[float64]Demand{95: {25, 0}, 105: {0, 25}}},
		"overlap":           {func(s *Settings) { s.Overlap = 4 }, map[float64]Demand{100: {10, 20}, 98: {20, 0}, 0: {100, 0}}},
		"deadband":          {func(s *Settings) { s.Overlap = -4 }, map[float64]Demand{101: {}, 96: {10, 0}, 104: {0, 20}, 200: {0, 100}}},
		"manual reset":      {func(s *Settings) { s.Range.Bias = 25 }, map[float64]Demand{100: {25, 0}, 110: {0, 50}}},
		"limits":            {func(s *Settings) { s.Range = Range{Low: -30, High: 60} }, map[float64]Demand{0: {60, 0}, 200: {0, 30}}},
		"a floor":           {func(s *Settings) { s.Range.Low = 10 }, map[float64]Demand{200: {10, 0}}},
		"auxiliary setpoint": {
			func(s *Settings) { s.Independent, s.CoolOffset = true, 10 }, map[float64]Demand{95: {25, 0}, 105: {}, 112: {0, 20}},
		},
		"on/off cooling": {func(s *Settings) { s.Cool = Side{Hysteresis: 2} }, map[float64]Demand{95: {25, 0}, 103: {0, 100}}},
	} {
		for pv, want := range c.want {
			got := new(Loop).Step(dual(c.change), 100, pv, scan)
			if math.Abs(got.HeatPct-want.HeatPct)+math.Abs(got.CoolPct-want.CoolPct) > 1e-9 {
				t.Errorf("%s at %g: %v, want %v", name, pv, got, want)
			}
		}
	}
}

func TestIndependentCoolingHasItsOwnIntegral(t *testing.T) {
	s := dual(func(s *Settings) { s.Independent, s.Cool.Integral = true, time.Minute })
	var l Loop
	var d Demand
	for range time.Minute / scan {
		d = l.Step(s, 100, 101, scan)
	}
	wantNear(t, "cooling", d.CoolPct, 20, 1e-6)
}

func TestTakingOverFromManualCoolingIsBumpless(t *testing.T) {
	s := dual(func(s *Settings) { s.Heat.Integral, s.Overlap = time.Minute, -2 })
	var l Loop
	l.Restart(s, Split(-40))
	wantNear(t, "output", l.Step(s, 100, 100, scan).Net(), -40, 1e-9)
}

func TestOnOffControlWithSetpoint50AndHysteresis5(t *testing.T) {
	values := []float64{46, 44.9, 48.9, 49, 50, 54.9, 55.1, 51.1, 51, 50, 45.1, 44.9}
	for style, want := range map[param.OnOffStyle]string{
		param.Early:      ".HH...CC...H", // the VersaPro's
		param.Asymmetric: ".HHH..CCC..H", // with both outputs, a neutral zone
		param.Symmetric:  ".HHHHHCCCCCH",
	} {
		s := dual(func(s *Settings) { s.Heat, s.Cool, s.Style = Side{Hysteresis: 5}, Side{Hysteresis: 5}, style })
		var l Loop
		got := ""
		for _, pv := range values {
			got += map[Demand]string{{}: ".", {100, 0}: "H", {0, 100}: "C"}[l.Step(s, 50, pv, scan)]
		}
		if got != want {
			t.Errorf("style %d: %s, want %s", style, got, want)
		}
	}
}
