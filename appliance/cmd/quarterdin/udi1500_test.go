package main

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/simonvetter/modbus"

	"quarterdin/appliance/model"
	"quarterdin/appliance/model/udi1500"
	"quarterdin/controller/param"
	"quarterdin/storage"
)

func TestAnASCIIMasterTripsLatchesAndResetsAUDI1500Alarm(t *testing.T) {
	d, w := startLatchingUDI(t, "udi-ascii")
	w.want("L1??*", "L1?A*")
	w.want("L1C#02000*", "L1C02000I*")
	w.want("L1CI*", "L1C02000A*")
	d.calibrate(`{"temperature_c": 250}`)
	w.await("L01M?*", "L01M02500A*")
	w.want("L1Z#00150*", "L1Z00150I*")
	w.want("L1ZI*", "L1Z00150A*")
	w.want("L1L?*", "L1L00090A*")
	d.calibrate(`{"temperature_c": 150}`)
	w.await("L1L?*", "L1L00080A*")
	w.want("L1Z#00150*", "L1Z00150I*")
	w.want("L1ZI*", "L1Z00150A*")
	w.want("L2L?*L1 L?*\xFFL1C#0L1L?*", "L1L00000A*")
	asked := time.Now()
	if w.want("L1A?*", "L1A02500A*"); time.Since(asked) < 6*time.Millisecond {
		t.Errorf("the reply came after %v", time.Since(asked))
	}
}

func TestAModbusMasterTripsLatchesAndResetsAUDI1500Alarm(t *testing.T) {
	d, w := startLatchingUDI(t, "modbus")
	m := dial(t, w.Name(), 1)
	await := func(what string, want ...bool) {
		t.Helper()
		eventually(t, what, func() bool {
			bits, err := m.ReadCoils(1, 4)
			return err == nil && slices.Equal(bits, want)
		})
	}
	check(t, m.WriteRegister(7, 200))
	d.calibrate(`{"temperature_c": 800}`)
	await("the trip", true, false, false, true)
	eventually(t, "over-range", func() bool {
		pv, err := m.ReadRegister(1, modbus.INPUT_REGISTER)
		return err == nil && pv == 0xF700
	})
	d.calibrate(`{"temperature_c": 150}`)
	await("the latch alone", false, false, false, true)
	check(t, m.WriteCoil(8, true))
	await("the reset", false, false, false, false)
}

// startLatchingUDI stores what an operator would key in, as no host can make output 1 latch.
func startLatchingUDI(t *testing.T, protocol string) (*demo, wire) {
	t.Helper()
	m, dir := udi1500.Model(), t.TempDir()
	factory := m.Table.Defaults()
	settings, err := m.Table.With(factory, append(m.Initial(model.Hardware{}, &factory), param.To(param.AlarmLatch.Of(1), param.On)))
	check(t, err)
	store, err := storage.Open(dir, storage.Options{})
	check(t, err)
	shelf, _, err := store.Shelf("main", m.Name, m.Table, factory)
	check(t, err)
	check(t, errors.Join(shelf.SaveSettings(&settings), store.Close()))
	return startWired(t, m.Name, "--state", dir, "--protocol", protocol, "--speed", "100")
}
