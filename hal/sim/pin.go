package sim

import (
	"errors"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/physic"
)

// Pin is a GPIO pin, with a Pi 5's habit that reading an output makes it an input.
type Pin struct {
	board *Board
	name  string

	driven   bool
	level    gpio.Level
	pull     gpio.Pull
	grounded bool
}

// GPIO returns the pin of that name, as seen from the wiring's side.
func (b *Board) GPIO(name string) *Pin {
	b.lock()
	defer b.unlock()
	if b.pins[name] == nil {
		b.pins[name] = &Pin{board: b, name: name}
		b.powered = append(b.powered, b.pins[name])
	}
	return b.pins[name]
}

func (p *Pin) reset() { p.driven, p.pull = false, gpio.Float }

// Ground closes or opens a contact between the pin and ground.
func (p *Pin) Ground(closed bool) {
	p.board.lock()
	defer p.board.unlock()
	p.grounded = closed
}

// Coil is a relay or an SSR on a pin. A resistor holds it off while the pin floats.
type Coil struct {
	Pin       *Pin
	ActiveLow bool
}

// On reports whether the coil is energised.
func (c Coil) On() bool {
	c.Pin.board.lock()
	defer c.Pin.board.unlock()
	return c.on()
}

func (c Coil) on() bool { return c.Pin != nil && c.Pin.driven && bool(c.Pin.level) != c.ActiveLow }

// Out implements gpio.PinOut.
func (p *Pin) Out(level gpio.Level) error {
	p.board.lock()
	defer p.board.unlock()
	p.driven, p.level = true, level
	return nil
}

// In implements gpio.PinIn.
func (p *Pin) In(pull gpio.Pull, _ gpio.Edge) error {
	p.board.lock()
	defer p.board.unlock()
	p.driven, p.pull = false, pull
	return nil
}

// Read implements gpio.PinIn.
func (p *Pin) Read() gpio.Level {
	p.board.lock()
	defer p.board.unlock()
	p.driven = false
	return gpio.Level(p.pull == gpio.PullUp && !p.grounded)
}

// Pull implements gpio.PinIn.
func (p *Pin) Pull() gpio.Pull {
	p.board.lock()
	defer p.board.unlock()
	return p.pull
}

// DefaultPull implements gpio.PinIn.
func (p *Pin) DefaultPull() gpio.Pull { return gpio.Float }

// WaitForEdge implements gpio.PinIn. Edges are not simulated.
func (p *Pin) WaitForEdge(time.Duration) bool { return false }

// PWM implements gpio.PinOut.
func (p *Pin) PWM(gpio.Duty, physic.Frequency) error { return errors.ErrUnsupported }

// Name implements pin.Pin.
func (p *Pin) Name() string { return p.name }

// Number implements pin.Pin.
func (p *Pin) Number() int { return -1 }

// Function implements pin.Pin.
func (p *Pin) Function() string { return "" }

// Halt implements conn.Resource.
func (p *Pin) Halt() error { return nil }

func (p *Pin) String() string { return p.name }
