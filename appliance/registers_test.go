package appliance

import (
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"quarterdin/appliance/protocol/modbus"
	"quarterdin/controller/param"
	"quarterdin/hal/sim"
	"quarterdin/ui/field"
)

func (b *bench) device() modbus.Device {
	return b.cfg.Instruments[0].Model.Registers.Device(b.app.instruments[0])
}

func (b *bench) read(first uint16, count int) []uint16 {
	b.t.Helper()
	words := make([]uint16, count)
	check(b.t, b.device().ReadWords(first, words))
	return words
}

func (b *bench) wantWrite(want error, first uint16, words ...uint16) {
	b.t.Helper()
	if err := b.device().WriteWords(first, words); !errors.Is(err, want) {
		b.t.Errorf("writing %v at %d: %v, want %v", words, first, err, want)
	}
}

func newSlave(t *testing.T) *bench {
	t.Helper()
	k := newKiln(t)
	k.wantWrite(modbus.IllegalFunction, 1, 1000)
	k.set(param.To(param.HostWrites, param.On))
	return k
}

func TestTheFirstThreeRegistersAreTemperatureSetpointAndOutput(t *testing.T) {
	k := newSlave(t)
	k.sensors[0][0].Pin(-12.3)
	k.wantWrite(nil, 1, 9267)
	k.wantWrite(modbus.IllegalValue, 2, 425)
	k.wantWrite(nil, 2, 425, 9267, uint16(param.ModeManual))
	k.run(time.Second)
	if got, want := k.read(0, 3), []uint16{65536 - 123, 9267, 425}; !slices.Equal(got, want) {
		t.Errorf("read %v, want %v", got, want)
	}
	k.Inject(sim.Open)
	k.run(2 * time.Second)
	if got, want := k.read(0, 3), []uint16{32767, 9267, 0}; !slices.Equal(got, want) {
		t.Errorf("with the sensor open, read %v, want %v", got, want)
	}
}

func TestAHostRunsAFiringByCoilsOrByABlock(t *testing.T) {
	k := newSlave(t)
	check(t, k.device().WriteBits(0, []bool{true, true}))
	k.wantActivity(param.Paused)
	k.wantWrite(modbus.IllegalValue, 1, 5000)
	block := k.read(4, 5)
	block[2] = param.Off // while the mode still says auto
	k.wantWrite(nil, 4, block...)
	k.wantWrite(modbus.IllegalValue, 4, block...) // the master's retry must not start anything
	k.wantWrite(modbus.IllegalValue, 4, uint16(param.ModeOff), 1, param.On)
	k.wantActivity(param.Stopped)
	k.wantWrite(modbus.IllegalValue, 5, 3, param.On)
	k.want(param.ProfileNumber, 1, 0)
	k.wantWrite(nil, 5, 2, param.On)
	k.want(param.Segments, 4, 0)
}

func TestEveryRegisterKeepsItsLimitsAndSurvivesARestart(t *testing.T) {
	k := newSlave(t)
	m := k.cfg.Instruments[0].Model
	for _, w := range m.Registers.Words {
		id, _ := m.Table.Find(w.Name)
		d, was, v := m.Table[id], k.read(w.Address, 1)[0], &k.snapshot().Values
		if d.Access == param.Reading {
			k.wantWrite(modbus.IllegalAddress, w.Address, was)
		}
		if d.Access != param.Setting || id == param.HostWrites || id == param.InputType.Of(param.A) {
			continue
		}
		low, high := m.Table.Limits(v, id)
		if id == param.SetpointHigh {
			high = 1372 // the end of type K
		}
		for outward, limit := range map[int]float64{-1: low, 1: high} {
			view := field.Look(k.app.instruments[0])
			view.Put(id, limit)
			raw := w.Field.Get(view)
			if raw == math.MinInt16 || !w.Unsigned && raw != int(int16(raw)) {
				continue // the word cannot reach this limit
			}
			k.wantWrite(modbus.IllegalValue, w.Address, uint16(raw+outward))
			k.wantWrite(nil, w.Address, uint16(raw))
			if k.powerCut(0); k.read(w.Address, 1)[0] != uint16(raw) {
				t.Errorf("%s: wrote %d, read %v", d.Name, raw, k.read(w.Address, 1))
			}
		}
		k.wantWrite(nil, w.Address, was)
	}
	if err := k.device().ReadWords(90, make([]uint16, 11)); !errors.Is(err, modbus.IllegalAddress) {
		t.Errorf("a read across a gap: %v", err)
	}
}

func TestTwoInstrumentsOnALineCannotTakeOneAddress(t *testing.T) {
	cfg := testConfig(t, builtInWiring+secondKiln+"initial.host.address = 2")
	cfg.Instruments[0].Serial, cfg.Instruments[1].Serial = "bus", "bus"
	k := newBench(t, cfg, studio)
	k.set(param.To(param.HostWrites, param.On))
	k.wantWrite(modbus.IllegalValue, 500, 2)
	k.wantWrite(nil, 500, 3)
}
