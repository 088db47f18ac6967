package output

import (
	"math"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestARotaGivesEachHeaterItsShareWithinEveryLimit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const scans = 6000
		demands := rapid.SliceOfN(rapid.Float64Range(0, 1), 2, 4).Draw(t, "demands")
		most := rapid.IntRange(1, len(demands)).Draw(t, "most")
		least := time.Duration(rapid.IntRange(0, 1).Draw(t, "least seconds")) * time.Second
		timing := Timing{Cycle: 4 * time.Second, MinOn: least, MinOff: least}
		var sum float64
		for _, d := range demands {
			sum += d
		}
		var r Rota
		powered, lasted := [4]time.Duration{}, [4]time.Duration{scan, scan, scan, scan}
		var was [4]bool
		for at := range scans {
			var on, cameOn int
			for i, onFor := range r.Step(demands, most, timing, scan) {
				if is := onFor > 0; is != was[i] {
					if lasted[i] < least {
						t.Fatalf("scan %d: heater %d switched after %v", at, i, lasted[i])
					}
					if was[i], lasted[i] = is, 0; is {
						cameOn++
					}
				}
				if powered[i], lasted[i] = powered[i]+min(onFor, scan), lasted[i]+scan; was[i] {
					on++
				}
			}
			if on > most || cameOn > 1 {
				t.Fatalf("scan %d: %d are on, of which %d have just come on", at, on, cameOn)
			}
		}
		for i, want := range demands {
			if got := float64(powered[i]) / float64(scans*scan); sum <= Usable*float64(most) && math.Abs(got-want) > 0.03 {
				t.Fatalf("heater %d had %.3f, want %.3f", i, got, want)
			}
		}
	})
}
