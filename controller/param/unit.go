package param

// Unit is what a parameter measures.
type Unit uint8

// The units. Each is kept in °C, seconds or percent whatever it is shown in.
const (
	Plain           Unit = iota
	Temperature          // °C
	TemperatureSpan      // a difference, in °C
	Percent
	Seconds
	Milliseconds // kept in seconds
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
	case Hours:
		return Display{Gain: 1.0 / 3600, Symbol: "h"}
	default:
		return Display{Gain: 1}
	}
}

// Symbol is the unit that u is kept in.
func (u Unit) Symbol() string {
	if u == Milliseconds || u == Hours {
		return "s"
	}
	return u.Display(Celsius).Symbol
}

// Display returns how u is shown under these settings.
func (v *Values) Display(u Unit) Display { return u.Display(Scale(v.Int(DisplayScale))) }
