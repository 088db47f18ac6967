package appliance

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"periph.io/x/conn/v3/gpio"

	"quarterdin/appliance/internal/chip"
	"quarterdin/appliance/internal/config"
	"quarterdin/hal"
	"quarterdin/hal/expander"
)

// expanderPort is nil inside if the chip could not be reached, which has been reported.
type expanderPort struct {
	*expander.Port
}

// pin finds one of the board's pins or an expander's line, or notes why not and returns nil.
func (w *wiring) pin(path, name string) gpio.PinIO {
	owner, line, remote := strings.Cut(name, ".")
	if !remote {
		if pin, err := w.host.Pin(name); w.ok(path, err) {
			return pin
		}
		return nil
	}
	port, opened := w.expanders[owner]
	if !opened {
		port = w.expander(slices.IndexFunc(w.cfg.Expanders, func(e config.Expander) bool { return e.Name == owner }))
		w.expanders[owner] = port
	}
	if port.Port == nil {
		return nil
	}
	n, _ := strconv.Atoi(line) // the configuration was checked
	return port.Pin(n)
}

// pins finds all of a list, or none.
func (w *wiring) pins(path string, names []string) (pins []gpio.PinIO) {
	for _, name := range names {
		pins = append(pins, w.pin(path, name))
	}
	if slices.Contains(pins, nil) {
		return nil
	}
	return pins
}

// expander lets go of every line, which turns off whatever was left on.
func (w *wiring) expander(i int) expanderPort {
	e, path := &w.cfg.Expanders[i], fmt.Sprint("expander.", i)
	bus, err := w.host.I2C(e.I2C)
	if !w.ok(path+".i2c", err) {
		return expanderPort{}
	}
	dev := chip.Expanders[e.Chip].Open(bus, uint16(e.Address))
	if !w.ok(path+".address", hal.ExplainI2C(dev.Write(expander.State{}), bus, uint16(e.Address))) {
		return expanderPort{}
	}
	return expanderPort{expander.New(e.Name, dev)}
}

// bus finds an input's bus, and deselects the chip if a pin selects it.
func (w *wiring) bus(path string, in *chip.Input) (bus chip.Bus, found bool) {
	var err error
	if in.SPI == "" {
		bus.I2C, err = w.host.I2C(in.I2C)
		return bus, w.ok(path+".i2c", err)
	}
	if w.spiPorts[in.SPI] == nil {
		port, err := w.host.SPI(in.SPI)
		if !w.ok(path+".spi", err) {
			return bus, false
		}
		w.spiPorts[in.SPI] = port
	}
	var selectPin gpio.PinOut
	if in.CS != "" {
		if selectPin = w.pin(path+".cs", in.CS); selectPin == nil {
			return bus, false
		}
	}
	name, _, _ := strings.Cut(in.SPI, ".")
	if w.spiBuses[name] == nil {
		w.spiBuses[name] = &hal.SPIBus{}
	}
	bus.SPI, err = w.spiBuses[name].Chip(w.spiPorts[in.SPI], selectPin)
	return bus, w.ok(path+".cs", err)
}
