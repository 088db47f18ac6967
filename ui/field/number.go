package field

import (
	"math"

	"quarterdin/controller/param"
)

// Scale says how a parameter becomes a whole number: its unit on show, and how many decimals of that.
type Scale func(v *View, id param.ID) (unit param.Display, decimals int)

// Fixed is a parameter in the unit that its declaration shows, on the instrument's own temperature scale.
func Fixed(decimals int) Scale {
	return func(v *View, id param.ID) (param.Display, int) { return v.Unit(id), decimals }
}

// Per is a parameter in units of so many °C, seconds or percent.
func Per(unit float64, decimals int) Scale {
	return func(*View, param.ID) (param.Display, int) { return param.Display{Gain: 1 / unit}, decimals }
}

// Declared is a parameter as its declaration has it.
func Declared(v *View, id param.ID) (param.Display, int) {
	return v.Unit(id), v.Table.Decimals(&v.Values, id)
}

// Count is a value as a whole number, kept within what any word or display could be asked to hold.
func (s Scale) Count(v *View, id param.ID, value float64) int {
	unit, decimals := s(v, id)
	return int(min(max(math.Round(unit.Show(value)*math.Pow10(decimals)), -1e9), 1e9))
}

// Value is the inverse of Count.
func (s Scale) Value(v *View, id param.ID, n int) float64 {
	unit, decimals := s(v, id)
	return unit.Keep(float64(n) / math.Pow10(decimals))
}

// Number is a parameter on a scale, within the parameter's own limits. Any others are set along with it.
func Number(id param.ID, scale Scale, others ...param.ID) Field {
	return Field{
		Get: func(v *View) int { return scale.Count(v, id, v.Values[id]) },
		Set: func(v *View, n int) error {
			// Writing back what was read is no change, though the number is coarser than the value.
			value := v.Values[id]
			if n != scale.Count(v, id, value) {
				value = scale.Value(v, id, n)
			}
			for _, each := range append([]param.ID{id}, others...) {
				v.Put(each, value)
			}
			return nil
		},
		Decimals: func(v *View) int { _, decimals := scale(v, id); return decimals },
		Limits: func(v *View) (int, int) {
			const slack = 1e-6
			unit, decimals := scale(v, id)
			low, high := v.Table.Limits(&v.Values, id)
			step := math.Pow10(decimals)
			return int(math.Ceil(unit.Show(low)*step - slack)), int(math.Floor(unit.Show(high)*step + slack))
		},
	}
}

// Reading is Number for what cannot be written.
func Reading(id param.ID, scale Scale) Field { return Number(id, scale).ReadOnly() }

// Whole is a parameter that is a plain count, or whole seconds or percent.
func Whole(id param.ID) Field { return Number(id, Per(1, 0)) }

// Reciprocal is product divided by a parameter, as repeats a minute are of an integral time. 0 stays 0.
func Reciprocal(id param.ID, product float64, decimals int) Field {
	invert := func(x float64) float64 {
		if x == 0 {
			return 0
		}
		return product / x
	}
	get := func(v *View) int { return int(math.Round(invert(v.Values[id]))) }
	return Field{Get: get, Decimals: func(*View) int { return decimals }, Set: func(v *View, n int) error {
		if n != get(v) {
			v.Put(id, invert(float64(n)))
		}
		return nil
	}}
}
