package keypad

import (
	"fmt"

	"periph.io/x/conn/v3/gpio"

	"quarterdin/hal"
)

// Contacts reads which keys are down.
type Contacts interface {
	Read() (Keys, error)
}

// Direct is keys that each join a pin of their own to ground.
type Direct [MaxKeys]gpio.PinIn

// Wire makes pin the input of key n.
func (d *Direct) Wire(n int, pin gpio.PinIn) error {
	if err := pin.In(gpio.PullUp, gpio.NoEdge); err != nil {
		return fmt.Errorf("making %s an input: %w", pin.Name(), err)
	}
	d[n] = pin
	return nil
}

// Read implements Contacts.
func (d *Direct) Read() (Keys, error) {
	var down Keys
	for n, pin := range d {
		if pin == nil {
			continue
		}
		level, err := hal.Sense(pin)
		if err != nil {
			return 0, err
		}
		if level == gpio.Low {
			down |= 1 << n
		}
	}
	return down, nil
}
