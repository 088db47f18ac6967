package sensor

import "cmp"

// Type is a kind of sensor or signal. Registers carry these numbers.
type Type int

// The types.
const (
	TypeK Type = iota
	TypeB
	TypeE
	TypeJ
	TypeN
	TypeR
	TypeS
	TypeT
	TypeL
	TypeC
	TypeD
	TypeG
	Platinel
	Pt100
	Pt1000
	RawMillivolts
	Probe // a zirconia oxygen probe, in millivolts
	Linear0To50mV
	Linear10To50mV
	Linear0To60mV
	Linear12To60mV
	Linear0To5V
	Linear1To5V
	Linear0To10V
	Linear2To10V
	Linear0To20mA
	Linear4To20mA
	Linear0To100mV
)

var types = [...]struct {
	name      string
	quantity  Quantity
	curve     *curve
	low, high float64 // the signal's span, where there is no curve
}{
	TypeK: {name: "K", curve: &curveK}, TypeB: {name: "B", curve: &curveB}, TypeE: {name: "E", curve: &curveE},
	TypeJ: {name: "J", curve: &curveJ}, TypeN: {name: "N", curve: &curveN}, TypeR: {name: "R", curve: &curveR},
	TypeS: {name: "S", curve: &curveS}, TypeT: {name: "T", curve: &curveT}, TypeL: {name: "L", curve: &curveL},
	TypeC: {name: "C", curve: &curveC}, TypeD: {name: "D", curve: &curveD}, TypeG: {name: "G", curve: &curveG},

	Platinel:       {name: "Platinel", curve: &curvePlatinel},
	Pt100:          {name: "Pt100", quantity: Ohms, curve: &curvePt100},
	Pt1000:         {name: "Pt1000", quantity: Ohms, curve: &curvePt1000},
	RawMillivolts:  {name: "mV", low: -9999, high: 9999},
	Probe:          {name: "probe", low: -200, high: 2000},
	Linear0To50mV:  {name: "0-50mV", high: 50},
	Linear10To50mV: {name: "10-50mV", low: 10, high: 50},
	Linear0To60mV:  {name: "0-60mV", high: 60},
	Linear12To60mV: {name: "12-60mV", low: 12, high: 60},
	Linear0To5V:    {name: "0-5V", high: 5000},
	Linear1To5V:    {name: "1-5V", low: 1000, high: 5000},
	Linear0To10V:   {name: "0-10V", high: 10000},
	Linear2To10V:   {name: "2-10V", low: 2000, high: 10000},
	Linear0To20mA:  {name: "0-20mA", quantity: Milliamps, high: 20},
	Linear4To20mA:  {name: "4-20mA", quantity: Milliamps, low: 4, high: 20},
	Linear0To100mV: {name: "0-100mV", high: 100},
}

// TypeNames lists the types in order.
func TypeNames() []string {
	names := make([]string, len(types))
	for t := range types {
		names[t] = types[t].name
	}
	return names
}

func (t Type) String() string { return types[t].name }

// Quantity is what the type's signal is measured in.
func (t Type) Quantity() Quantity { return types[t].quantity }

// Serves reports whether a converter of q can read type t.
func (q Quantity) Serves(t Type) bool { return q == t.Quantity() || q == TypeKMillivolts && t == TypeK }

// IsThermocouple reports whether t has a cold junction.
func (t Type) IsThermocouple() bool { return t <= Platinel }

// IsTemperature reports whether t is a thermocouple or an RTD, and so has Signal, Celsius and Range.
func (t Type) IsTemperature() bool { return types[t].curve != nil }

// IsLinear reports whether t is a transmitter's signal, to be scaled.
func (t Type) IsLinear() bool { return t >= Linear0To50mV }

// Span is the signal at both ends of the range.
func (t Type) Span() (low, high float64) {
	if c := types[t].curve; c != nil {
		return c.atMin, c.knots[steps]
	}
	return types[t].low, types[t].high
}

// Signal returns the ohms at tempC, or the EMF against a junction at 0 °C.
func (t Type) Signal(tempC float64) float64 {
	signal, _ := types[t].curve.at(tempC)
	return signal
}

// Celsius is the inverse of Signal.
func (t Type) Celsius(signal float64) (float64, Fault) {
	// The last entry of a printed table should convert, however it was rounded.
	rounding := 0.0005
	if !t.IsThermocouple() {
		rounding = t.Signal(0) * 0.00005
	}
	return types[t].curve.invert(signal, rounding)
}

// Range is where Signal is defined.
func (t Type) Range() (minC, maxC float64) { return types[t].curve.minC, types[t].curve.maxC }

// FloorC is the lowest result of Celsius. Only type B's is above its range's
// end, as its EMF stays within 3 µV of zero up to 50 °C.
func (t Type) FloorC() float64 { return cmp.Or(types[t].curve.floorC, types[t].curve.minC) }
