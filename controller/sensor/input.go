package sensor

import "time"

// RideThrough is how long the last good sample stands in for bad or missing
// ones. With a conversion and a scan on top, heat is still off within 2 s.
const RideThrough = 1250 * time.Millisecond

// Input conditions one stream of samples. The zero value is ready.
type Input struct {
	set     Settings
	last    Reading
	lastAge time.Duration // since last was measured, or since the start
	seen    bool
	filter  filter

	// A sample serves several scans, and is converted once.
	sample    Sample
	converted Reading
	cached    bool
}

// Step takes the newest sample, which may be the same one as before.
func (in *Input) Step(s Sample, set *Settings, elapsed time.Duration) Reading {
	if s.Fault == Absent {
		return Reading{Fault: Absent}
	}
	if *set != in.set {
		// What was read under other settings is no guide.
		in.set, in.seen, in.filter, in.cached = *set, false, filter{}, false
	}
	in.lastAge += elapsed
	now := in.convert(s)
	if now.Fault == OK {
		in.last, in.lastAge, in.seen = now, s.Age, true
	}
	switch {
	case in.lastAge > RideThrough:
		in.filter = filter{}
		if now.Fault == Pending {
			now.Fault = Silent
		}
		return now
	case in.seen:
		r := in.last
		r.Value = in.filter.step(r.Unfiltered, set, elapsed)
		return r
	default:
		return Reading{Fault: Pending}
	}
}

func (in *Input) convert(s Sample) Reading {
	if s.Age > RideThrough {
		return Reading{Fault: Silent}
	}
	s.Age = 0
	if !in.cached || s != in.sample {
		in.sample, in.converted, in.cached = s, convert(s, &in.set), true
	}
	return in.converted
}
