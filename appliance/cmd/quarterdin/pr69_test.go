package main

import (
	"testing"
	"time"
)

func TestAMasterLoadsHoldsAndFinishesAPR69Profile(t *testing.T) {
	const pv, setpoint, status, stage, holdback = 0x1001, 0x1004, 0x1005, 0x1008, 0x2044
	d, w := startWired(t, "pr69", "--speed", "200")
	if got := w.ask("\x01\x03\x20\x01\x00\x01\xDE\x0A", 7); got[:5] != "\x01\x03\x02\xF8\x31" {
		t.Fatalf("the manual's query for SPLL got % X", got)
	}
	m := dial(t, w.Name(), 1)
	d.calibrate(`{"temperature_c": 100}`)
	m.await(pv, 100)
	// Three setpoints, the holdback, the later ramps, the soaks, and last the ramp that starts it.
	for _, write := range [][2]uint16{
		{0x2005, 120}, {0x2006, 130}, {0x2007, 125}, {holdback, 5},
		{0x203F, 2000}, {0x2040, 2000}, {0x2042, 1}, {0x2043, 1}, {0x203E, 2000}, {0x2041, 1},
	} {
		check(t, m.WriteRegister(write[0], write[1]))
	}
	m.await(setpoint, 105)
	time.Sleep(400 * time.Millisecond) // longer than the whole ramp would take
	if got, at := m.read(stage), m.read(setpoint); got != 1 || at != 105 {
		t.Fatalf("holdback let it go on to stage %d and %d °C", got, at)
	}
	check(t, m.WriteRegister(holdback, 30))
	d.calibrate(`{"temperature_c": 125}`)
	m.await(stage, 7)
	m.await(status, 0)
}
