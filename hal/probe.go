package hal

import (
	"fmt"
	"strings"

	"periph.io/x/conn/v3/i2c"
)

// knownAddresses are the ranges of the chips that we drive. Reading a byte does those no harm.
var knownAddresses = [][2]uint16{{0x20, 0x27}, {0x38, 0x3F}, {0x48, 0x4B}, {0x60, 0x67}}

// ExplainI2C puts a failure to talk to a chip into words, with the addresses that do answer.
func ExplainI2C(err error, bus i2c.Bus, address uint16) error {
	if err == nil {
		return nil
	}
	answers := func(a uint16) bool { return bus.Tx(a, nil, make([]byte, 1)) == nil }
	if answers(address) {
		return fmt.Errorf("what answers at %#x on %s does not behave as this chip should (%w); check which chip has that address", address, bus, err)
	}
	var others []string
	for _, span := range knownAddresses {
		for a := span[0]; a <= span[1]; a++ {
			if answers(a) {
				others = append(others, fmt.Sprintf("%#x", a))
			}
		}
	}
	if others == nil {
		return fmt.Errorf("nothing answers at %#x on %s, or at any other address; check SDA, SCL and the supply", address, bus)
	}
	return fmt.Errorf("nothing answers at %#x on %s, though %s do; check the board's supply and address jumpers",
		address, bus, strings.Join(others, ", "))
}
