package sim

import (
	"errors"
	"time"

	"periph.io/x/conn/v3/physic"
)

// i2cByteTime is at 400 kHz, the fastest that a device has to keep up with.
const i2cByteTime = 22500 * time.Nanosecond

var errNoAcknowledge = errors.New("no acknowledge")

// i2cChip is a device at one address.
type i2cChip interface {
	resetter
	transfer(w, r []byte)
}

type i2cSlot struct {
	chip   i2cChip
	faults *Faults
}

type i2cBus struct {
	board *Board
	name  string
	slots map[uint16]i2cSlot
}

func (b *Board) bus(name string) *i2cBus {
	if b.i2cBuses[name] == nil {
		b.i2cBuses[name] = &i2cBus{board: b, name: name, slots: map[uint16]i2cSlot{}}
	}
	return b.i2cBuses[name]
}

func (b *Board) addI2C(bus string, address uint16, chip i2cChip, faults *Faults) {
	b.lock()
	defer b.unlock()
	b.bus(bus).slots[address] = i2cSlot{chip, faults}
	b.power(chip, faults)
}

// Tx fails on a bus that is stuck either way: held low it cannot start, and high nobody answers.
func (b *i2cBus) Tx(address uint16, w, r []byte) error {
	b.board.lock()
	defer b.board.unlock()
	b.board.waited += i2cByteTime
	slot, ok := b.slots[address]
	if !ok || slot.faults.has(BusZeros) || slot.faults.has(BusOnes) {
		return errNoAcknowledge
	}
	slot.chip.transfer(w, r)
	return nil
}

func (b *i2cBus) SetSpeed(physic.Frequency) error { return nil }

func (b *i2cBus) String() string { return b.name }
