// Package max6675 drives the type K converter MAX6675 (Analog Devices datasheet MAX6675).
//
// The chip is linear and does not tell its cold junction. The driver undoes the
// straight line with the junction taken as 25 °C. The chip has compensated for
// the true one, so that guess costs only a fraction of a degree.
package max6675

import (
	"encoding/binary"
	"fmt"
	"time"

	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"

	"quarterdin/controller/sensor"
)

const (
	bitOpen    = 1 << 2
	bitsUnused = 1<<15 | 1<<1
	maxCode    = 1<<12 - 1

	millivoltsPerC   = 0.041
	assumedJunctionC = 25
	// period must outlast a conversion, which every read aborts.
	period = 260 * time.Millisecond
)

// Dev is one chip. It implements hal.Converter.
type Dev struct {
	conn    spi.Conn
	tx, rx  [2]byte
	started bool
}

// New connects to a chip.
func New(port spi.Port) (*Dev, error) {
	conn, err := port.Connect(physic.MegaHertz, spi.Mode0, 8)
	if err != nil {
		return nil, fmt.Errorf("max6675: %w", err)
	}
	return &Dev{conn: conn}, nil
}

// Poll reads the conversion that the last read started.
func (d *Dev) Poll() (sensor.Sample, time.Duration) {
	err := d.conn.Tx(d.tx[:], d.rx[:])
	switch {
	case err != nil:
		return sensor.Sample{Fault: sensor.BusFault}, period
	case !d.started: // the chip holds whatever it measured when it was last read
		d.started = true
		return sensor.Sample{Fault: sensor.Pending}, period
	default:
		return decode(binary.BigEndian.Uint16(d.rx[:])), period
	}
}

func decode(frame uint16) sensor.Sample {
	switch code := frame >> 3; {
	case frame&bitsUnused != 0:
		return sensor.Sample{Fault: sensor.BusFault}
	case frame&bitOpen != 0:
		return sensor.Sample{Fault: sensor.Open}
	case code == 0: // 0 °C, anything colder, and a dead bus all look like this
		return sensor.Sample{Fault: sensor.UnderRange}
	case code == maxCode:
		return sensor.Sample{Fault: sensor.OverRange}
	default:
		return sensor.Sample{
			Signal:   (float64(code)/4 - assumedJunctionC) * millivoltsPerC,
			Quantity: sensor.TypeKMillivolts, ColdJunctionC: assumedJunctionC,
		}
	}
}
