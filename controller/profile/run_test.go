package profile

import (
	"math"
	"strings"
	"testing"
	"time"
)

// glaze climbs at 100 °C/h, then 200 °C/h, soaks, and falls at 100 °C/h to a second soak.
var glaze = &Profile{Name: "glaze", StartC: 20, Segments: []Segment{
	{TargetC: 120, Ramp: time.Hour},
	{TargetC: 520, Ramp: 2 * time.Hour, Soak: time.Hour},
	{TargetC: 420, Ramp: time.Hour, Soak: time.Hour},
}}

func resume(t *testing.T, p *Profile, at Position) *Run {
	t.Helper()
	r, err := Resume(p, at)
	if err != nil {
		t.Fatal(err)
	}
	return &r
}

func TestTheSetpointFollowsRampsAndSoaks(t *testing.T) {
	r := resume(t, glaze, Position{})
	for i, want := range []float64{70, 120, 220, 320, 420, 520, 520, 520, 470, 420, 420, 420} {
		ended := r.Step(0, 0, 30*time.Minute)
		left := time.Duration(11-i) * 30 * time.Minute
		if r.SetpointC() != want || r.TimeLeft() != left || ended != (left == 0) {
			t.Errorf("half hour %d: %g °C, %v left, ended %t; want %g °C", i+1, r.SetpointC(), r.TimeLeft(), ended, want)
		}
	}
}

func TestHoldbackWaitsOnlyForAKilnThatIsBehind(t *testing.T) {
	for name, c := range map[string]struct {
		at           Position
		cold, hotter Lag
	}{
		"rising":            {Position{1, time.Hour}, TooCold, OnTime},
		"soak after a rise": {Position{1, 150 * time.Minute}, TooCold, OnTime},
		"falling":           {Position{2, 30 * time.Minute}, OnTime, TooHot},
		"soak after a fall": {Position{2, 90 * time.Minute}, TooCold, TooHot},
	} {
		for offset, want := range map[float64]Lag{-11: c.cold, -9: OnTime, 9: OnTime, 11: c.hotter} {
			r := resume(t, glaze, c.at)
			r.Step(r.SetpointC()+offset, 10, time.Second)
			if moved := r.Position() != c.at; r.Lag() != want || moved != (want == OnTime) {
				t.Errorf("%s, %+g °C: lag %d, moved %t", name, offset, r.Lag(), moved)
			}
		}
	}
}

func TestAStepIsWaitedFor(t *testing.T) {
	p := &Profile{StartC: 20, Segments: []Segment{{TargetC: 25, Ramp: time.Second}, {TargetC: 600}, {TargetC: 20}}}
	r := resume(t, p, Position{})
	if r.Step(25, 10, time.Minute) || r.SetpointC() != 600 {
		t.Errorf("went past the step, to %g °C", r.SetpointC())
	}
}

func TestAWarmKilnJoinsTheClimbButSkipsNoSoak(t *testing.T) {
	for tempC, want := range map[float64]Position{
		5: {}, 70: {0, 30 * time.Minute}, 320: {1, time.Hour}, 900: {1, 2 * time.Hour},
	} {
		if got := glaze.Join(tempC); got != want {
			t.Errorf("at %g °C joined at %+v, want %+v", tempC, got, want)
		}
	}
}

func TestTimeLeftAllowsForAKilnAtHalfPace(t *testing.T) {
	r := resume(t, glaze, Position{Segment: 1})
	for second := range 7200 {
		r.Step(120+float64(second)*100/3600-10, 10, time.Second)
	}
	// 200 °C remain at the 100 °C/h that the kiln manages, then three planned hours.
	if got := r.TimeLeft(); math.Abs(got.Minutes()-300) > 2 {
		t.Errorf("%v left, want 5 h", got)
	}
}

func TestImpossibleProfilesAreRefused(t *testing.T) {
	one := []Segment{{TargetC: 100}}
	for want, p := range map[string]Profile{
		"no segments":       {},
		"the most is 999":   {Segments: make([]Segment, 1000)},
		"control character": {Name: "a\x1b[2J", Segments: one},
		"longer than 64":    {Name: strings.Repeat("x", 65), Segments: one},
		"starts at -300":    {StartC: -300, Segments: one},
		"goes to NaN":       {Segments: []Segment{{TargetC: math.NaN()}}},
		"0 to 1000 hours":   {Segments: []Segment{{Soak: -1}}},
	} {
		if err := p.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := Resume(glaze, Position{Segment: 3}); err == nil {
		t.Error("resumed past the end")
	}
}
