package task

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestBothWaysOfRunningPollAtTheSameTimes(t *testing.T) {
	for way, run := range map[string]func(...*Task){
		"stepped": func(tasks ...*Task) {
			var s Stepper
			s.Take(tasks...)
			s.Advance(250 * time.Millisecond)
		},
		"goroutines": func(tasks ...*Task) {
			g := NewGroup(context.Background())
			g.Run(RealClock(), tasks...)
			time.Sleep(250 * time.Millisecond)
			_ = g.Stop(time.Second)
		},
	} {
		synctest.Test(t, func(t *testing.T) {
			var woken []string
			follower := New("follower", func(now time.Duration) time.Duration {
				woken = append(woken, fmt.Sprint(now))
				return Never
			})
			run(follower, New("leader", func(now time.Duration) time.Duration {
				if now > 0 {
					follower.Wake()
				}
				return now + 100*time.Millisecond
			}))
			if !slices.Equal(woken, []string{"0s", "100ms", "200ms"}) {
				t.Errorf("%s: %v", way, woken)
			}
		})
	}
}

func TestAPanicEndsTheGroupAndAHungGoroutineDoesNotHoldItUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := NewGroup(context.Background())
		release := make(chan struct{})
		defer close(release)
		g.Go("bus", func(context.Context) error { <-release; return nil })
		g.Go("scan", func(context.Context) error { panic("slip") })
		<-g.Done()
		if err := g.Stop(time.Second); !errors.Is(err, ErrHung) || !strings.Contains(err.Error(), "scan failed: slip") {
			t.Errorf("got %v", err)
		}
	})
}
