package profile

import (
	"math"
	"slices"
	"testing"
	"time"
)

func TestAConeFiringEndsWhereOrtonSaysForTheRateAchieved(t *testing.T) {
	p, err := ConeFire{Cone: "6", Speed: "fast"}.Profile()
	if err != nil {
		t.Fatal(err)
	}
	for mostCPerH, wantC := range map[float64]float64{1000: 1236, 60: 1222, 15: 1185} {
		run, tempC := Begin(p, 0, RoomC), float64(RoomC)
		for run.Step(tempC, Waiting{HoldbackC: 10}, time.Second) != Ended {
			tempC = min(run.SetpointC, tempC+mostCPerH/3600)
		}
		if math.Abs(tempC-wantC) > 1 {
			t.Errorf("a kiln that manages %g °C/h ends at %.1f, want %g", mostCPerH, tempC, wantC)
		}
	}
	for _, p := range BuiltIn() {
		if err := p.Validate(); err != nil {
			t.Error(p.Name, err)
		}
	}
}

func TestARehearsalFollowsNewtonsLawOfCooling(t *testing.T) {
	// This kiln tends to 1020 °C with a time constant of two hours.
	k, wait := Kiln{RiseCPerH: 500, LossPerH: 0.5}, Waiting{HoldbackC: 1, ArrivalC: 1}
	r := k.Rehearse(&Profile{StartC: RoomC, Segments: []Segment{{TargetC: 120, RateCPerH: 100}, {TargetC: 920, Full: true}}}, wait)
	took, fullH := r.Curve[len(r.Curve)-1].At.Hours(), 2*math.Log(900/101.0)
	if math.Abs(took-1-fullH) > 0.01 || math.Abs(r.FullPower.Hours()-0.25-fullH) > 0.01 || r.Slow != nil || r.Stuck != 0 {
		t.Errorf("%.3f h, %+v", took, r.FullPower)
	}
	r = k.Rehearse(&Profile{StartC: RoomC, Segments: []Segment{{TargetC: 120, RateCPerH: 100}, {TargetC: 1100, RateCPerH: 200}}}, Waiting{HoldbackC: 10})
	if r.Stuck != 2 || !slices.Equal(r.Slow, []int{2}) {
		t.Errorf("stuck in %d, slow in %v", r.Stuck, r.Slow)
	}
}
