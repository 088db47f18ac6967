package lcd

import (
	"time"

	"periph.io/x/conn/v3/gpio"
)

// Parallel is a Wire on six pins, with the display's R/W tied to ground.
type Parallel struct {
	RS, Enable gpio.PinOut
	Data       [4]gpio.PinOut // D4 to D7
	Sleep      func(time.Duration)

	err error
}

// Put implements Wire. It sends at once.
func (p *Parallel) Put(data bool, nibble byte) {
	p.out(p.RS, data)
	for i, pin := range p.Data {
		p.out(pin, nibble>>i&1 != 0)
	}
	p.out(p.Enable, true)
	p.Sleep(time.Microsecond)
	p.out(p.Enable, false)
	p.Sleep(55 * time.Microsecond)
}

func (p *Parallel) out(pin gpio.PinOut, high bool) {
	if p.err == nil {
		p.err = pin.Out(gpio.Level(high))
	}
}

// Flush implements Wire.
func (p *Parallel) Flush() error {
	err := p.err
	p.err = nil
	return err
}
