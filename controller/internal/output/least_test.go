package output

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"pgregory.net/rapid"

	"quarterdin/controller/param"
)

// driver runs one contact for a scan, and returns how long it stays on from now.
type driver func(pct float64) time.Duration

var drivers = map[string]func(Timing) driver{
	"heat": func(t Timing) driver {
		s, set := &Stage{}, &Settings{Heat: t}
		return func(pct float64) time.Duration {
			heat, _ := s.Step(set, pct, 0, scan)
			return heat
		}
	},
	"cool": func(t Timing) driver {
		s, set := &Stage{}, &Settings{Style: param.Dual, Heat: Timing{Cycle: time.Second}, Cool: t}
		return func(pct float64) time.Duration {
			_, cool := s.Step(set, 0, pct, scan)
			return cool
		}
	},
	"zone": func(t Timing) driver {
		r := &Rota{}
		return func(pct float64) time.Duration { return r.Step([]float64{pct / 100}, 1, t, scan)[0] }
	},
}

// over returns the time on in a span at one demand.
func (d driver) over(pct float64, span time.Duration) (on time.Duration) {
	for range span / scan {
		on += min(d(pct), scan)
	}
	return on
}

// compressor is a PR-69's: cct is 20 s from the factory, and cdtY counts from when the output last went off (12.2.2).
var compressor = Timing{Cycle: 20 * time.Second, MinOff: time.Minute}

func TestLeastTimesLongerThanTheCycleKeepTheMean(t *testing.T) {
	for name, open := range drivers {
		for _, timing := range []Timing{
			compressor, {Cycle: 20 * time.Second, MinOff: 19 * time.Second}, {Cycle: 2 * time.Second, MinOn: time.Minute},
			{Cycle: 2 * time.Second, MinOn: 30 * time.Second, MinOff: time.Minute},
		} {
			for _, pct := range []float64{1, 5, 50, 95} {
				if got := 10 * open(timing).over(pct, 10*time.Hour).Hours(); math.Abs(got-pct) > 0.2 {
					t.Errorf("%s, %+v: %g %% gave %.2f %%", name, timing, pct, got)
				}
			}
		}
	}
}

func TestNoiseInTheDemandKeepsACompressorsMean(t *testing.T) {
	for name, open := range drivers {
		for _, pct := range []float64{5, 50, 90} {
			d, random := open(compressor), rand.New(rand.NewPCG(1, 1))
			var on time.Duration
			for range 36000 {
				on += d.over(pct-5+10*random.Float64(), time.Second)
			}
			if got := 10 * on.Hours(); math.Abs(got-pct) > 3 {
				t.Errorf("%s: %g %% gave %.2f %%", name, pct, got)
			}
		}
	}
}

func TestAFallInDemandShowsWithinACycleOrTwo(t *testing.T) {
	for name, open := range drivers {
		for _, from := range []float64{95, 100} {
			for at := 10 * time.Second; at < 25*time.Minute; at += 10 * time.Second {
				d := open(compressor)
				d.over(from, at)
				// 5 % of two minutes is 6 s.
				if on := d.over(5, 2*time.Minute); on > 6*time.Second+compressor.Cycle*3/2 {
					t.Fatalf("%s: on for %v after a fall from %g %% at %v", name, on, from, at)
				}
			}
		}
	}
}

func TestALongRestLeavesNoDebt(t *testing.T) {
	s, set := &Stage{}, &Settings{Style: param.Dual, Heat: Timing{Cycle: time.Second}, Cool: compressor}
	hold(t, s, set, 0, 5, time.Hour)
	set.Cool.MinOff = 0
	if _, cool := hold(t, s, set, 0, 50, 200*time.Second); cool != 100*time.Second {
		t.Errorf("50 %% of 200 s was %v", cool)
	}
}

func TestADipFromFullDemandDoesNotRestACompressor(t *testing.T) {
	d := drivers["cool"](compressor)
	d.over(100, 2*time.Minute)
	if on := d.over(99, time.Minute); on != time.Minute {
		t.Errorf("it ran for %v of the minute", on)
	}
}

func TestAnyLeastTimesAreKeptAndNoWindowGetsMuchMoreThanItsDemand(t *testing.T) {
	for name, open := range drivers {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			seconds := func(label string, low, high int) time.Duration {
				return time.Duration(rapid.IntRange(low, high).Draw(t, label)) * time.Second
			}
			timing := Timing{Cycle: seconds("cycle", 1, 30), MinOn: seconds("least on", 0, 90), MinOff: seconds("least off", 0, 90)}
			c := contactWatch{t: t, timing: timing, drive: open(timing)}
			for range rapid.IntRange(1, 8).Draw(t, "demands") {
				c.hold(float64(rapid.IntRange(0, 1000).Draw(t, "tenths"))/10, seconds("span", 1, 3000))
			}
		}))
	}
}

// contactWatch checks a contact against its timing and its demand.
type contactWatch struct {
	t       *rapid.T
	timing  Timing
	drive   driver
	on, off time.Duration // the pulse or the rest so far
}

func (c *contactWatch) hold(pct float64, span time.Duration) {
	t := c.timing
	// No pulse is shorter than MinOn, and one that must last through a rest gains the demand's share of MinOff.
	allowed := 2*t.Cycle + 2*t.MinOn + times(t.MinOff, 0.1+2*pct/100) + 3*scan
	var ahead, worstWindow time.Duration
	for range span / scan {
		powered := min(c.drive(pct), scan)
		c.keepsLeastTimes(powered)
		gain := powered - times(scan, pct/100)
		ahead, worstWindow = ahead+gain, max(worstWindow+gain, 0)
		if worstWindow > allowed || -ahead > allowed {
			c.t.Fatalf("at %g %%: %v ahead in all, and %v in one window", pct, ahead, worstWindow)
		}
	}
}

func (c *contactWatch) keepsLeastTimes(powered time.Duration) {
	if powered > 0 {
		if c.on == 0 && c.off+scan < c.timing.MinOff {
			c.t.Fatalf("a rest of %v", c.off)
		}
		c.on, c.off = c.on+powered, 0
	}
	if powered < scan {
		if c.on > 0 && c.on < c.timing.MinOn {
			c.t.Fatalf("a pulse of %v", c.on)
		}
		c.on, c.off = 0, c.off+scan-powered
	}
}
