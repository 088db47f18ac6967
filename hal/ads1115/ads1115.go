// Package ads1115 drives the four-input converter of that name (Texas
// Instruments datasheet SBAS444).
//
// The inputs take turns. Each conversion is a single shot with the whole
// configuration, which is read back afterwards: the chip has no other sign of health.
package ads1115

import (
	"encoding/binary"
	"fmt"
	"slices"
	"sync"
	"time"

	"periph.io/x/conn/v3/i2c"

	"quarterdin/controller/sensor"
)

const (
	regResult = 0x00
	regConfig = 0x01

	configStart = 1 << 15 // reads 0 while busy
	// A single shot at 16 a second, with the comparator off.
	configFixed = 1<<8 | 1<<5 | 3

	period = 75 * time.Millisecond // a conversion on the slowest oscillator
	// maxBusyPolls is far more than a conversion's worth, even with every input polling.
	maxBusyPolls = 32
)

// Inputs are the pins that can be measured, as a pair or against ground.
var Inputs = []string{"0-1", "0-3", "1-3", "2-3", "0", "1", "2", "3"}

// RangesV are the full-scale ranges.
var RangesV = []float64{6.144, 4.096, 2.048, 1.024, 0.512, 0.256}

// Dev is one chip.
type Dev struct {
	mu        sync.Mutex
	dev       i2c.Dev
	channels  []*Channel
	turn      int
	started   bool
	busyPolls int
	w, r      [3]byte
}

// Channel is one input of a chip. It implements hal.Converter.
type Channel struct {
	chip     *Dev
	config   uint16
	perStep  float64
	quantity sensor.Quantity
	result   sensor.Sample
}

// New returns the chip at an address from 0x48 to 0x4B.
func New(bus i2c.Bus, address uint16) *Dev { return &Dev{dev: i2c.Dev{Bus: bus, Addr: address}} }

// Channel adds one of Inputs on one of RangesV. What is in front of the pin gives perMV of the quantity for each mV at it.
func (d *Dev) Channel(input string, rangeV float64, quantity sensor.Quantity, perMV float64) (*Channel, error) {
	mux, gain := slices.Index(Inputs, input), slices.Index(RangesV, rangeV)
	if mux < 0 || gain < 0 {
		return nil, fmt.Errorf("ads1115: there is no input %q with a range of %g V", input, rangeV)
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	c := &Channel{
		chip: d, config: uint16(configStart | mux<<12 | gain<<9 | configFixed),
		perStep: rangeV * 1000 / 32768 * perMV, quantity: quantity, result: sensor.Sample{Fault: sensor.Pending},
	}
	d.channels = append(d.channels, c)
	return c, nil
}

// Poll moves the chip on, whoever's turn it is, and returns this input's result if it has a new one.
func (c *Channel) Poll() (sensor.Sample, time.Duration) {
	c.chip.mu.Lock()
	defer c.chip.mu.Unlock()
	if err := c.chip.advance(); err != nil {
		c.chip.started = false
		for _, each := range c.chip.channels {
			each.result = sensor.Sample{Fault: sensor.BusFault}
		}
	}
	sample := c.result
	c.result = sensor.Sample{Fault: sensor.Pending}
	return sample, period
}

func (d *Dev) read(register byte) (uint16, error) {
	d.w[0] = register
	err := d.dev.Tx(d.w[:1], d.r[:2])
	return binary.BigEndian.Uint16(d.r[:]), err
}

func (d *Dev) advance() error {
	config, err := d.read(regConfig)
	if err != nil {
		return err
	}
	// A start while busy is ignored, and the result would be another input's.
	if d.busyPolls++; config&configStart == 0 && d.busyPolls < maxBusyPolls {
		return nil
	}
	if d.started {
		if err := d.collect(d.channels[d.turn], config); err != nil {
			return err
		}
		d.turn = (d.turn + 1) % len(d.channels)
	}
	d.started, d.busyPolls, d.w[0] = true, 0, regConfig
	binary.BigEndian.PutUint16(d.w[1:], d.channels[d.turn].config)
	return d.dev.Tx(d.w[:], nil)
}

func (d *Dev) collect(c *Channel, config uint16) error {
	raw, err := d.read(regResult)
	// A reset between the two reads would pass for 0 V.
	if err == nil && raw == 0 && config == c.config {
		config, err = d.read(regConfig)
	}
	switch code := int16(raw); {
	case config != c.config:
		c.result = sensor.Sample{Fault: sensor.BusFault}
	case code >= 0x7FF0: // where an ADS1015 under the wrong label clips, too
		c.result = sensor.Sample{Fault: sensor.OverRange}
	case code == -0x8000:
		c.result = sensor.Sample{Fault: sensor.UnderRange}
	default:
		c.result = sensor.Sample{Signal: float64(code) * c.perStep, Quantity: c.quantity, NoJunction: true}
	}
	return err
}
