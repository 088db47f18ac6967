// Package expander makes the lines of an I2C port expander look like GPIO pins.
package expander

import (
	"errors"
	"fmt"
	"sync"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/physic"
)

// State is all of a chip's lines, a bit each. Those that are neither input nor output are left as they power up.
type State struct {
	Inputs  uint16 // pulled up
	Outputs uint16
	High    uint16 // of the outputs
}

// Chip is one kind of expander. A reset must not outlast the next call of either method.
type Chip interface {
	Write(State) error
	// Read returns the lines' levels, given the state that the chip should be in.
	Read(State) (uint16, error)
}

// Port is one chip's lines. Nothing is sent until one of them is used.
type Port struct {
	name  string
	mu    sync.Mutex
	chip  Chip
	state State
}

// New returns a port with no line in use.
func New(name string, chip Chip) *Port { return &Port{name: name, chip: chip} }

// Pin returns line n.
func (p *Port) Pin(n int) gpio.PinIO { return &pin{p, n} }

type pin struct {
	port *Port
	n    int
}

func (p *pin) set(output bool, level gpio.Level) error {
	port, bit := p.port, uint16(1)<<p.n
	port.mu.Lock()
	defer port.mu.Unlock()
	port.state.Outputs &^= bit
	port.state.High &^= bit
	port.state.Inputs |= bit
	if output {
		port.state.Inputs &^= bit
		port.state.Outputs |= bit
		if level {
			port.state.High |= bit
		}
	}
	return port.chip.Write(port.state)
}

func (p *pin) Out(level gpio.Level) error { return p.set(true, level) }

func (p *pin) In(gpio.Pull, gpio.Edge) error { return p.set(false, gpio.Low) }

// Sense is what hal.Sense looks for.
func (p *pin) Sense() (gpio.Level, error) {
	p.port.mu.Lock()
	defer p.port.mu.Unlock()
	levels, err := p.port.chip.Read(p.port.state)
	return levels>>p.n&1 != 0, err
}

// Read takes a failure for an open contact.
func (p *pin) Read() gpio.Level {
	level, err := p.Sense()
	return level || err != nil
}

func (p *pin) Name() string                          { return fmt.Sprintf("%s.%d", p.port.name, p.n) }
func (p *pin) String() string                        { return p.Name() }
func (p *pin) Number() int                           { return p.n }
func (p *pin) Function() string                      { return "" }
func (p *pin) Halt() error                           { return nil }
func (p *pin) Pull() gpio.Pull                       { return gpio.PullUp }
func (p *pin) DefaultPull() gpio.Pull                { return gpio.PullUp }
func (p *pin) WaitForEdge(time.Duration) bool        { return false }
func (p *pin) PWM(gpio.Duty, physic.Frequency) error { return errors.ErrUnsupported }
