package param

// Unit is what a parameter measures.
type Unit uint8

// The units. Each is kept in °C, seconds or percent whatever it is shown in.
const (
	Plain           Unit = iota
	Temperature          // °C
	TemperatureSpan      // a difference, in °C
	Process              // the process value's: °C, or a plain number
	ProcessSpan
	OfInputA // as Process, for one input's value
	OfInputB
	SpanOfInputA
	SpanOfInputB
	SignalA // mV, ohms or mA, by the input's type
	SignalB
	Percent
	Seconds
	Milliseconds // kept in seconds
	Minutes      // kept in seconds
	Hours        // kept in seconds
	Clock        // kept in seconds, shown as h:mm
)

// Display is how one unit is shown: shown = kept × Gain + Offset.
type Display struct {
	Gain, Offset float64
	Symbol       string
}

// Show converts a kept value to the one that people see.
func (d Display) Show(kept float64) float64 { return kept*d.Gain + d.Offset }

// Keep is the inverse of Show.
func (d Display) Keep(shown float64) float64 { return (shown - d.Offset) / d.Gain }

// Display returns how u is shown on the given temperature scale.
func (u Unit) Display(scale Scale) Display {
	switch u {
	case Temperature, TemperatureSpan:
		if scale != Fahrenheit {
			return Display{Gain: 1, Symbol: "°C"}
		}
		if u == TemperatureSpan {
			return Display{Gain: 1.8, Symbol: "°F"}
		}
		return Display{Gain: 1.8, Offset: 32, Symbol: "°F"}
	case Percent:
		return Display{Gain: 1, Symbol: "%"}
	case Seconds, Clock:
		return Display{Gain: 1, Symbol: "s"}
	case Milliseconds:
		return Display{Gain: 1000, Symbol: "ms"}
	case Minutes:
		return Display{Gain: 1.0 / 60, Symbol: "min"}
	case Hours:
		return Display{Gain: 1.0 / 3600, Symbol: "h"}
	default:
		return Display{Gain: 1}
	}
}

// Symbol is the unit that u is kept in, for a process that is a temperature.
func (u Unit) Symbol() string {
	switch u {
	case Milliseconds, Minutes, Hours:
		return "s"
	case SignalA, SignalB:
		return "mV, Ω or mA"
	default:
		return new(Values).Display(u).Symbol
	}
}

// Resolve returns the fixed unit that u stands for under these settings.
func (v *Values) Resolve(u Unit) Unit {
	temperature, span := false, u == ProcessSpan || u == SpanOfInputA || u == SpanOfInputB
	switch u {
	case Process, ProcessSpan:
		source := Source(v.Int(ProcessSource))
		temperature = source == SourceDewPoint ||
			source == SourceInputA && v.isTemperature(A) || source == SourceInputB && v.isTemperature(B)
	case OfInputA, SpanOfInputA:
		temperature = v.isTemperature(A)
	case OfInputB, SpanOfInputB:
		temperature = v.isTemperature(B)
	default:
		return u
	}
	switch {
	case !temperature:
		return Plain
	case span:
		return TemperatureSpan
	default:
		return Temperature
	}
}

// Display returns how u is shown under these settings.
func (v *Values) Display(u Unit) Display {
	if u == SignalA || u == SignalB {
		return Display{Gain: 1, Symbol: v.Type(A + int(u-SignalA)).Quantity().Symbol()}
	}
	return v.Resolve(u).Display(Scale(v.Int(DisplayScale)))
}

// Unit is a parameter's unit under these settings.
func (t *Table) Unit(v *Values, id ID) Unit {
	if by := t[id].UnitBy; by != nil {
		return by(v)
	}
	return t[id].Unit
}

// Decimals is how finely a parameter is shown under these settings.
func (t *Table) Decimals(v *Values, id ID) int {
	if u := t.Unit(v, id); u == Plain || v.Resolve(u) != Plain {
		return t[id].Decimals
	}
	return v.Int(DisplayDecimals)
}
