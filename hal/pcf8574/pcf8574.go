// Package pcf8574 drives the 8-line port expander of that name (NXP datasheet
// PCF8574). A line either sinks current or is weakly high, as all are at
// power-up, so a relay on it must be active low.
package pcf8574

import (
	"errors"

	"periph.io/x/conn/v3/i2c"

	"quarterdin/hal/expander"
)

// Dev is one chip. It implements expander.Chip.
type Dev struct {
	dev i2c.Dev
	buf [1]byte
}

// New returns the chip at an address from 0x20 to 0x27, or 0x38 to 0x3F for a PCF8574A.
func New(bus i2c.Bus, address uint16) *Dev { return &Dev{dev: i2c.Dev{Bus: bus, Addr: address}} }

func sinking(s expander.State) byte { return byte(s.Outputs &^ s.High) }

// Write implements expander.Chip.
func (d *Dev) Write(s expander.State) error {
	d.buf[0] = ^sinking(s)
	return d.dev.Tx(d.buf[:], nil)
}

// Read knows a reset by a line that should be low and is not.
func (d *Dev) Read(s expander.State) (uint16, error) {
	if err := d.dev.Tx(nil, d.buf[:]); err != nil {
		return 0, err
	}
	if d.buf[0]&sinking(s) != 0 {
		return 0, errors.Join(errors.New("pcf8574: the chip had reset"), d.Write(s))
	}
	return uint16(d.buf[0]), nil
}
