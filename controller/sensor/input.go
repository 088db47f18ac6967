package sensor

import "time"

// RideThrough is how long the last good sample stands in for bad or missing
// ones. With a conversion and a scan on top, heat is still off within 2 s.
const RideThrough = 1250 * time.Millisecond

// The span in which converter chips vouch for their cold junction sensor.
const coldJunctionMinC, coldJunctionMaxC = -55, 125

// Settings says how to read an input.
type Settings struct {
	IgnoreShort bool
}

// Reading is an input's value, valid only when Fault is OK.
type Reading struct {
	Value         float64
	ColdJunctionC float64
	Fault         Fault
}

// Input conditions one stream of samples. The zero value is ready.
type Input struct {
	last    Reading
	lastAge time.Duration // since last was measured, or since the start
	seen    bool
}

// Step takes the newest sample, which may be the same one as before.
func (in *Input) Step(s Sample, set Settings, elapsed time.Duration) Reading {
	in.lastAge += elapsed
	now := convert(s, set)
	if now.Fault == OK {
		in.last, in.lastAge, in.seen = now, s.Age, true
	}
	switch {
	case in.lastAge > RideThrough && now.Fault == Pending:
		return Reading{Fault: Silent}
	case in.lastAge > RideThrough:
		return now
	case in.seen:
		return in.last
	default:
		return Reading{Fault: Pending}
	}
}

func convert(s Sample, set Settings) Reading {
	switch {
	case s.Age > RideThrough:
		return Reading{Fault: Silent}
	case s.Fault != OK && (s.Fault != Short || !set.IgnoreShort):
		return Reading{Fault: s.Fault}
	case !(s.ColdJunctionC >= coldJunctionMinC && s.ColdJunctionC <= coldJunctionMaxC):
		return Reading{Fault: ColdJunctionFault}
	}
	tempC, fault := TypeK.Celsius(s.Millivolts, s.ColdJunctionC)
	return Reading{Value: tempC, ColdJunctionC: s.ColdJunctionC, Fault: fault}
}
