package sim

import (
	"encoding/binary"
	"time"

	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"
)

// max31865 has the one-shot conversion and the automatic fault cycle.
type max31865 struct {
	board         *Board
	sensor        *Sensor
	referenceOhms float64
	threeWire     bool

	reg      [8]byte
	biasedAt time.Duration
	settled  bool // when the conversion began
	doneAt   time.Duration
}

// AddMAX31865 wires an RTD to a MAX31865.
func (b *Board) AddMAX31865(at Select, s *Sensor, referenceOhms float64, threeWire bool) {
	b.addSPI(at, &spiSlot{chip: &max31865{board: b, sensor: s, referenceOhms: referenceOhms, threeWire: threeWire},
		faults: s.Faults, modes: []spi.Mode{spi.Mode1, spi.Mode3}, maxClock: 5 * physic.MegaHertz})
}

func (c *max31865) reset() { c.reg = [8]byte{3: 0xFF, 4: 0xFF} }

func (c *max31865) transfer(in, out []byte) {
	if c.reg[0]&0x20 != 0 && c.board.now >= c.doneAt {
		c.reg[0] &^= 0x20
		c.convert()
	}
	for i := 1; i < len(in); i++ {
		switch address := (int(in[0]) + i - 1) & 7; {
		case in[0]&0x80 == 0:
			out[i] = c.reg[address]
		case address == 0:
			c.configure(in[i])
		case address >= 3 && address <= 6:
			c.reg[address] = in[i]
		}
	}
}

func (c *max31865) configure(value byte) {
	now := c.board.now
	if c.reg[0]&0x80 == 0 {
		c.biasedAt = now
	}
	c.reg[0] = value &^ 0x0E
	switch {
	case value&0x2E == 0x02:
		c.reg[7] = 0
	case value&0x8C == 0x84 && c.sensor.has(Open):
		c.reg[7] |= 0x08
	case value&0x20 != 0:
		c.settled = value&0x80 != 0 && now-c.biasedAt >= 10*time.Millisecond
		c.doneAt = now + [...]time.Duration{55, 66}[value&1]*time.Millisecond
	}
}

// convert gives a plausible reading for an open lead: only the fault cycle finds that.
func (c *max31865) convert() {
	found := c.sensor.convert()
	if found.glitch {
		c.reg[7] |= 0x04
		return
	}
	ohms := found.value
	if found.open || !c.settled || c.threeWire != (c.reg[0]&0x10 != 0) {
		ohms *= 0.9
	}
	result := uint16(max(code(ohms/c.referenceOhms*32768, 16), 0)) << 1
	if result >= binary.BigEndian.Uint16(c.reg[3:])&^1 {
		c.reg[7] |= 0x80
	}
	if result <= binary.BigEndian.Uint16(c.reg[5:]) {
		c.reg[7] |= 0x40
	}
	if c.reg[7] != 0 {
		result |= 1
	}
	binary.BigEndian.PutUint16(c.reg[1:], result)
}
