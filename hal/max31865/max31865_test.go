package max31865

import (
	"math"
	"testing"

	"periph.io/x/conn/v3/conntest"
	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi/spitest"

	"quarterdin/controller/sensor"
)

// measure runs one round of a three-wire, 50 Hz chip, leaving out the transfers from fail on.
func measure(t *testing.T, registers [8]byte, fail int) (sample sensor.Sample) {
	t.Helper()
	var script []conntest.IO
	for _, w := range [][]byte{
		{0x83, 0xFF, 0xFC, 0x04, 0x00}, {0x80, 0x93}, {0x80, 0x95}, {0x80, 0xB1}, make([]byte, 9), {0x80, 0x95}, make([]byte, 9), {0x80, 0x11},
	} {
		script = append(script, conntest.IO{W: w, R: make([]byte, len(w))})
	}
	copy(script[4].R[1:], registers[:])
	copy(script[6].R[1:], registers[:])
	port := &spitest.Playback{Playback: conntest.Playback{Ops: script[:fail], DontPanic: fail < len(script)}}
	d, err := New(port, Options{ReferenceOhms: 400, ThreeWire: true, Mains: 50 * physic.Hertz})
	if err != nil {
		t.Fatal(err)
	}
	for range 4 {
		sample, _ = d.Poll()
	}
	return sample
}

func with(result uint16, status byte) [8]byte {
	return [8]byte{0x91, byte(result >> 8), byte(result), 0xFF, 0xFC, 0x04, 0x00, status}
}

func TestResultsAndFaults(t *testing.T) {
	for registers, want := range map[[8]byte]sensor.Sample{
		with(0x4000, 0):    {Signal: 100},
		with(0x0666, 0):    {Signal: 10},
		with(0x58A4, 0):    {Signal: 138.50},
		with(0xFFFF, 0x80): {Fault: sensor.Open},
		with(0x58A5, 0x08): {Fault: sensor.Open}, // a broken lead with a plausible reading
		with(0x0021, 0x40): {Fault: sensor.Short},
		with(0x0000, 0):    {Fault: sensor.Short},
		with(0x58A5, 0x04): {Fault: sensor.Overvoltage},
		{}:                 {Fault: sensor.BusFault}, // which other drivers read as -242 °C

		{0x91, 0x58, 0xA4, 0xFF, 0xFF}:       {Fault: sensor.BusFault}, // the limits were lost
		{0xB1, 0x58, 0xA4, 0xFF, 0xFC, 0x04}: {Fault: sensor.Pending},
	} {
		if got := measure(t, registers, 8); got.Fault != want.Fault || math.Abs(got.Signal-want.Signal) > 0.005 {
			t.Errorf("% X: %+v, want %+v", registers, got, want)
		}
	}
}

func TestAFailureAtAnyStepIsABusFault(t *testing.T) {
	for fail := range 7 {
		if got := measure(t, with(0x4000, 0), fail); got.Fault != sensor.BusFault {
			t.Errorf("transfer %d: %+v", fail, got)
		}
	}
}
