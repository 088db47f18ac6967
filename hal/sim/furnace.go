package sim

import (
	"math"
	"time"

	"quarterdin/controller/atmosphere"
)

const (
	furnaceC = 926.7
	// The dew point settles here with both valves shut, and this far from it with one wide open.
	restingDewC, valveReachC = 2.3, 20
	mixingS                  = 240
	transportS               = 20

	newProbeKOhms, shuntKOhms = 2, 10
	// Soot makes the gas at the tip richer than the furnace's.
	sootMVPerS = 0.5 / 3600
	// Burnoff air floods the tip, and its flame warms the thermocouple.
	burnoffMV, burnoffRiseC = 200, 15
	tipLagS, shuntLagS      = 3, 1
)

// Valves are what a controller works on a furnace. Gas lowers the dew point, and air raises it.
type Valves struct {
	Gas, Air, Shunt, Burnoff Coil
}

// Furnace is an endothermic atmosphere with a zirconia probe in it.
type Furnace struct {
	faults *Faults
	valves Valves
	state  FurnaceState

	// pipe holds the net flow of each second that is still on its way.
	pipe         [transportS]float64
	at           int
	flow         float64
	second       time.Duration
	air, loading float64 // the tip's share of burnoff air, and the share of signal lost to the shunt
}

// FurnaceState is the truth about a furnace.
type FurnaceState struct {
	DewPointC, SootMV, ProbeKOhms float64
}

// AddFurnace wires a furnace that is hot and at rest. The faults are its thermocouple's.
func (b *Board) AddFurnace(faults *Faults, valves Valves) *Furnace {
	f := &Furnace{faults: faults, valves: valves, state: FurnaceState{DewPointC: restingDewC, ProbeKOhms: newProbeKOhms}}
	b.addPlant(f)
	return f
}

// State returns the furnace as it is now.
func (f *Furnace) State() FurnaceState {
	f.faults.board.lock()
	defer f.faults.board.unlock()
	return f.state
}

// AgeProbe gives the probe an impedance.
func (f *Furnace) AgeProbe(kOhms float64) {
	f.faults.board.lock()
	defer f.faults.board.unlock()
	f.state.ProbeKOhms = kOhms
}

// AddThermocouple measures the temperature at the probe's tip.
func (f *Furnace) AddThermocouple(t Transducer, seed uint64) *Sensor {
	return newSensor(f.faults, t, func() float64 { return furnaceC + burnoffRiseC*f.air }, 0.1, seed)
}

// AddProbe measures the probe's millivolts. It has faults of its own.
func (f *Furnace) AddProbe(t Transducer, seed uint64) *Sensor {
	return newSensor(f.faults.board.newFaults(), t, func() float64 {
		mV := atmosphere.Endothermic().DewPointMV(f.state.DewPointC, furnaceC) + f.state.SootMV
		return (mV + (burnoffMV-mV)*f.air) * (1 - f.loading)
	}, 0.1, seed)
}

func (f *Furnace) advance(span time.Duration) {
	level := func(c Coil) float64 {
		if c.on() {
			return 1
		}
		return 0
	}
	s, v := &f.state, &f.valves
	for span > 0 {
		step := min(span, time.Second-f.second)
		dt := step.Seconds()
		settle := func(x *float64, toward, lagS float64) { *x -= (toward - *x) * math.Expm1(-dt/lagS) }
		settle(&s.DewPointC, restingDewC+valveReachC*f.pipe[f.at], mixingS)
		settle(&f.air, level(v.Burnoff), tipLagS)
		settle(&f.loading, level(v.Shunt)*s.ProbeKOhms/(s.ProbeKOhms+shuntKOhms), shuntLagS)
		s.SootMV = (s.SootMV + sootMVPerS*dt) * math.Exp(-f.air*dt/10)
		f.flow += (level(v.Air) - level(v.Gas)) * dt
		if span, f.second = span-step, f.second+step; f.second == time.Second {
			f.pipe[f.at], f.at, f.flow, f.second = f.flow, (f.at+1)%transportS, 0, 0
		}
	}
}
