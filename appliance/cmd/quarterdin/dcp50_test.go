package main

import (
	"errors"
	"path/filepath"
	"testing"

	"github.com/simonvetter/modbus"
)

func TestAMasterLoadsStartsHoldsAndFinishesADCP50Program(t *testing.T) {
	const soak, end, running, held, completed = 0x8000, 0xC000, 1, 2, 32
	port := filepath.Join(t.TempDir(), "port")
	startDemo(t, "--model", "dcp50", "--serial", port, "--speed", "600")
	m := dial(t, port, 1)
	if maker, equipment := m.read(121), m.read(122); maker != 231 || equipment != 6400 {
		t.Fatalf("it is %d, %d", maker, equipment)
	}
	// 120 °C in ten minutes, and a guaranteed soak of five.
	for _, w := range [][2]uint16{{1206, end}, {1237, 5}, {1205, soak}, {1236, 10}, {1204, 120}, {1203, 10}, {29, 1}, {36, 1}} {
		if check(t, m.WriteRegisters(w[0], w[1:])); m.read(w[0]) != w[1] {
			t.Errorf("word %d reads %d, want %d", w[0], m.read(w[0]), w[1])
		}
	}
	check(t, m.WriteRegister(1200, 0))
	check(t, m.WriteRegister(34, 1))
	m.await(30, running|held)
	if err := m.WriteRegister(1204, 500); !errors.Is(err, modbus.ErrIllegalDataValue) {
		t.Errorf("editing a held program: %v", err)
	}
	check(t, m.WriteRegister(34, 2))
	m.await(30, completed)
	if pv, setpoint := m.read(1), m.read(2); setpoint != 120 || pv < 110 || pv > 130 {
		t.Errorf("it ended at %d °C, with a setpoint of %d °C", pv, setpoint)
	}
}
