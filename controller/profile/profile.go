// Package profile holds ramp and soak profiles, and moves a setpoint along one.
package profile

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// The limits of a profile.
const (
	MaxSegments   = 999
	MaxNameLength = 64
	MaxDuration   = 1000 * time.Hour // of one ramp or one soak
)

const absoluteZeroC = -273.15

// Segment is a ramp to a temperature and then a soak there. Either may take no time.
type Segment struct {
	TargetC float64
	Ramp    time.Duration
	Soak    time.Duration
}

// Profile is a firing schedule. It is not changed once it is in use.
type Profile struct {
	Name     string
	StartC   float64
	Segments []Segment
}

// Validate refuses a profile that no kiln could run.
func (p *Profile) Validate() error {
	switch n := len(p.Segments); {
	case n == 0:
		return errors.New("the profile has no segments")
	case n > MaxSegments:
		return fmt.Errorf("the profile has %d segments; the most is %d", n, MaxSegments)
	case utf8.RuneCountInString(p.Name) > MaxNameLength:
		return fmt.Errorf("the profile's name is longer than %d characters", MaxNameLength)
	case !utf8.ValidString(p.Name) || strings.ContainsFunc(p.Name, unicode.IsControl):
		return fmt.Errorf("the profile's name %q holds a control character", p.Name)
	case !isTemperature(p.StartC):
		return fmt.Errorf("the profile starts at %.6g °C, which is not a temperature", p.StartC)
	}
	for i, s := range p.Segments {
		if !isTemperature(s.TargetC) {
			return fmt.Errorf("segment %d goes to %.6g °C, which is not a temperature", i+1, s.TargetC)
		}
		if min(s.Ramp, s.Soak) < 0 || max(s.Ramp, s.Soak) > MaxDuration {
			return fmt.Errorf("segment %d must ramp and soak for 0 to %g hours each", i+1, MaxDuration.Hours())
		}
	}
	return nil
}

func isTemperature(c float64) bool { return c >= absoluteZeroC && !math.IsInf(c, 0) }

// PeakC is the highest target.
func (p *Profile) PeakC() float64 {
	peak := math.Inf(-1)
	for _, s := range p.Segments {
		peak = max(peak, s.TargetC)
	}
	return peak
}

// Duration is how long the profile takes when nothing holds it back.
func (p *Profile) Duration() time.Duration { return p.durationFrom(0) }

func (p *Profile) durationFrom(segment int) (total time.Duration) {
	for _, s := range p.Segments[segment:] {
		total += s.Ramp + s.Soak
	}
	return total
}

// fromC is where a segment's ramp begins.
func (p *Profile) fromC(segment int) float64 {
	if segment == 0 {
		return p.StartC
	}
	return p.Segments[segment-1].TargetC
}

// falls reports whether the last change of temperature, up to and including segment, was downward.
func (p *Profile) falls(segment int) bool {
	for ; segment >= 0; segment-- {
		if from, to := p.fromC(segment), p.Segments[segment].TargetC; from != to {
			return to < from
		}
	}
	return false
}
