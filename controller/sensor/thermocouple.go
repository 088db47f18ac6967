package sensor

// Thermocouple is a type of thermocouple.
type Thermocouple uint8

// The thermocouple types.
const (
	TypeK Thermocouple = iota
)

// tableRoundingMV lets the last entry of a printed table convert.
const tableRoundingMV = 0.0005

// Millivolts returns the EMF at tempC against a junction at 0 °C.
func (t Thermocouple) Millivolts(tempC float64) float64 {
	mV, _ := thermocouples[t].at(tempC)
	return mV
}

// Celsius returns the temperature that gives mV against a junction at coldJunctionC.
func (t Thermocouple) Celsius(mV, coldJunctionC float64) (float64, Fault) {
	return thermocouples[t].invert(mV+t.Millivolts(coldJunctionC), tableRoundingMV)
}

// Range returns the span that Celsius can return.
func (t Thermocouple) Range() (minC, maxC float64) {
	return thermocouples[t].minC, thermocouples[t].maxC
}
