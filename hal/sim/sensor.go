package sim

import (
	"math/rand/v2"
	"sync/atomic"

	"quarterdin/controller/sensor"
)

// terminalsC is the temperature in the cabinet, where the cold junction is.
const terminalsC = 25

// Sensor is a thermocouple in a kiln.
type Sensor struct {
	kiln   *Kiln
	noise  *rand.Rand
	pinned atomic.Pointer[float64]

	conversions int
	last        signal
}

// signal is what one conversion finds at a chip's terminals.
type signal struct {
	millivolts float64
	open       bool
	glitch     bool // the chip should report a passing fault
}

// AddSensor puts a type K thermocouple in the kiln. One seed always gives the same noise.
func (k *Kiln) AddSensor(seed uint64) *Sensor {
	return &Sensor{kiln: k, noise: rand.New(rand.NewPCG(seed, 0))}
}

// Pin swaps the sensor for a calibrator that is set to value, free of noise.
func (s *Sensor) Pin(value float64) { s.pinned.Store(&value) }

// Unpin puts the sensor back.
func (s *Sensor) Unpin() { s.pinned.Store(nil) }

// Pinned reports whether a calibrator is in the sensor's place.
func (s *Sensor) Pinned() bool { return s.pinned.Load() != nil }

func (s *Sensor) convert() signal {
	faults := s.kiln.Faults
	s.conversions++
	if faults.has(Frozen) && s.conversions > 1 {
		return s.last
	}
	tempC := s.kiln.state.SensorC + s.kiln.plant.SensorNoiseC*s.noise.NormFloat64()
	if pinned := s.pinned.Load(); pinned != nil {
		tempC = *pinned
	}
	s.last = signal{millivolts: emf(sensor.TypeK, tempC) - sensor.TypeK.Millivolts(terminalsC)}
	if faults.has(Reversed) {
		s.last.millivolts = -s.last.millivolts
	}
	found := s.last
	found.open = faults.has(Open)
	found.glitch = faults.has(Flaky) && s.conversions%5 == 0
	return found
}

// emf goes on in a straight line past the ends of a type's range, where its polynomial may turn back.
func emf(t sensor.Thermocouple, tempC float64) float64 {
	const beyondMVPerC = 0.03
	minC, maxC := t.Range()
	within := min(max(tempC, minC), maxC)
	return t.Millivolts(within) + (tempC-within)*beyondMVPerC
}

// code rounds a number of steps to what a signed register of so many bits can hold.
func code(steps float64, bits int) int32 {
	limit := float64(int32(1) << (bits - 1))
	if steps < 0 {
		return int32(max(steps-0.5, -limit))
	}
	return int32(min(steps+0.5, limit-1))
}
