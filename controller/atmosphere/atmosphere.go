// Package atmosphere turns a zirconia probe's millivolts and temperature into a
// furnace gas's dew point, carbon potential or oxygen, and back.
package atmosphere

import "math"

// Gas is what is assumed about the furnace's atmosphere.
type Gas struct {
	ProcessFactor float64
	HydrogenPct   float64
	MonoxidePct   float64
	// FirstPrinciples takes the dew point from thermodynamics, not from Marathon's equation.
	FirstPrinciples bool
}

// Endothermic is the usual gas, for which the compensations are neutral.
func Endothermic() Gas { return Gas{ProcessFactor: 150, HydrogenPct: 40, MonoxidePct: 20} }

// The dew points that the equations are used for.
const (
	MinDewPointC = -73.3
	MaxDewPointC = 100
)

const (
	airOxygenPct   = 20.95
	nernstMVPerK   = 0.0215433
	saturationPct  = 5.102 // of carbon, which the equation approaches
	atmospherePa   = 101325
	zeroFahrenheit = 459.69 // in rankine, as Marathon has it
)

func kelvin(tempC float64) float64 { return tempC + 273.15 }

func (g Gas) factor() float64 { return 29*g.ProcessFactor + 400 }

// OxygenPct is the Nernst equation, against air.
func OxygenPct(mV, tempC float64) float64 {
	return airOxygenPct * math.Exp(-mV/(nernstMVPerK*kelvin(tempC)))
}

// OxygenMV is the inverse of OxygenPct.
func OxygenMV(pct, tempC float64) float64 {
	return nernstMVPerK * kelvin(tempC) * math.Log(airOxygenPct/pct)
}

// CarbonPct is Marathon's equation for the carbon potential.
func (g Gas) CarbonPct(mV, tempC float64) float64 {
	return saturationPct / (1 + g.factor()*20/g.MonoxidePct*math.Exp((786-mV)/(0.043102*kelvin(tempC))))
}

// CarbonMV is the inverse of CarbonPct.
func (g Gas) CarbonMV(pct, tempC float64) float64 {
	return 786 + 0.043102*kelvin(tempC)*math.Log(g.factor()*20/g.MonoxidePct*pct/(saturationPct-pct))
}

// DewPointC is +Inf where the gas would be wetter than the equation can say.
func (g Gas) DewPointC(mV, tempC float64) float64 {
	if g.FirstPrinciples {
		ratio := math.Pow(10, (1290.13-mV)/(0.099211*kelvin(tempC))-3.2765) // of water to hydrogen
		return saturationC(ratio * g.HydrogenPct / 100 * atmospherePa)
	}
	divisor := g.marathonBase() + (mV-1267.8)/marathonMV(tempC)
	if divisor <= 0 {
		return math.Inf(1)
	}
	return (4238.7/divisor - zeroFahrenheit - 32) / 1.8
}

// DewPointMV is the inverse of DewPointC.
func (g Gas) DewPointMV(dewC, tempC float64) float64 {
	if g.FirstPrinciples {
		ratio := saturationPa(dewC) / atmospherePa * 100 / g.HydrogenPct
		return 1290.13 - 0.099211*kelvin(tempC)*(math.Log10(ratio)+3.2765)
	}
	return 1267.8 + marathonMV(tempC)*(4238.7/(dewC*1.8+32+zeroFahrenheit)-g.marathonBase())
}

func (g Gas) marathonBase() float64 { return 6.281216 + math.Log10(g.factor()*40/g.HydrogenPct) }

func marathonMV(tempC float64) float64 { return 0.05512 * kelvin(tempC) * 1.8 }

// Buck's equation (1996) for the vapour pressure over liquid water.
const buckPa, buckB, buckC, buckD = 611.21, 18.678, 257.14, 234.5

func saturationPa(tempC float64) float64 {
	return buckPa * math.Exp((buckB-tempC/buckD)*tempC/(buckC+tempC))
}

// saturationC solves Buck's equation, which is a quadratic in the temperature.
func saturationC(pa float64) float64 {
	y := math.Log(max(pa, math.SmallestNonzeroFloat64*buckPa) / buckPa)
	square := (buckB-y)*(buckB-y) - 4*buckC*y/buckD
	if square < 0 || y > buckB {
		return math.Inf(1)
	}
	return buckD / 2 * (buckB - y - math.Sqrt(square))
}
