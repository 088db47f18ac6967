package timer

import (
	"testing"
	"time"

	"quarterdin/controller/param"
)

func TestWhenEachKindOfTimerCounts(t *testing.T) {
	above := []float64{-20, -11, -10, 0, 11, -11, 0, 0, 0}
	for kind, want := range map[param.AlarmKind]string{
		param.TimerEnd: "rrrrEEEEE", param.TimerStart: "hhrrrrEEE", param.TimerSoak: "hhrrhhrrE",
	} {
		timer, got := Start(5*time.Minute), ""
		for _, a := range above {
			timer.Step(Conditions{Kind: kind, Band: 10, Above: a}, time.Minute)
			got += ".rhE"[timer.State : timer.State+1]
		}
		if got != want {
			t.Errorf("kind %d: %s, want %s", kind, got, want)
		}
	}
}
