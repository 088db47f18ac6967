package sim

import "time"

// MCP4725 is a DAC, with the factory's half scale in its EEPROM.
type MCP4725 struct {
	*Faults
	code, eeprom uint16
	busyUntil    time.Duration
	eepromWrites int
}

// AddMCP4725 puts a DAC on a bus.
func (b *Board) AddMCP4725(bus string, address uint16) *MCP4725 {
	c := &MCP4725{Faults: b.newFaults(), eeprom: 2048}
	b.addI2C(bus, address, c, c.Faults)
	return c
}

// State returns the output as a share of the supply, and how often the EEPROM was written.
func (c *MCP4725) State() (share float64, eepromWrites int) {
	c.board.lock()
	defer c.board.unlock()
	return float64(c.code) / 4096, c.eepromWrites
}

func (c *MCP4725) reset() { c.code, c.busyUntil = c.eeprom, 0 }

func (c *MCP4725) transfer(w, r []byte) {
	now, status := c.board.now+c.board.waited, byte(0xC0)
	switch {
	case now < c.busyUntil:
		status = 0x40
	case len(w) == 2 && w[0]&0xC0 == 0:
		c.code = uint16(w[0]&0x0F)<<8 | uint16(w[1])
	case len(w) == 3 && w[0]&0xC0 == 0x40:
		if c.code = uint16(w[1])<<4 | uint16(w[2]>>4); w[0]&0x20 != 0 {
			c.eeprom, c.busyUntil = c.code, now+50*time.Millisecond
			c.eepromWrites++
		}
	}
	copy(r, []byte{status, byte(c.code >> 4), byte(c.code << 4), byte(c.eeprom >> 8), byte(c.eeprom)})
}
