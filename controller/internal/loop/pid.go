// Package loop computes the control output from the setpoint and the process value.
package loop

import "time"

// Terms are the settings of a PID in the standard (ISA) form:
// output = 100/Band × (e + ∫e dt / Integral − Derivative × dPV/dt).
type Terms struct {
	Band       float64       // in process units
	Integral   time.Duration // 0 is off
	Derivative time.Duration // 0 is off
}

const (
	// derivativeGain caps how much the derivative term amplifies noise.
	derivativeGain = 8
	// transferLag is the time constant with which a bump is let through.
	transferLag = 5 * time.Second
)

// PID is the controller's memory. The zero value starts from no output.
type PID struct {
	integralPct float64
	smoothPV    float64 // lags the process value, which yields its slope
	primed      bool

	fromPct  float64
	starting bool
	inherits bool
	bumpPct  float64
}

// Restart takes over from outputPct, as after manual or off. Only as much of
// that as the error does not account for is taken to be the load.
func (p *PID) Restart(outputPct float64) {
	*p = PID{inherits: true}
	p.Ease(outputPct)
}

// Resume carries on with a load that was learnt before a power cut.
func (p *PID) Resume(loadPct float64) {
	*p = PID{integralPct: loadPct}
	p.Ease(loadPct)
}

// Ease makes the next output start at outputPct and slide to the computed one.
func (p *PID) Ease(outputPct float64) { p.fromPct, p.starting = outputPct, true }

// Pause marks a gap in the measurement, so that the jump across it is not taken for a slope.
func (p *PID) Pause() { p.primed = false }

// IntegralPct is the output that the loop has learnt to be its load.
func (p *PID) IntegralPct() float64 { return p.integralPct }

// Step returns the output in percent.
func (p *PID) Step(t Terms, setpoint, pv float64, elapsed time.Duration) float64 {
	dt, gain := elapsed.Seconds(), 100/t.Band
	if !p.primed || t.Derivative == 0 {
		p.smoothPV, p.primed = pv, true
	} else {
		p.smoothPV += (pv - p.smoothPV) * dt / (t.Derivative.Seconds()/derivativeGain + dt)
	}
	pd := gain * (setpoint - pv - derivativeGain*(pv-p.smoothPV))

	if p.inherits {
		p.integralPct, p.inherits = min(clamp(p.fromPct-pd), p.fromPct), false
	}
	if t.Integral == 0 {
		p.integralPct = 0
	} else {
		// Integrate only as far as the output can follow, so nothing winds up.
		// It may always shrink: a load learnt at 1200 °C is no guide at 200 °C.
		next := p.integralPct + gain*(setpoint-pv)*dt/t.Integral.Seconds()
		next = min(next, max(p.integralPct, 100-pd))
		p.integralPct = clamp(next)
	}

	output := clamp(pd + p.integralPct)
	if p.starting {
		p.bumpPct, p.starting = p.fromPct-output, false
	} else {
		p.bumpPct -= p.bumpPct * dt / (transferLag.Seconds() + dt)
		if p.bumpPct > -0.01 && p.bumpPct < 0.01 {
			p.bumpPct = 0
		}
	}
	return clamp(output + p.bumpPct)
}

func clamp(pct float64) float64 { return min(max(pct, 0), 100) }
