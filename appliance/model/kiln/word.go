package kiln

import (
	"fmt"
	"math"
	"strings"

	"quarterdin/appliance/model/register"
	"quarterdin/controller/param"
	"quarterdin/ui/field"
)

// noValue is what a measurement reads during a sensor fault: upscale, so that
// a PLC which does not look at the fault still sees no call for heat.
const noValue = math.MaxInt16

// scale is how a parameter's value stands in a 16-bit word.
type scale struct {
	Name    string
	PerUnit float64 // counts per °C, second or percent
	Signed  bool
}

// word is a register or a coil. It can be written if its parameter can.
type word struct {
	Address uint16
	Param   param.ID
	Scale   scale
}

func (w word) field(d *param.Decl) field.Field {
	perUnit := func(v *field.View) float64 {
		if w.Scale == shown {
			return math.Pow10(v.Table.Decimals(&v.Values, w.Param))
		}
		if w.Scale == (scale{}) {
			return 1
		}
		return w.Scale.PerUnit
	}
	count := func(v *field.View) int {
		return int(min(max(math.Round(v.Values[w.Param]*perUnit(v)), math.MinInt16), math.MaxUint16))
	}
	f := field.Field{Get: func(v *field.View) int {
		if _, known := v.Value(w.Param); !known {
			return noValue
		}
		return count(v)
	}}
	if d.Access != param.Reading {
		// The engine checks a block's values together, so a limit and what it bounds can move in one write.
		f.Set = func(v *field.View, n int) error {
			value := v.Values[w.Param]
			// Writing back what was read is no change, though the word is coarser than the value.
			if n != count(v) {
				value = float64(n) / perUnit(v)
			}
			v.Put(w.Param, value)
			return nil
		}
	}
	return f
}

func fields(table *param.Table, words []word) (all []register.Word) {
	for _, w := range words {
		d := &table[w.Param]
		var choices []string
		for i, choice := range d.Choices {
			choices = append(choices, fmt.Sprint(i, " = ", choice))
		}
		all = append(all, register.Word{
			Address: w.Address, Name: d.Name, Field: w.field(d), Unsigned: !w.Scale.Signed, Note: w.Scale.Name + strings.Join(choices, ", "),
		})
	}
	return all
}
