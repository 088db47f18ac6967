package mcp9600

import (
	"math"
	"slices"
	"testing"

	"periph.io/x/conn/v3/i2c/i2ctest"

	"quarterdin/controller/sensor"
)

func get(register byte, value ...byte) i2ctest.IO {
	return i2ctest.IO{Addr: 0x67, W: []byte{register}, R: value}
}

func put(register, value byte) i2ctest.IO { return i2ctest.IO{Addr: 0x67, W: []byte{register, value}} }

func setUp(identity byte) []i2ctest.IO {
	return []i2ctest.IO{get(0x20, identity, 0x10), put(6, 1), put(5, 0x50), put(4, 0), put(6, 0)}
}

func second(script []i2ctest.IO, dontPanic bool) sensor.Sample {
	d := New(&i2ctest.Playback{Ops: script, DontPanic: dontPanic}, 0x67)
	d.Poll()
	sample, _ := d.Poll()
	return sample
}

var (
	fresh, typeE = get(4, 0x40), get(5, 0x50)
	// A difference of -100 °C over a junction at 25.25 °C.
	good = []i2ctest.IO{fresh, get(0, 0xFB, 0x54), get(1, 0xF9, 0xC0), get(2, 0x01, 0x94), put(4, 0), typeE}
)

func TestResultsAndFaults(t *testing.T) {
	for name, c := range map[string]struct {
		identity byte
		script   []i2ctest.IO
		want     sensor.Sample
	}{
		"negative":      {0x40, good, sensor.Sample{Signal: -5.237, ColdJunctionC: 25.25}},
		"not ready":     {0x40, []i2ctest.IO{get(4, 0), typeE}, sensor.Sample{Fault: sensor.Pending}},
		"brown-out":     {0x40, append(slices.Clone(good[:5]), get(5, 0)), sensor.Sample{Fault: sensor.BusFault}},
		"pulled up":     {0x40, []i2ctest.IO{get(4, 0x50), get(3, 1, 0xFF, 0xFF), typeE}, sensor.Sample{Fault: sensor.OverRange}},
		"pulled down":   {0x40, []i2ctest.IO{get(4, 0x50), get(3, 0xFE, 0, 0), typeE}, sensor.Sample{Fault: sensor.UnderRange}},
		"open, on 9601": {0x41, []i2ctest.IO{get(4, 0x50), typeE}, sensor.Sample{Fault: sensor.Open}},
		"one high byte twice": {
			0x40, []i2ctest.IO{fresh, good[1], good[2], get(2, 1, 1), typeE}, sensor.Sample{Fault: sensor.Pending},
		},
		"every high byte twice": {
			0x40, []i2ctest.IO{fresh, get(0, 1, 1), get(1, 0, 0), get(2, 1, 1), typeE}, sensor.Sample{Fault: sensor.Pending},
		},
	} {
		got := second(append(setUp(c.identity), c.script...), false)
		if got.Fault != c.want.Fault || math.Abs(got.Signal-c.want.Signal) > 0.0005 || got.ColdJunctionC != c.want.ColdJunctionC {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestAFailureAtAnyStepOrAnotherChipIsABusFault(t *testing.T) {
	whole := append(setUp(0x40), good...)
	for n := range whole {
		if got := second(whole[:n], true); got.Fault != sensor.BusFault {
			t.Errorf("transfer %d: %+v", n, got)
		}
	}
	dac := get(0x20, 0xC0, 0x80) // an MCP4725 has the same addresses
	if got := second([]i2ctest.IO{dac, dac}, false); got.Fault != sensor.BusFault {
		t.Errorf("another chip: %+v", got)
	}
}
