// Package register maps Modbus addresses on to parameters.
package register

import (
	"errors"
	"math"

	"quarterdin/appliance/protocol/modbus"
	"quarterdin/controller"
	"quarterdin/controller/param"
)

// Scale is how a parameter's value stands in a 16-bit word.
type Scale struct {
	Name    string  // for the reference page
	PerUnit float64 // counts per °C, second or percent
	Signed  bool
}

// AsShown is the parameter's last digit on the panel, in °C if it is a temperature.
var AsShown = Scale{Name: "as shown, signed", Signed: true}

func (d *device) scale(w Word, v *param.Values) Scale {
	if w.Scale == AsShown {
		w.Scale.PerUnit = math.Pow10(d.in.Table().Decimals(v, w.Param))
	}
	return w.Scale
}

// NoValue is what a measurement reads during a sensor fault: upscale, so that
// a PLC which does not look at the fault still sees no call for heat.
const NoValue = math.MaxInt16

func (s Scale) encode(value float64) uint16 {
	counts := math.Round(value * s.PerUnit)
	if s.Signed {
		return uint16(int16(min(max(counts, math.MinInt16), math.MaxInt16)))
	}
	return uint16(min(max(counts, 0), math.MaxUint16))
}

func (s Scale) decode(raw uint16) float64 {
	if s.Signed {
		return float64(int16(raw)) / s.PerUnit
	}
	return float64(raw) / s.PerUnit
}

// Word is one register. It can be written if its parameter can.
type Word struct {
	Address uint16
	Param   param.ID
	Scale   Scale
}

// Bit is one coil, on an off/on parameter.
type Bit struct {
	Address uint16
	Param   param.ID
}

// Map is a model's registers and coils.
type Map struct {
	Words []Word
	Bits  []Bit
}

// Instrument is what a Map is laid over.
type Instrument interface {
	Table() *param.Table
	Snapshot() controller.Snapshot
	Set(changes ...param.Change) error
}

// Device serves an instrument through the map.
func (m *Map) Device(in Instrument) modbus.Device {
	d := &device{in: in, words: table{}, bits: table{}}
	for _, w := range m.Words {
		d.words[int(w.Address)] = w
	}
	for _, b := range m.Bits {
		d.bits[int(b.Address)] = Word{Address: b.Address, Param: b.Param, Scale: Scale{PerUnit: 1}}
	}
	return d
}

type table map[int]Word

type device struct {
	in          Instrument
	words, bits table
}

func (d *device) ReadWords(first uint16, into []uint16) error { return d.read(d.words, first, into) }

func (d *device) WriteWords(first uint16, values []uint16) error {
	return d.write(d.words, first, values)
}

func (d *device) ReadBits(first uint16, into []bool) error {
	raw := make([]uint16, len(into))
	err := d.read(d.bits, first, raw)
	for i := range into {
		into[i] = raw[i] != 0
	}
	return err
}

func (d *device) WriteBits(first uint16, values []bool) error {
	raw := make([]uint16, len(values))
	for i, on := range values {
		if on {
			raw[i] = 1
		}
	}
	return d.write(d.bits, first, raw)
}

func (d *device) read(t table, first uint16, into []uint16) error {
	snap := d.in.Snapshot()
	for i := range into {
		w, ok := t[int(first)+i]
		if !ok {
			return modbus.IllegalAddress
		}
		into[i] = NoValue
		if value, ok := snap.Value(w.Param); ok {
			into[i] = d.scale(w, &snap.Values).encode(value)
		}
	}
	return nil
}

func (d *device) write(t table, first uint16, values []uint16) error {
	snap := d.in.Snapshot()
	if !snap.Bool(param.HostWrites) {
		return modbus.IllegalFunction
	}
	changes := make([]param.Change, len(values))
	for i, raw := range values {
		w, ok := t[int(first)+i]
		if !ok || d.in.Table()[w.Param].Access == param.Reading {
			return modbus.IllegalAddress
		}
		// Writing back what was read is no change, though the word is coarser than the value.
		changes[i] = param.To(w.Param, snap.Values[w.Param])
		if scale := d.scale(w, &snap.Values); raw != scale.encode(changes[i].Value) {
			changes[i].Value = scale.decode(raw)
		}
	}
	err := d.in.Set(changes...)
	if refusal, ok := errors.AsType[*param.Refusal](err); ok && refusal.Reason != param.NotSaved {
		return modbus.IllegalValue
	}
	return err
}
