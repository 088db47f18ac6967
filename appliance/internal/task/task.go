// Package task runs the appliance's periodic jobs in one of two ways: each in a
// goroutine on the monotonic clock, or all in turn on a simulated one. The jobs
// cannot tell which, so a simulation runs the very code that a Pi does.
package task

import (
	"context"
	"math"
	"sync/atomic"
	"time"
)

// Never is when a job that waits to be woken is next due.
const Never = time.Duration(math.MaxInt64)

// Clock reads the time since some start.
type Clock func() time.Duration

// RealClock starts a monotonic clock, which no change of the date affects.
func RealClock() Clock {
	start := time.Now()
	return func() time.Duration { return time.Since(start) }
}

// Next is the next multiple of a period. Tasks that keep to such times share their wake-ups, which cost more than their work.
func Next(now, period time.Duration) time.Duration { return (now/period + 1) * period }

// Task is one job.
type Task struct {
	name string
	poll func(now time.Duration) (next time.Duration)
	wake chan struct{}

	stepper *Stepper
	woken   atomic.Bool
	due     time.Duration
}

// New returns a task that calls poll at once, and then whenever poll asks.
func New(name string, poll func(now time.Duration) (next time.Duration)) *Task {
	return &Task{name: name, poll: poll, wake: make(chan struct{}, 1)}
}

// Wake has the task polled soon. It never blocks.
func (t *Task) Wake() {
	if t.stepper != nil {
		t.woken.Store(true)
		return
	}
	select {
	case t.wake <- struct{}{}:
	default:
	}
}

// Rush is Wake for a caller that will wait for the result. On a Stepper, where
// nothing else may be running, it polls the task before it returns; so no task
// of that Stepper may call it.
func (t *Task) Rush() {
	t.Wake()
	if t.stepper != nil {
		t.stepper.Advance(0)
	}
}

func (t *Task) run(ctx context.Context, clock Clock) {
	timer := time.NewTimer(0)
	defer timer.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-t.wake:
		case <-timer.C:
		}
		timer.Reset(t.poll(clock()) - clock())
	}
}
