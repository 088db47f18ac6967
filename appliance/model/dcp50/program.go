package dcp50

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/ui/field"
)

const programs, segments = 4, 16

// A program's cells, in the order of its words from 1101 on.
const (
	cyclesCell = iota
	timebaseCell
	bandCell
	finalCells
	rateCells  = finalCells + segments
	timeCells  = rateCells + segments
	eventsCell = timeCells + segments
	cells      = eventsCell + 1
)

// Numbers that stand for something else.
const (
	soakMark, endMark = -32768, -16384
	soakRate, endRate = 0, -1
	infinite          = 10000
	longestTime       = 9959
)

// program holds each word by itself, so that a host may write them in any order. It is stored as a
// profile's draft. Setpoints, rates and the band are in the engine's units, and so outlast a new range code.
type program [cells]float64

type kind int

const (
	ramp kind = iota
	dwell
	end
)

func blank(v *field.View) (p program) {
	p[cyclesCell] = 1
	for s := range segments {
		p[finalCells+s], p[rateCells+s], p[timeCells+s] = v.Values[param.SetpointLow], distance.Value(v, 0, 100), 100
	}
	return p
}

// load returns program n, counted from 1.
func load(v *field.View, n int) program {
	switch stored := v.Profiles[n]; {
	case stored == nil:
		return blank(v)
	case len(stored.Draft) == cells:
		return program(stored.Draft)
	default:
		return adapt(v, stored)
	}
}

// adapt shows an imported profile as nearly as a program can. It runs as it was imported until it is edited.
func adapt(v *field.View, from *profile.Profile) program {
	p, s := blank(v), 0
	if p[cyclesCell] = float64(max(from.Cycles, 1)); from.Cycles == profile.Forever {
		p[cyclesCell] = infinite
	}
	if from.Holdback != nil {
		p[bandCell] = *from.Holdback
	}
	add := func(final, rate float64, length time.Duration, events uint8) {
		if s < segments-1 {
			p[finalCells+s], p[rateCells+s], p[timeCells+s] = final, rate, float64(clock(length.Round(time.Minute), time.Minute))
			p[eventsCell] += float64(int(events&1) * eventBit(s))
			s++
		}
	}
	for i, each := range from.Segments {
		change, rate, length := math.Abs(each.TargetC-from.FromC(i)), cmp.Or(each.RateCPerH, infinite), each.Ramp
		if each.RateCPerH > 0 {
			length = time.Duration(min(change/rate, profile.MaxDuration.Hours()) * float64(time.Hour))
		} else if length > 0 {
			rate = min(change/length.Hours(), infinite)
		}
		if change == 0 || each.Stays {
			each.Soak += length
		} else {
			add(each.TargetC, rate, length, each.Events)
		}
		if each.Soak > 0 {
			add(soakMark, soakMark, each.Soak, each.Events)
		}
	}
	p[finalCells+s], p[rateCells+s] = endMark, endMark
	return p
}

func eventBit(s int) int { return 1 << (segments - 1 - s) }

// kind is that of segment s, counted from 0. Rates count only in rate mode.
func (p *program) kind(v *field.View, s int) kind {
	final, rate := p[finalCells+s], p[rateCells+s]
	switch {
	case s == segments-1, final == endMark, byRate(v) && (rate == endMark || rate == endRate):
		return end
	case final == soakMark, byRate(v) && (rate == soakMark || rate == soakRate):
		return dwell
	default:
		return ramp
	}
}

// length is how many segments come before the end.
func (p *program) length(v *field.View) (s int) {
	for p.kind(v, s) != end {
		s++
	}
	return s
}

// tick is the unit of a time's last two digits.
func (p *program) tick() time.Duration {
	if p[timebaseCell] != 0 {
		return time.Second
	}
	return time.Minute
}

// clock is a time as hhmm or mmss, rounded up.
func clock(span, tick time.Duration) int {
	ticks := int((span + tick - 1) / tick)
	return min(ticks/60*100+ticks%60, longestTime)
}

func unclock(n int, tick time.Duration) time.Duration { return time.Duration(n/100*60+n%100) * tick }

func isClock(n int) bool { return n >= 0 && n <= longestTime && n%100 < 60 }

// put stores it as program n, with the segments that it comes to in the present mode.
func (p *program) put(v *field.View, n int) {
	made := &profile.Profile{
		Name: fmt.Sprint("Program ", n), StartC: v.Values[param.SetpointLow], Cycles: int(p[cyclesCell]),
		Holdback: new(p[bandCell]), Draft: slices.Clone(p[:]),
	}
	if made.Cycles == infinite {
		made.Cycles = profile.Forever
	}
	opening := true
	for s := range p.length(v) {
		next, length := profile.Segment{TargetC: p[finalCells+s]}, unclock(int(p[timeCells+s]), p.tick())
		switch rate := p[rateCells+s]; {
		case p.kind(v, s) == dwell:
			next = profile.Segment{TargetC: made.FromC(s), Soak: length, Stays: opening}
		case !byRate(v):
			next.Ramp = length
		case rate != infinite:
			next.RateCPerH = rate * float64(time.Minute/p.tick())
		}
		if int(p[eventsCell])&eventBit(s) != 0 {
			next.Events = 1
		}
		made.Segments, opening = append(made.Segments, next), next.Stays
	}
	v.PutProfile(n, made)
}

// redo stores again each program that was made here, after a change to it.
func redo(v *field.View, change func(*program)) {
	for n := 1; n <= programs; n++ {
		if stored := v.Profiles[n]; stored != nil && len(stored.Draft) == cells {
			p := load(v, n)
			change(&p)
			p.put(v, n)
		}
	}
}

func isFinalMark(value float64) bool { return value == soakMark || value == endMark }

func isRateMark(value float64) bool {
	return isFinalMark(value) || value == soakRate || value == endRate || value == infinite
}

// scale moves the decimal point of all that is in process units.
func (p *program) scale(by float64) {
	p[bandCell] *= by
	for s := range segments {
		if !isFinalMark(p[finalCells+s]) {
			p[finalCells+s] *= by
		}
		if !isRateMark(p[rateCells+s]) {
			p[rateCells+s] *= by
		}
	}
}
