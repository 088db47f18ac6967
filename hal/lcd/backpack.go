package lcd

import (
	"slices"

	"periph.io/x/conn/v3/i2c"
)

// How the common PCF8574 backpack is wired. P4 to P7 carry the data.
const (
	pinRS        = 1 << 0
	pinEnable    = 1 << 2
	pinBacklight = 1 << 3

	// maxTransfer leaves the bus free for other devices every 3 ms at 100 kHz.
	maxTransfer = 32
)

// Backpack is a Wire through a PCF8574. The bus itself paces it: the two bytes
// of a half byte take 45 µs even at 400 kHz.
type Backpack struct {
	dev   i2c.Dev
	queue []byte
}

// NewBackpack returns the backpack at an address, commonly 0x27 or 0x3F.
func NewBackpack(bus i2c.Bus, address uint16) *Backpack {
	return &Backpack{dev: i2c.Dev{Bus: bus, Addr: address}}
}

// Put implements Wire.
func (b *Backpack) Put(data bool, nibble byte) {
	pins := nibble<<4 | pinBacklight
	if data {
		pins |= pinRS
	}
	// RS must settle before the enable line rises.
	if n := len(b.queue); n == 0 || (b.queue[n-1]^pins)&pinRS != 0 {
		b.queue = append(b.queue, pins)
	}
	b.queue = append(b.queue, pins|pinEnable, pins)
}

// Flush implements Wire.
func (b *Backpack) Flush() error {
	queue := b.queue
	b.queue = b.queue[:0]
	for part := range slices.Chunk(queue, maxTransfer) {
		if err := b.dev.Tx(part, nil); err != nil {
			return err
		}
	}
	return nil
}
