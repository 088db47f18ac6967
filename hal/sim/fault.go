package sim

import (
	"fmt"
	"slices"
	"strings"
)

// Fault is something that goes wrong with a sensor, its chip or a plant.
type Fault uint8

// The faults.
const (
	Open     Fault = iota // the sensor is broken
	Reversed              // its leads are swapped
	Detached              // it has left the chamber and cools to ambient
	BusZeros
	BusOnes
	ChipReset // the chip returns, once, to its power-on settings
	Frozen    // its result stops changing
	Flaky     // one result in five reports a fault
	HeaterDead
	HeaterWeak   // half power
	SSRWelded    // full power until the contactor opens
	LidOpen      // five times the heat loss
	Shorted      // the sensor's leads touch at the terminals
	RepeatedByte // an I2C chip's high byte arrives twice, in one read out of four
	PowerCut     // for whoever runs the appliance to act on
)

var faultNames = []string{
	"open", "reversed", "detached", "bus-zeros", "bus-ones", "chip-reset", "frozen", "flaky",
	"heater-dead", "heater-weak", "ssr-welded", "lid-open", "shorted", "repeated-byte", "power-cut",
}

func (f Fault) String() string { return faultNames[f] }

// ParseFault looks a fault up by its name.
func ParseFault(name string) (Fault, error) {
	i := slices.Index(faultNames, name)
	if i < 0 {
		return 0, fmt.Errorf("unknown fault %q; use one of %s", name, strings.Join(faultNames, ", "))
	}
	return Fault(i), nil
}

// Faults is what is wrong with a group of devices, such as a kiln with its sensor and chip.
type Faults struct {
	board  *Board
	active uint32
	chips  []resetter
}

// newFaults returns a group in good order.
func (b *Board) newFaults() *Faults { return &Faults{board: b} }

// Inject starts a fault.
func (fs *Faults) Inject(f Fault) {
	fs.board.lock()
	defer fs.board.unlock()
	fs.active |= 1 << f
	if f == ChipReset {
		for _, chip := range fs.chips {
			chip.reset()
		}
	}
}

// Clear ends a fault.
func (fs *Faults) Clear(f Fault) {
	fs.board.lock()
	defer fs.board.unlock()
	fs.active &^= 1 << f
}

// ClearAll ends every fault.
func (fs *Faults) ClearAll() {
	fs.board.lock()
	defer fs.board.unlock()
	fs.active = 0
}

// Has reports whether a fault is on.
func (fs *Faults) Has(f Fault) bool {
	fs.board.lock()
	defer fs.board.unlock()
	return fs.has(f)
}

func (fs *Faults) has(f Fault) bool { return fs.active&(1<<f) != 0 }
