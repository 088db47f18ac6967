// Package chip lists the converter chips: for each, how to open its driver and
// how to put its simulation in the same place.
package chip

import (
	"maps"
	"slices"

	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"

	"quarterdin/hal"
	"quarterdin/hal/max31855"
	"quarterdin/hal/max31856"
	"quarterdin/hal/sim"
)

// Input is how one analog input is wired, as the configuration file gives it.
type Input struct {
	Chip    string `toml:"chip"`
	SPI     string `toml:"spi"`
	MainsHz int    `toml:"mains_hz"`
}

// Converter is one kind of chip.
type Converter struct {
	open     func(spi.Port, *Input) (hal.Converter, error)
	simulate func(*sim.Board, string, *sim.Sensor)
}

var converters = map[string]Converter{
	"max31855": {
		open:     func(port spi.Port, _ *Input) (hal.Converter, error) { return max31855.New(port) },
		simulate: (*sim.Board).AddMAX31855,
	},
	"max31856": {
		open: func(port spi.Port, in *Input) (hal.Converter, error) {
			return max31856.New(port, physic.Frequency(in.MainsHz)*physic.Hertz)
		},
		simulate: (*sim.Board).AddMAX31856,
	},
}

// Names lists the chips.
func Names() []string { return slices.Sorted(maps.Keys(converters)) }

// Open returns the input's driver.
func (in *Input) Open(host hal.Host) (hal.Converter, error) {
	port, err := host.SPI(in.SPI)
	if err != nil {
		return nil, err
	}
	return converters[in.Chip].open(port, in)
}

// Simulate wires a simulated chip where Open will look for it.
func (in *Input) Simulate(board *sim.Board, s *sim.Sensor) {
	converters[in.Chip].simulate(board, in.SPI, s)
}
