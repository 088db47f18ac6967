// Package hal finds the buses and pins that drivers work on. Each chip has a
// package of its own below this one, and sim stands in for all of them.
package hal

import (
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/i2c"
	"periph.io/x/conn/v3/spi"

	"quarterdin/controller/sensor"
)

// Host is a board, real or simulated. Names are periph's: SPI0.0, I2C1, GPIO17.
type Host interface {
	SPI(name string) (spi.Port, error)
	I2C(name string) (i2c.Bus, error)
	Pin(name string) (gpio.PinIO, error)
	// Sleep waits for a device that has no ready bit to poll.
	Sleep(d time.Duration)
}

// Sense reads an input pin. A pin behind a bus can fail, which gpio.PinIn has no way to say.
func Sense(pin gpio.PinIn) (gpio.Level, error) {
	if remote, ok := pin.(interface{ Sense() (gpio.Level, error) }); ok {
		return remote.Sense()
	}
	return pin.Read(), nil
}

// Converter is one analog input.
type Converter interface {
	// Poll does the next bus transfer, and says how long to wait for the one after.
	// The sample's fault is sensor.Pending when there is nothing new.
	Poll() (sample sensor.Sample, wait time.Duration)
}
