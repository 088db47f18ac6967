// Package sensor turns what a converter chip measured into a process value, or
// into a named fault. It holds the sensors' curves and rides through bad reads.
package sensor

import "time"

// Quantity is what a converter measures.
type Quantity uint8

// The quantities.
const (
	Millivolts Quantity = iota
	Ohms
	Milliamps
	// TypeKMillivolts come from a chip that has already assumed type K.
	TypeKMillivolts
)

// Symbol is the quantity's unit.
func (q Quantity) Symbol() string { return [...]string{"mV", "Ω", "mA", "mV"}[q] }

// Sample is one result from a converter.
type Sample struct {
	Signal        float64
	Quantity      Quantity
	ColdJunctionC float64
	NoJunction    bool // the chip cannot measure it
	// Fault voids the numbers, except that a thermocouple's Short sample still carries them.
	Fault Fault
	Age   time.Duration
}

// Fault is why there is no value. Registers carry these numbers.
type Fault uint8

// The sensor faults.
const (
	OK Fault = iota
	Open
	Short
	OverRange
	UnderRange
	Overvoltage
	BusFault
	Silent
	ColdJunctionFault
	WrongType
	Absent
	// Pending is no fault: there is no result yet.
	Pending
)

var faultTexts = [...]struct{ name, brief, advice string }{
	OK:                {"ok", "Sensor good", ""},
	Open:              {"sensor-open", "Sensor open", "Check the sensor and its wiring for a break"},
	Short:             {"sensor-short", "Sensor shorted", "Check that neither lead touches earth or a supply"},
	OverRange:         {"sensor-over-range", "Sensor over", "The signal is above the sensor's range: check its type"},
	UnderRange:        {"sensor-under-range", "Sensor under", "The signal is below the sensor's range: check for swapped leads"},
	Overvoltage:       {"sensor-overvoltage", "Sensor voltage", "Check for leakage from the elements to the sensor"},
	BusFault:          {"sensor-bus", "Sensor chip lost", "Check the converter board's supply and bus wiring"},
	Silent:            {"sensor-silent", "Sensor silent", "The converter gives no new readings: check its board and bus"},
	ColdJunctionFault: {"sensor-cold-junction", "Sensor terminals", "The converter board is too hot or cold, or has no cold junction sensor"},
	WrongType:         {"sensor-type", "Sensor type", "The input's chip cannot read this type: check the type setting"},
	Absent:            {"sensor-absent", "Sensor not wired", "The process source needs an input that the configuration lacks"},
	Pending:           {"sensor-starting", "Sensor starting", "Wait for the first reading"},
}

// String returns the fault's stable name.
func (f Fault) String() string { return faultTexts[f].name }

// Brief names the fault in at most 16 characters.
func (f Fault) Brief() string { return faultTexts[f].brief }

// Advice says what to check.
func (f Fault) Advice() string { return faultTexts[f].advice }

// Bad reports whether there is a fault, and not just no reading yet.
func (f Fault) Bad() bool { return f != OK && f != Pending }

// Broken reports whether the signal is lost, and not just out of range or yet to come.
func (f Fault) Broken() bool { return f.Bad() && f != OverRange && f != UnderRange }
