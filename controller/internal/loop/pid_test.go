package loop

import (
	"math"
	"testing"
	"time"
)

const scan = 100 * time.Millisecond

var heatOnly = Range{High: 100}

func hold(p *pid, terms Terms, setpoint, pv float64, span time.Duration) (output float64) {
	for range span / scan {
		output = p.step(terms, heatOnly, setpoint, pv, scan)
	}
	return output
}

func wantNear(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if math.Abs(got-want) > within {
		t.Errorf("%s is %.3f %%, want %g", what, got, want)
	}
}

func TestIntegralRepeatsTheProportionalActionOnceInItsTime(t *testing.T) {
	wantNear(t, "P alone", hold(&pid{}, Terms{Band: 20}, 104, 100, time.Minute), 20, 1e-9)
	wantNear(t, "P and I", hold(&pid{}, Terms{Band: 20, Integral: time.Minute}, 104, 100, time.Minute), 40, 1e-6)
}

func TestDerivativeLooksAheadByItsTime(t *testing.T) {
	var p pid
	var output float64
	for i := range 1000 {
		pv := 0.01 * float64(i) // 0.1 °C a second, so 3 °C in 30 s
		output = p.step(Terms{Band: 20, Derivative: 30 * time.Second}, heatOnly, pv+10, pv, scan)
	}
	wantNear(t, "output", output, 5*(10-3), 0.01)
}

func TestASetpointStepGivesNoDerivativeKick(t *testing.T) {
	var p pid
	terms := Terms{Band: 20, Derivative: time.Minute}
	hold(&p, terms, 100, 100, time.Minute)
	wantNear(t, "output", p.step(terms, heatOnly, 102, 100, scan), 10, 1e-9)
}

func TestNothingWindsUp(t *testing.T) {
	terms := Terms{Band: 20, Integral: time.Minute}
	for name, c := range map[string]struct {
		begin    func(*pid)
		pv, want float64
	}{
		"an hour too cold":                   {func(p *pid) { p.resume(30) }, 100, 30},
		"an hour too hot":                    {func(p *pid) { p.resume(30) }, 900, 0},
		"full power by hand, while too cold": {func(p *pid) { p.restart(100) }, 100, 0},
		"a steady load by hand":              {func(p *pid) { p.restart(30) }, 500, 30},
	} {
		var p pid
		c.begin(&p)
		hold(&p, terms, 500, c.pv, time.Hour)
		wantNear(t, "after "+name+", the output at the setpoint", p.step(terms, heatOnly, 500, 500, scan), c.want, 1e-9)
	}
}

func TestTakingOverIsBumpless(t *testing.T) {
	terms := Terms{Band: 20, Integral: time.Minute, Derivative: 10 * time.Second}
	for _, from := range []float64{0, 42, 100} {
		for _, pv := range []float64{20, 495, 900} {
			var p pid
			p.restart(from)
			last := p.step(terms, heatOnly, 500, pv, scan)
			wantNear(t, "first output", last, from, 1e-9)
			for range 600 {
				next := p.step(terms, heatOnly, 500, pv, scan)
				wantNear(t, "next output", next, last, 2)
				last = next
			}
		}
	}
}

func TestAGapInTheMeasurementIsNotASlope(t *testing.T) {
	var p pid
	terms := Terms{Band: 100, Derivative: time.Minute}
	hold(&p, terms, 500, 500, time.Minute)
	p.primed = false
	wantNear(t, "output", p.step(terms, heatOnly, 500, 490, scan), 10, 1e-9)
}
