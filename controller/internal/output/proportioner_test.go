package output

import (
	"math"
	"slices"
	"testing"
	"time"
)

// pulses runs a proportioner and returns the length of each pulse.
func pulses(pct float64, cycle, span time.Duration) (lengths []time.Duration, total time.Duration) {
	var p proportioner
	wasOn := false
	for range span / scan {
		onFor := p.step(pct, Timing{Cycle: cycle}, scan)
		if onFor > 0 && !wasOn {
			lengths = append(lengths, onFor)
		}
		wasOn = onFor > scan
		total += min(onFor, scan)
	}
	return lengths, total
}

func TestPulsesEndBetweenScans(t *testing.T) {
	got, _ := pulses(36.5, 2*time.Second, 6*time.Second)
	if want := slices.Repeat([]time.Duration{730 * time.Millisecond}, 3); !slices.Equal(got, want) {
		t.Errorf("pulses %v, want %v", got, want)
	}
}

func TestRoundingIsCarriedIntoTheNextCycle(t *testing.T) {
	for _, pct := range []float64{0.05, 0.1, 12.34, 33.333, 99.9} {
		for _, cycle := range []time.Duration{500 * time.Millisecond, 2 * time.Second, 30 * time.Second} {
			_, total := pulses(pct, cycle, time.Hour)
			if want := 36 * pct; math.Abs(total.Seconds()-want) > Resolution.Seconds() {
				t.Errorf("%g %% on a %v cycle was on for %v of an hour, want %g s", pct, cycle, total, want)
			}
		}
	}
}

func TestTheEndsOfTheRangeActAtOnce(t *testing.T) {
	var p proportioner
	p.step(50, Timing{Cycle: time.Minute}, scan)
	if got := p.step(0, Timing{Cycle: time.Minute}, 0); got != 0 {
		t.Errorf("still on for %v at 0 %%", got)
	}
	if got := p.step(50, Timing{Cycle: time.Minute}, scan); got != 0 {
		t.Errorf("a second pulse of %v in one cycle", got)
	}
	if got := p.step(100, Timing{Cycle: time.Minute}, scan); got != Steady {
		t.Errorf("on for %v at 100 %%", got)
	}
}

func TestScanJitterDoesNotStretchTheCycle(t *testing.T) {
	var p proportioner
	count := 0
	for i := range 2000 {
		jitter := time.Duration(i%2*2-1) * 3 * time.Millisecond
		if p.step(1, Timing{Cycle: time.Second}, scan+jitter) > 0 {
			count++
		}
	}
	if count != 200 {
		t.Errorf("%d cycles in 200 s", count)
	}
}
