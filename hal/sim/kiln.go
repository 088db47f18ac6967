package sim

import (
	"math"
	"time"
)

const (
	zeroCelsiusK = 273.15
	// maxStep is short against the quickest plant that Validate lets through.
	maxStep = 100 * time.Millisecond
)

// Kiln is a plant with an element, a chamber and a sensor's junction.
type Kiln struct {
	*Faults
	plant     Plant
	heat      Coil
	contactor Coil

	elementC float64
	gainW    float64 // from the zones next to it
	state    KilnState
}

// KilnState is the truth about a kiln, which its controller can only estimate.
type KilnState struct {
	ChamberC float64
	SensorC  float64
	PeakC    float64       // of the junction
	Powered  time.Duration // how long the heater has had power in all
	EnergyJ  float64
}

// AddKiln wires a kiln at ambient to a heat output, and to a contactor if that has a pin.
func (b *Board) AddKiln(plant Plant, heat, contactor Coil) *Kiln {
	k := b.newKiln(plant, heat, contactor)
	b.addPlant(k)
	return k
}

func (b *Board) newKiln(plant Plant, heat, contactor Coil) *Kiln {
	k := &Kiln{Faults: b.newFaults(), plant: plant, heat: heat, contactor: contactor}
	k.Reset(plant.AmbientC)
	return k
}

// Reset puts the whole kiln at one temperature, and zeroes its meters.
func (k *Kiln) Reset(tempC float64) {
	k.board.lock()
	defer k.board.unlock()
	k.elementC, k.state = tempC, KilnState{ChamberC: tempC, SensorC: tempC, PeakC: tempC}
}

// State returns the kiln as it is now.
func (k *Kiln) State() KilnState {
	k.board.lock()
	defer k.board.unlock()
	return k.state
}

func (k *Kiln) heaterW() float64 {
	supplied := k.contactor.Pin == nil || k.contactor.on()
	switch {
	case !supplied, k.has(HeaterDead), !k.heat.on() && !k.has(SSRWelded):
		return 0
	case k.has(HeaterWeak):
		return k.plant.HeaterW / 2
	default:
		return k.plant.HeaterW
	}
}

func (k *Kiln) advance(span time.Duration) {
	watts := k.heaterW()
	if watts > 0 {
		k.state.Powered += span
		k.state.EnergyJ += watts * span.Seconds()
	}
	for ; span > 0; span -= maxStep {
		k.step(watts, min(span, maxStep).Seconds())
	}
}

// step uses the midpoint method, and the exact response for the sensor, whose lag may be zero.
func (k *Kiln) step(watts, dt float64) {
	s := &k.state
	dElement, dChamber := k.slopes(watts, k.elementC, s.ChamberC)
	midChamberC := s.ChamberC + dChamber*dt/2
	dElement, dChamber = k.slopes(watts, k.elementC+dElement*dt/2, midChamberC)
	k.elementC += dElement * dt
	s.ChamberC += dChamber * dt

	aroundC := midChamberC
	switch {
	case k.has(Detached):
		aroundC = k.plant.AmbientC
	case k.plant.SensorLagS == 0:
		aroundC = s.ChamberC
	}
	s.SensorC -= (aroundC - s.SensorC) * math.Expm1(-dt/k.plant.SensorLagS)
	s.PeakC = max(s.PeakC, s.SensorC)
}

func (k *Kiln) slopes(watts, elementC, chamberC float64) (dElement, dChamber float64) {
	p := &k.plant
	intoChamberW := (elementC - chamberC) / p.ElementKPerW
	lossW := p.lossW(chamberC)
	if k.has(LidOpen) {
		lossW *= 5
	}
	return (watts - intoChamberW) / p.ElementJPerK, (intoChamberW + k.gainW - lossW) / p.ChamberJPerK
}
