package appliance

import (
	"slices"
	"testing"
	"time"

	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/controller/record"
	"quarterdin/hal/sim"
	"quarterdin/ui/web"
)

func TestARunKeepsItsOutcomeWhenTheNextStartsAtOnce(t *testing.T) {
	c := newClient(t, web.Access{AllowStart: true})
	// The history sees nothing between the end and the next start.
	unseen := func(end func()) {
		c.run(time.Minute)
		recording := c.app.recording
		c.app.recording = nil
		c.stepper.Take(append(c.app.controlTasks(), c.app.keepers()...)...)
		end()
		c.set(start)
		c.app.recording = recording
		c.stepper.Take(append(c.app.controlTasks(), c.app.keepers()...)...)
	}
	c.set(start)
	unseen(func() { c.set(param.To(param.Stop, param.On)) })
	unseen(func() {
		for c.snapshot().Outcome != controller.Completed {
			c.run(10 * time.Minute)
		}
		c.Reset(20)
	})
	unseen(func() {
		c.Inject(sim.Open)
		c.run(2 * time.Minute)
		c.ClearAll()
		c.run(5 * time.Second)
		c.set(param.To(param.Acknowledge, param.On))
	})
	unseen(func() { c.set(param.To(param.Restart, param.On)) })
	c.run(2 * time.Second)
	var outcomes []string
	for _, run := range slices.Backward(answer[[]record.Run](c, "GET", "/runs", "")) {
		outcomes = append(outcomes, run.Outcome)
	}
	if !slices.Equal(outcomes, []string{"stopped", "completed", "fault", "stopped", "running"}) {
		t.Errorf("the runs are %q", outcomes)
	}
}
