// Package max31865 drives the RTD converter of that name (Analog Devices
// datasheet MAX31865).
//
// Every conversion is a single shot between two fault cycles, because some broken
// wires give a plausible reading. The bias is off for half the time, to limit self-heating.
package max31865

import (
	"encoding/binary"
	"fmt"
	"time"

	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"

	"quarterdin/controller/sensor"
)

const (
	regConfig = 0x00
	regResult = 0x01
	regLimits = 0x03
	regStatus = 0x07
	write     = 0x80

	configBias        = 0x80
	configOneShot     = 0x20
	configThreeWire   = 0x10
	configFaultCycle  = 0x04
	configClearFaults = 0x02
	configFilter50Hz  = 0x01

	statusLow         = 0x40
	statusOvervoltage = 0x04
	statusBroken      = 0xB8 // above the high limit, or a lead that failed the fault cycle

	// A short reads just above zero, and raises no fault unless a limit is set.
	highLimit, lowLimit = 0xFFFC, 0x0400

	settleTime     = 15 * time.Millisecond
	conversionTime = 75 * time.Millisecond
	checkTime      = 5 * time.Millisecond
	restTime       = 105 * time.Millisecond
)

// Options is how the board is built and wired.
type Options struct {
	ReferenceOhms float64
	ThreeWire     bool
	Mains         physic.Frequency
}

type stage int

const (
	resting stage = iota
	settling
	converting
	checking
)

// Dev is one chip. It implements hal.Converter.
type Dev struct {
	conn          spi.Conn
	config        byte
	referenceOhms float64
	stage         stage
	sample        sensor.Sample // awaiting the second fault cycle
	tx, rx        [9]byte
	err           error // of any transfer in this round
}

// New connects to a chip.
func New(port spi.Port, opts Options) (*Dev, error) {
	conn, err := port.Connect(physic.MegaHertz, spi.Mode1, 8)
	if err != nil {
		return nil, fmt.Errorf("max31865: %w", err)
	}
	d := &Dev{conn: conn, referenceOhms: opts.ReferenceOhms}
	if opts.ThreeWire {
		d.config |= configThreeWire
	}
	if opts.Mains == 50*physic.Hertz {
		d.config |= configFilter50Hz
	}
	return d, nil
}

// Poll takes the next of a measurement's four steps.
func (d *Dev) Poll() (sensor.Sample, time.Duration) {
	pending := sensor.Sample{Fault: sensor.Pending}
	switch d.stage {
	case resting:
		d.stage, d.err = settling, nil
		d.send(write|regLimits, highLimit>>8, highLimit&0xFF, lowLimit>>8, lowLimit&0xFF)
		d.send(write|regConfig, d.config|configBias|configClearFaults)
		d.send(write|regConfig, d.config|configBias|configFaultCycle)
		return pending, settleTime
	case settling:
		d.stage = converting
		d.send(write|regConfig, d.config|configBias|configOneShot)
		return pending, conversionTime
	case converting:
		d.stage, d.sample = checking, d.read()
		d.send(write|regConfig, d.config|configBias|configFaultCycle)
		return pending, checkTime
	default:
		d.stage = resting
		if checked := d.read(); checked.Fault != sensor.OK {
			d.sample = checked
		}
		d.send(write|regConfig, d.config)
		return d.sample, restTime
	}
}

func (d *Dev) send(data ...byte) {
	n := copy(d.tx[:], data)
	if err := d.conn.Tx(d.tx[:n], d.rx[:n]); err != nil {
		d.err = err
	}
}

func (d *Dev) read() sensor.Sample {
	d.send(regConfig, 0, 0, 0, 0, 0, 0, 0, 0)
	reg := [8]byte(d.rx[1:])
	code := binary.BigEndian.Uint16(reg[regResult:]) >> 1
	fault := sensor.OK
	switch status := reg[regStatus]; {
	case d.err != nil, reg[regConfig]&^configOneShot != d.config|configBias,
		binary.BigEndian.Uint32(reg[regLimits:]) != highLimit<<16|lowLimit:
		fault = sensor.BusFault
	case status&statusOvervoltage != 0:
		fault = sensor.Overvoltage
	case reg[regConfig]&configOneShot != 0:
		fault = sensor.Pending
	case status&statusBroken != 0, code == 0x7FFF:
		fault = sensor.Open
	case status&statusLow != 0, code == 0:
		fault = sensor.Short
	}
	if fault != sensor.OK {
		return sensor.Sample{Fault: fault}
	}
	return sensor.Sample{Signal: float64(code) * d.referenceOhms / 32768, Quantity: sensor.Ohms, NoJunction: true}
}
