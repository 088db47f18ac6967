// Package mcp9600 drives the thermocouple converters MCP9600 and MCP9601
// (Microchip datasheet DS20005426).
//
// The chip is set to type E, whose span covers every other type's, and its
// uncompensated temperature is turned back into the EMF. That serves any
// thermocouple, and shows a brown-out, after which the chip would be type K.
package mcp9600

import (
	"time"

	"periph.io/x/conn/v3/i2c"

	"quarterdin/controller/sensor"
)

const (
	regHot        = 0x00
	regDifference = 0x01
	regJunction   = 0x02
	regEMF        = 0x03
	regStatus     = 0x04
	regSensor     = 0x05
	regDevice     = 0x06
	regIdentity   = 0x20

	identity9600, identity9601 = 0x40, 0x41

	sensorTypeE = 0x50
	statusNew   = 0x40
	statusShort = 0x20 // on the MCP9601
	statusRange = 0x10 // an open circuit, on the MCP9601

	stepsPerC      = 16
	conversionTime = 320 * time.Millisecond
	recheckTime    = 40 * time.Millisecond
)

// Dev is one chip of either kind. It implements hal.Converter.
type Dev struct {
	dev      i2c.Dev
	identity byte // 0 until the chip is set up
	w, r     [3]byte
	err      error // of any transfer in this poll
}

// New returns the chip at an address from 0x60 to 0x67.
func New(bus i2c.Bus, address uint16) *Dev { return &Dev{dev: i2c.Dev{Bus: bus, Addr: address}} }

// Poll collects a result if there is a new one.
func (d *Dev) Poll() (sensor.Sample, time.Duration) {
	d.err = nil
	sample := sensor.Sample{Fault: sensor.Pending}
	if d.identity == 0 {
		d.setUp()
	} else {
		sample = d.collect()
	}
	switch {
	case d.err != nil || d.identity == 0:
		d.identity = 0
		return sensor.Sample{Fault: sensor.BusFault}, recheckTime
	case sample.Fault == sensor.Pending:
		return sample, recheckTime
	default:
		return sample, conversionTime - recheckTime
	}
}

func (d *Dev) read(register byte, n int) []byte {
	if d.w[0] = register; d.err == nil {
		d.err = d.dev.Tx(d.w[:1], d.r[:n])
	}
	return d.r[:n]
}

func (d *Dev) write(register, value byte) {
	if d.w[0], d.w[1] = register, value; d.err == nil {
		d.err = d.dev.Tx(d.w[:2], nil)
	}
}

// setUp stops the chip first, so that no conversion as type K is still under way.
func (d *Dev) setUp() {
	const shutDown, normal = 0x01, 0x00
	if id := d.read(regIdentity, 2)[0]; id == identity9600 || id == identity9601 {
		d.identity = id
		d.write(regDevice, shutDown)
		d.write(regSensor, sensorTypeE)
		d.write(regStatus, 0)
		d.write(regDevice, normal)
	}
}

func (d *Dev) collect() sensor.Sample {
	status := d.read(regStatus, 1)[0]
	sample := sensor.Sample{Fault: sensor.Pending}
	switch {
	case status&statusRange != 0 && d.identity == identity9601:
		sample.Fault = sensor.Open
	case status&statusRange != 0: // the temperatures hold their last values
		if sample.Fault = sensor.OverRange; int8(d.read(regEMF, 3)[0]) < 0 {
			sample.Fault = sensor.UnderRange
		}
	case status&statusNew != 0:
		if sample = d.temperatures(); sample.Fault == sensor.Pending {
			break
		}
		if d.write(regStatus, 0); status&statusShort != 0 {
			sample.Fault = sensor.Short
		}
	}
	// Last, so that it vouches for all that was read before it.
	if d.read(regSensor, 1)[0] != sensorTypeE {
		d.identity = 0
	}
	return sample
}

// temperatures guards against a Pi's I2C controller, which mishandles the chip's
// clock stretching and may deliver a high byte twice. The three must add up.
func (d *Dev) temperatures() sensor.Sample {
	var steps [3]int
	doubled := 0
	for register := range steps {
		b := d.read(byte(register), 2)
		if steps[register] = int(int8(b[0]))<<8 | int(b[1]); b[0] == b[1] {
			doubled++
		}
	}
	if miss := steps[regHot] - steps[regDifference] - steps[regJunction]; miss < -2 || miss > 2 || doubled == len(steps) {
		return sensor.Sample{Fault: sensor.Pending}
	}
	differenceC := float64(steps[regDifference]) / stepsPerC
	// An MCP9601 has no range flag, so the ends of type E's span must speak for themselves.
	switch {
	case differenceC >= 1000:
		return sensor.Sample{Fault: sensor.OverRange}
	case differenceC <= -200:
		return sensor.Sample{Fault: sensor.UnderRange}
	default:
		return sensor.Sample{Signal: sensor.TypeE.Signal(differenceC), ColdJunctionC: float64(steps[regJunction]) / stepsPerC}
	}
}
