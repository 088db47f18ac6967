package pr69

import (
	"math"
	"slices"
	"time"

	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/ui/field"
)

const (
	stages = 3
	// infinite is Inf on the wire, and endless is Inf in a plan.
	infinite, endless = 10000, -1
)

// plan is the three ramps in °C an hour, and then the three soaks in seconds. It is the stored profile's draft.
type plan [2 * stages]float64

// planOf goes by the segments where there are any, as the profile may have been imported or edited elsewhere.
func planOf(v *field.View) plan {
	pl, p := plan{endless, endless, endless, endless, endless, endless}, v.Profiles[v.Int(param.ProfileNumber)]
	if p == nil {
		return pl
	}
	if len(p.Draft) == len(pl) {
		pl = plan(p.Draft)
	}
	for i, s := range p.Segments[:min(len(p.Segments), stages)] {
		switch {
		case s.RateCPerH > 0:
			pl[i] = s.RateCPerH
		case s.Ramp > 0:
			pl[i] = math.Abs(s.TargetC-p.FromC(i)) / s.Ramp.Hours()
		case pl[i] > 0:
			pl[i] = endless
		}
		if pl[stages+i] = s.Soak.Seconds(); s.Endless {
			pl[stages+i] = endless
		}
	}
	return pl
}

// target keeps a setpoint within limits that were narrowed after it was set.
func target(v *field.View, n int) float64 {
	return min(max(v.Values[setpointID(n)], v.Values[param.SetpointLow]), v.Values[param.SetpointHigh])
}

// store leaves a plan whose first stage is a step to an endless soak as a draft: that is plain control.
func (pl plan) store(v *field.View) {
	p := &profile.Profile{Name: "Ramp and soak", Draft: pl[:]}
	for i := 0; i < stages && (pl[0] > 0 || pl[stages] != endless); i++ {
		p.Segments = append(p.Segments, profile.Segment{
			TargetC: target(v, i+1), RateCPerH: max(pl[i], 0),
			Soak: time.Duration(max(pl[stages+i], 0)) * time.Second, Endless: pl[stages+i] == endless,
		})
	}
	v.PutProfile(v.Int(param.ProfileNumber), p)
}

// retarget takes setpoints, by number, into the profile.
func retarget(v *field.View, numbers ...int) {
	number := v.Int(param.ProfileNumber)
	old := v.Profiles[number]
	if old == nil {
		return
	}
	p := *old
	p.Segments = slices.Clone(p.Segments)
	for _, n := range numbers {
		if n <= min(len(p.Segments), stages) {
			p.Segments[n-1].TargetC = target(v, n)
		}
	}
	if !slices.Equal(p.Segments, old.Segments) {
		v.PutProfile(number, &p)
	}
}

// planned is one number of the plan, given its conversions to and from the wire.
func planned(at int, show func(*field.View, float64) int, keep func(*field.View, int) (float64, error)) field.Field {
	get := func(v *field.View) int {
		if value := planOf(v)[at]; value != endless {
			return show(v, value)
		}
		return infinite
	}
	set := func(v *field.View, n int) (err error) {
		if n == get(v) {
			return nil
		}
		pl := planOf(v)
		if pl[at] = endless; n != infinite {
			pl[at], err = keep(v, n)
		}
		if err == nil {
			pl.store(v)
		}
		return err
	}
	return field.Field{Get: get, Set: set, Decimals: twoPlaces}.Within(0, infinite).Saying(infinite, "Inf")
}

// ramp is in hundredths of a degree a minute.
func ramp(n int) field.Field {
	counts := func(v *field.View) float64 { return v.Display(param.ProcessSpan).Gain * 100 / 60 }
	return planned(n-1,
		func(v *field.View, rate float64) int { return int(min(math.Round(rate*counts(v)), highest)) },
		func(v *field.View, n int) (float64, error) { return float64(n) / counts(v), nil })
}

func soak(n int) field.Field {
	const longest = 9959
	return planned(stages+n-1,
		func(_ *field.View, seconds float64) int { return min(clock(seconds), longest) },
		func(_ *field.View, n int) (float64, error) { return clockSeconds(n) })
}

const profileEnded = 2*stages + 1

// stage is rFLg: 0 with no profile, then ramp and soak in turn, and then the end.
func stage(v *field.View) int {
	switch {
	case v.Profile != nil && v.Values[param.WorkingSetpoint] == v.Values[param.SegmentTarget]:
		return 2 * min(v.Int(param.Segment), stages)
	case v.Profile != nil:
		return 2*min(v.Int(param.Segment), stages) - 1
	case v.Activity() == param.Completed:
		return profileEnded
	default:
		return 0
	}
}
