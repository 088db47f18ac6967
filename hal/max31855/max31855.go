// Package max31855 drives the type K converter MAX31855K (Analog Devices
// datasheet MAX31855).
//
// The chip takes the thermocouple to be linear, which reads 16 °C low at
// 1200 °C. The driver undoes that and returns the EMF, for ITS-90 to convert.
package max31855

import (
	"encoding/binary"
	"fmt"
	"time"

	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"

	"quarterdin/controller/sensor"
)

const (
	bitOpen     = 1 << 0
	bitsShort   = 1<<1 | 1<<2
	bitsUnused  = 1<<3 | 1<<17
	bitAnyFault = 1 << 16

	millivoltsPerC = 0.041276
	// period is a little over the chip's 100 ms, so that each read is a new result.
	period = 125 * time.Millisecond
)

// Dev is one chip. It implements hal.Converter.
type Dev struct {
	conn   spi.Conn
	tx, rx [4]byte
}

// New connects to a chip.
func New(port spi.Port) (*Dev, error) {
	conn, err := port.Connect(physic.MegaHertz, spi.Mode0, 8)
	if err != nil {
		return nil, fmt.Errorf("max31855: %w", err)
	}
	return &Dev{conn: conn}, nil
}

// Poll reads the latest result.
func (d *Dev) Poll() (sensor.Sample, time.Duration) {
	if err := d.conn.Tx(d.tx[:], d.rx[:]); err != nil {
		return sensor.Sample{Fault: sensor.BusFault}, period
	}
	return decode(binary.BigEndian.Uint32(d.rx[:])), period
}

func decode(frame uint32) sensor.Sample {
	flagged := frame&(bitOpen|bitsShort) != 0
	switch {
	// A dead bus reads as a faultless 0 °C, which would call for full heat.
	case frame == 0, frame&bitsUnused != 0, flagged != (frame&bitAnyFault != 0):
		return sensor.Sample{Fault: sensor.BusFault}
	case frame&bitOpen != 0:
		return sensor.Sample{Fault: sensor.Open}
	}
	reportedC := float64(int32(frame)>>18) / 4
	junctionC := float64(int16(frame)>>4) / 16
	sample := sensor.Sample{Signal: (reportedC - junctionC) * millivoltsPerC, ColdJunctionC: junctionC}
	if flagged {
		sample.Fault = sensor.Short
	}
	return sample
}
