// Package mcp4725 drives the 12-bit DAC of that name (Microchip datasheet
// DS22039), under the same lease as a relay: the chip itself has no timeout.
package mcp4725

import (
	"errors"
	"fmt"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"periph.io/x/conn/v3/i2c"

	"quarterdin/hal/relay"
)

const (
	cmdWriteEEPROM = 0x60
	statusReady    = 0x80
	statusDown     = 0x06
	maxCode        = 4095

	eepromTime = 50 * time.Millisecond
	// period is also how soon a brown-out is mended.
	period = 100 * time.Millisecond
)

// Dev is one chip.
type Dev struct {
	code  atomic.Int32
	until atomic.Int64
	relay.Health

	mu     sync.Mutex
	dev    i2c.Dev
	closed bool
	w      [3]byte
	r      [5]byte
}

// New sets a chip to zero. It also stores zero as the power-up value, once in
// the chip's life, as the factory's is half scale.
func New(bus i2c.Bus, address uint16, sleep func(time.Duration)) (*Dev, error) {
	d := &Dev{dev: i2c.Dev{Bus: bus, Addr: address}}
	err := d.set(0)
	if err == nil && (d.r[3]&0x6F != 0 || d.r[4] != 0) {
		d.w = [3]byte{cmdWriteEEPROM}
		err = d.dev.Tx(d.w[:], nil)
		sleep(eepromTime)
	}
	if err != nil {
		return nil, fmt.Errorf("mcp4725: %w", err)
	}
	return d, nil
}

// Hold asks for a share of full scale, for one lease from scanAt. It never blocks.
func (d *Dev) Hold(scanAt time.Duration, share float64) {
	d.code.Store(int32(min(max(math.Round(share*4096), 0), maxCode)))
	d.until.Store(int64(scanAt + relay.Lease))
}

// Poll brings the chip up to date, and returns when it must next be called.
func (d *Dev) Poll(now time.Duration) time.Duration {
	d.mu.Lock()
	defer d.mu.Unlock()
	code := d.code.Load()
	if d.closed || now >= time.Duration(d.until.Load()) {
		code = 0
	}
	d.Begin(now)
	d.End(d.set(code))
	return now + period
}

// set uses the fast write, which spares the EEPROM, and reads the value back.
func (d *Dev) set(code int32) error {
	d.w[0], d.w[1] = byte(code>>8), byte(code)
	if err := d.dev.Tx(d.w[:2], nil); err != nil {
		return err
	}
	if err := d.dev.Tx(nil, d.r[:]); err != nil {
		return err
	}
	if d.r[0]&(statusReady|statusDown) != statusReady || int32(d.r[1])<<4|int32(d.r[2]>>4) != code {
		return errors.New("the value did not read back")
	}
	return nil
}

// Close sets the output to zero for good.
func (d *Dev) Close() error {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.closed = true
	return d.set(0)
}
