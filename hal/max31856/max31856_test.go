package max31856

import (
	"bytes"
	"math"
	"testing"

	"periph.io/x/conn/v3/conntest"
	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi/spitest"

	"quarterdin/controller/sensor"
)

var start50Hz = conntest.IO{W: []byte{0x80, 0x51, 0x08}, R: make([]byte, 3)}

// dump is a read of all registers: 10.000 mV and 28.390625 °C, but for the changes.
func dump(changes map[int]byte) conntest.IO {
	reg := []byte{0x11, 0x08, 0xFF, 0x7F, 0xC0, 0x7F, 0xFF, 0x80, 0, 0, 0x1C, 0x64, 0x08, 0x31, 0x20, 0}
	for address, value := range changes {
		reg[address] = value
	}
	return conntest.IO{W: make([]byte, 17), R: append([]byte{0}, reg...)}
}

// last polls until the script is used up, and returns the last sample.
func last(t *testing.T, mains physic.Frequency, script ...conntest.IO) (sample sensor.Sample) {
	t.Helper()
	port := &spitest.Playback{Playback: conntest.Playback{Ops: script}}
	d, err := New(port, mains)
	if err != nil {
		t.Fatal(err)
	}
	for port.Count < len(script) {
		sample, _ = d.Poll()
	}
	return sample
}

func TestResultsDecodeWithTheirSign(t *testing.T) {
	for _, c := range []struct {
		changes      map[int]byte
		mV, junction float64
	}{
		{nil, 10, 28.390625},
		{map[int]byte{0x0A: 0xC9, 0x0B: 0, 0x0C: 0xF7, 0x0D: 0xCE, 0x0E: 0xE0}, -10, -55},
	} {
		s := last(t, 50*physic.Hertz, start50Hz, dump(c.changes), start50Hz)
		if s.Fault != sensor.OK || math.Abs(s.Signal-c.mV) > 0.0006 || s.ColdJunctionC != c.junction {
			t.Errorf("got %+v, want %g mV and %g °C", s, c.mV, c.junction)
		}
	}
}

func TestSixtyHertzClearsTheFilterBit(t *testing.T) {
	start := conntest.IO{W: []byte{0x80, 0x50, 0x08}, R: make([]byte, 3)}
	if s := last(t, 60*physic.Hertz, start, dump(map[int]byte{0: 0x10}), start); s.Fault != sensor.OK {
		t.Errorf("got %+v", s)
	}
}

func TestFaultsAreNamedAndTheChipIsSetUpAgain(t *testing.T) {
	stuck := func(b byte) conntest.IO { return conntest.IO{W: make([]byte, 17), R: bytes.Repeat([]byte{b}, 17)} }
	for name, c := range map[string]struct {
		read conntest.IO
		want sensor.Fault
	}{
		"open":        {dump(map[int]byte{0x0F: 0x01}), sensor.Open},
		"overvoltage": {dump(map[int]byte{0: 0x51, 0x0F: 0x02}), sensor.Overvoltage},
		"clipped":     {dump(map[int]byte{0x0C: 0x7F, 0x0D: 0xFF, 0x0E: 0xE0}), sensor.OverRange},
		"brown-out":   {dump(map[int]byte{0: 0, 1: 0x03}), sensor.BusFault},
		"all zeros":   {stuck(0), sensor.BusFault},
		"all ones":    {stuck(0xFF), sensor.BusFault},
	} {
		if s := last(t, 50*physic.Hertz, start50Hz, c.read, start50Hz); s != (sensor.Sample{Fault: c.want}) {
			t.Errorf("%s: got %+v", name, s)
		}
	}
}

func TestAStrayJunctionTrimIsCleared(t *testing.T) {
	clearTrim := conntest.IO{W: []byte{0x89, 0}, R: make([]byte, 2)}
	if s := last(t, 50*physic.Hertz, start50Hz, dump(map[int]byte{9: 0x40}), clearTrim, start50Hz); s.Fault != sensor.BusFault {
		t.Errorf("got %+v", s)
	}
}

func TestAnEarlyReadIsNotANewResult(t *testing.T) {
	if s := last(t, 50*physic.Hertz, start50Hz, dump(map[int]byte{0: 0x51})); s.Fault != sensor.Pending {
		t.Errorf("got %+v", s)
	}
}

func TestAFailedTransferIsABusFault(t *testing.T) {
	for _, script := range [][]conntest.IO{nil, {start50Hz}} {
		d, err := New(&spitest.Playback{Playback: conntest.Playback{Ops: script, DontPanic: true}}, 50*physic.Hertz)
		if err != nil {
			t.Fatal(err)
		}
		d.Poll()
		if s, _ := d.Poll(); s.Fault != sensor.BusFault {
			t.Errorf("after %d good transfers: %+v", len(script), s)
		}
	}
}
