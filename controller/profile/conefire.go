package profile

import (
	"fmt"
	"math"
	"time"

	"quarterdin/controller/cone"
)

// ConeFire is a firing described as potters do.
type ConeFire struct {
	Cone string
	// Speed is slow, medium or fast.
	Speed string
	// Preheat dries the ware below boiling, and Hold is at the top.
	Preheat, Hold time.Duration
	SlowCool      bool
}

// The rates in °C/h: to the end of drying, to quartz inversion, onward, and over the approach to the cone.
var speeds = map[string]struct{ drying, early, middle, last float64 }{
	"slow": {45, 90, 110, 45}, "medium": {70, 150, 180, 60}, "fast": {120, 250, 250, 110},
}

// Profile builds the firing. It aims at the cone's temperature for the planned rate, and ends sooner in a kiln that is slower.
func (f ConeFire) Profile() (*Profile, error) {
	const preheatC, driedC, quartzC, cooledC = 90, 120, 600, 760
	c, err := cone.Find(f.Cone)
	rates, known := speeds[f.Speed]
	if err != nil {
		return nil, err
	} else if !known {
		return nil, fmt.Errorf("the speed is slow, medium or fast, not %.20q", f.Speed)
	}
	p := &Profile{Name: fmt.Sprintf("Cone %s %s", c.Name, f.Speed), StartC: RoomC}
	add := func(s Segment) { p.Segments = append(p.Segments, s) }
	if f.Preheat != 0 {
		add(Segment{TargetC: preheatC, RateCPerH: rates.drying, Soak: f.Preheat})
	}
	endC := math.Round(c.EndC(rates.last))
	add(Segment{TargetC: driedC, RateCPerH: rates.drying})
	add(Segment{TargetC: min(quartzC, endC-cone.ApproachC), RateCPerH: rates.early})
	if endC-cone.ApproachC > quartzC {
		add(Segment{TargetC: endC - cone.ApproachC, RateCPerH: rates.middle})
	}
	add(Segment{TargetC: endC, RateCPerH: rates.last, Cone: c.Name, Soak: f.Hold})
	if f.SlowCool {
		// A free fall first, so that the cooling adds little heat work.
		add(Segment{TargetC: endC - 1.5*cone.ApproachC, Full: true})
		add(Segment{TargetC: min(cooledC, endC-3*cone.ApproachC), RateCPerH: 70})
	}
	return p, p.Validate()
}

// bend ends a cone's ramp once the kiln is as hot as that cone needs at the rate which it has achieved.
func (r *Run) bend(tempC float64, elapsed time.Duration) {
	const enoughC = 30 // to tell a rate by
	name := r.profile.Segments[r.Segment].Cone
	if name == "" || r.RampLeft == 0 || r.Falling || r.Approach == 0 && tempC < r.TargetC-cone.ApproachC {
		return
	}
	if r.Approach == 0 {
		r.ApproachFromC = tempC
	}
	r.Approach += elapsed
	c, _ := cone.Find(name) // the profile was validated
	if gained := tempC - r.ApproachFromC; gained >= enoughC && tempC >= c.EndC(gained/r.Approach.Hours()) {
		r.TargetC = min(r.TargetC, tempC)
		r.SetpointC, r.RampLeft = r.TargetC, 0
	}
}

// BuiltIn returns schedules to start from. Check each against the maker's figures for the clay, glass or steel.
func BuiltIn() []*Profile {
	named := func(name string, f ConeFire) *Profile {
		p, _ := f.Profile() // these are all valid
		p.Name = name
		return p
	}
	glass := func(name string, rate, topC float64) *Profile {
		return &Profile{Name: name, StartC: RoomC, Segments: []Segment{
			{TargetC: 540, RateCPerH: 160, Soak: 20 * time.Minute}, {TargetC: topC, RateCPerH: rate, Soak: 10 * time.Minute},
			{TargetC: 482, Full: true, Soak: time.Hour}, {TargetC: 370, RateCPerH: 55},
		}}
	}
	return []*Profile{
		named("Bisque, cone 04", ConeFire{Cone: "04", Speed: "slow", Preheat: time.Hour}),
		named("Earthenware glaze, cone 05", ConeFire{Cone: "05", Speed: "medium"}),
		named("Stoneware glaze, cone 6", ConeFire{Cone: "6", Speed: "medium", Hold: 5 * time.Minute, SlowCool: true}),
		glass("Glass, full fuse, 6 mm, COE 90", 300, 800),
		glass("Glass, slump, 6 mm, COE 90", 100, 650),
		{Name: "Steel, harden O1, then quench", StartC: RoomC, Segments: []Segment{
			{TargetC: 650, RateCPerH: 220, Soak: 15 * time.Minute}, {TargetC: 805, Full: true, Soak: 20 * time.Minute},
		}},
		{Name: "Steel, temper at 200 °C", StartC: RoomC, Segments: []Segment{{TargetC: 200, RateCPerH: 200, Soak: 2 * time.Hour}}},
	}
}
