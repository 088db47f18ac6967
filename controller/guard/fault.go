package guard

import "quarterdin/controller/sensor"

// Fault is why control was stopped. Registers carry these numbers; those below
// OverTemperature are the sensor.Fault of the same number.
type Fault uint8

// None is the absence of a fault.
const None Fault = 0

// The faults that are not the sensor's.
const (
	OverTemperature Fault = iota + 20
	Stalled
	PeakMissed
	IOFailed
	endOfFaults
)

var faultTexts = map[Fault]struct{ name, brief, advice string }{
	OverTemperature: {"over-temperature", "Overheated", "Isolate the kiln, then check for a welded relay or SSR"},
	Stalled:         {"stalled", "Heating stalled", "Check the elements, their relay, the supply and the lid"},
	PeakMissed:      {"peak-missed", "Peak not reached", "The ware is underfired: check the elements, or turn holdback on"},
	IOFailed:        {"io-failed", "I/O board failed", "An output or a contact input does not answer: check its board and bus"},
}

// Faults lists every fault that can be latched.
func Faults() []Fault {
	var all []Fault
	for f := sensor.Open; f < sensor.Pending; f++ {
		all = append(all, Fault(f))
	}
	for f := OverTemperature; f < endOfFaults; f++ {
		all = append(all, f)
	}
	return all
}

// OfSensor reports whether f is a lasting sensor fault.
func (f Fault) OfSensor() bool { return f != None && f < OverTemperature }

// String returns the fault's stable name.
func (f Fault) String() string { return f.text(faultTexts[f].name, sensor.Fault.String) }

// Brief names the fault in at most 16 characters.
func (f Fault) Brief() string { return f.text(faultTexts[f].brief, sensor.Fault.Brief) }

// Advice says what to check.
func (f Fault) Advice() string { return f.text(faultTexts[f].advice, sensor.Fault.Advice) }

func (f Fault) text(own string, ofSensor func(sensor.Fault) string) string {
	if f.OfSensor() {
		return ofSensor(sensor.Fault(f))
	}
	return own
}
