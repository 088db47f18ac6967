package schedule

import (
	"fmt"
	"math"
	"time"

	"quarterdin/controller/profile"
	"quarterdin/storage/textfile"
)

// point is a corner of a schedule's curve, in the file's own degrees.
type point struct {
	seconds, degrees float64
	line             int
}

const absoluteZeroC = -273.15

// maxPoints is a start, then a ramp's end and a soak's end for every segment.
const maxPoints = 1 + 2*profile.MaxSegments

var errTooLong = fmt.Errorf("the schedule has more than the limit of %d segments", profile.MaxSegments)

// span rounds to a millisecond. What is too long for a profile stays too long, and does not overflow.
func span(seconds float64) time.Duration {
	most := 2 * profile.MaxDuration.Seconds()
	return time.Duration(math.Round(min(max(seconds, -most), most)*1000)) * time.Millisecond
}

// addSegment checks each segment as it comes, so that an error can name its line.
func addSegment(p *profile.Profile, s profile.Segment) error {
	switch p.Segments = append(p.Segments, s); {
	case len(p.Segments) > profile.MaxSegments:
		return errTooLong
	case s.TargetC < absoluteZeroC:
		return fmt.Errorf("%.6g °C is below absolute zero", s.TargetC)
	default:
		return s.Validate(len(p.Segments))
	}
}

// fromPoints joins points up. A level stretch becomes the soak of the ramp
// before it, and a first point after time 0 is held until its time.
func fromPoints(file textfile.File, points []point, units Units) (*profile.Profile, error) {
	if len(points) < 2 {
		return nil, file.Errorf(0, "a schedule needs at least two points, and this has %d", len(points))
	}
	p := &profile.Profile{StartC: units.celsius(points[0].degrees)}
	last := point{degrees: points[0].degrees}
	for _, next := range points {
		seconds, targetC := next.seconds-last.seconds, units.celsius(next.degrees)
		span := span(seconds)
		switch n := len(p.Segments); {
		case targetC < absoluteZeroC:
			return nil, file.Errorf(next.line, "%g %v is below absolute zero", next.degrees, units)
		case seconds < 0:
			return nil, file.Errorf(next.line, "time goes back from %g s to %g s; each point's time counts from the start",
				last.seconds, next.seconds)
		case seconds > profile.MaxDuration.Seconds():
			return nil, file.Errorf(next.line, "the point at %g s is more than %g hours after the one before",
				next.seconds, profile.MaxDuration.Hours())
		case next.degrees != last.degrees:
			p.Segments = append(p.Segments, profile.Segment{TargetC: targetC, Ramp: span})
		case span == 0:
		case n > 0 && p.Segments[n-1].Soak == 0:
			p.Segments[n-1].Soak = span
		default:
			p.Segments = append(p.Segments, profile.Segment{TargetC: targetC, Soak: span})
		}
		last = next
	}
	return p, nil
}
