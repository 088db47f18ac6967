// Package max31856 drives the thermocouple converter of that name (Analog
// Devices datasheet MAX31856).
//
// The chip runs in voltage mode, which serves any thermocouple type, and one
// shot at a time: in continuous mode it would test for an open sensor only once
// in 16 conversions, and pass on 1.6 s of nonsense meanwhile.
package max31856

import (
	"fmt"
	"time"

	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"

	"quarterdin/controller/sensor"
)

const (
	regCR0          = 0x00
	regCR1          = 0x01
	regJunctionTrim = 0x09
	regJunction     = 0x0A
	regResult       = 0x0C
	regStatus       = 0x0F
	write           = 0x80

	cr0OneShot    = 0x40
	cr0DetectOpen = 0x10 // for leads under 5 kΩ
	cr0Filter50Hz = 0x01
	cr1VoltageX8  = 0x08

	statusOpen        = 0x01
	statusOvervoltage = 0x02

	maxCode           = 1<<18 - 1
	millivoltsPerStep = 1000 / (8 * 1.6 * (1 << 17))

	conversionTime = 200 * time.Millisecond // at 50 Hz, with the open test
	recheckTime    = 20 * time.Millisecond
	maxRechecks    = 10
)

// Dev is one chip. It implements hal.Converter.
type Dev struct {
	conn     spi.Conn
	cr0      byte
	started  bool
	rechecks int
	tx, rx   [17]byte
}

// New connects to a chip, whose filter is to reject mains of the given frequency.
func New(port spi.Port, mains physic.Frequency) (*Dev, error) {
	conn, err := port.Connect(physic.MegaHertz, spi.Mode1, 8)
	if err != nil {
		return nil, fmt.Errorf("max31856: %w", err)
	}
	d := &Dev{conn: conn, cr0: cr0DetectOpen}
	if mains == 50*physic.Hertz {
		d.cr0 |= cr0Filter50Hz
	}
	return d, nil
}

// Poll collects the conversion under way and starts the next.
func (d *Dev) Poll() (sensor.Sample, time.Duration) {
	sample := sensor.Sample{Fault: sensor.Pending}
	if d.started {
		sample = d.collect()
		if sample.Fault == sensor.Pending && d.rechecks < maxRechecks {
			d.rechecks++
			return sample, recheckTime
		}
	}
	d.rechecks = 0
	// The whole configuration goes with every start, which undoes a brown-out.
	d.started = d.send(write|regCR0, d.cr0|cr0OneShot, cr1VoltageX8) == nil
	if !d.started {
		sample = sensor.Sample{Fault: sensor.BusFault}
	}
	return sample, conversionTime
}

func (d *Dev) send(data ...byte) error {
	n := copy(d.tx[:], data)
	return d.conn.Tx(d.tx[:n], d.rx[:n])
}

// collect reads settings, result and status in one transfer. SPI has no
// acknowledge, so the settings are the only proof that a chip answered.
func (d *Dev) collect() sensor.Sample {
	d.tx = [17]byte{regCR0}
	err := d.conn.Tx(d.tx[:], d.rx[:])
	reg := [16]byte(d.rx[1:])
	switch {
	case err != nil, reg[regCR0]&^cr0OneShot != d.cr0, reg[regCR1] != cr1VoltageX8:
		return sensor.Sample{Fault: sensor.BusFault}
	case reg[regJunctionTrim] != 0:
		_ = d.send(write|regJunctionTrim, 0) // if this fails too, the next read-back shows it
		return sensor.Sample{Fault: sensor.BusFault}
	case reg[regStatus]&statusOvervoltage != 0:
		// This stops conversions, so it comes before the wait for one.
		return sensor.Sample{Fault: sensor.Overvoltage}
	case reg[regCR0]&cr0OneShot != 0:
		return sensor.Sample{Fault: sensor.Pending}
	case reg[regStatus]&statusOpen != 0:
		return sensor.Sample{Fault: sensor.Open}
	}
	result := int32(reg[regResult])<<24 | int32(reg[regResult+1])<<16 | int32(reg[regResult+2])<<8
	if code := result >> 13; code == maxCode {
		return sensor.Sample{Fault: sensor.OverRange}
	} else if code == -maxCode-1 {
		return sensor.Sample{Fault: sensor.UnderRange}
	}
	junction := int16(reg[regJunction])<<8 | int16(reg[regJunction+1])
	return sensor.Sample{
		Signal:        float64(result>>13) * millivoltsPerStep,
		ColdJunctionC: float64(junction>>2) / 64,
	}
}
