package appliance

import (
	"log/slog"
	"time"

	"quarterdin/appliance/internal/config"
	"quarterdin/appliance/internal/task"
	"quarterdin/controller"
	"quarterdin/hal/sim"
	"quarterdin/storage"
)

// stepped is an appliance on a rig, run by its caller's goroutine in simulated time.
type stepped struct {
	*rig
	stepper task.Stepper
	app     *appliance // nil while the power is off
}

func newStepped(cfg *config.Config, plant sim.Plant, seed uint64) *stepped {
	s := &stepped{}
	s.rig = newRig(cfg, plant, s.stepper.Now, seed)
	s.unrecorded = true
	return s
}

func (s *stepped) powerOn() (err error) {
	if s.app, err = s.boot(slog.New(slog.DiscardHandler), storage.Options{Scratch: true}); err == nil {
		s.stepper.Take(append(s.app.controlTasks(), s.app.keepers()...)...)
	}
	return err
}

func (s *stepped) powerOff() error {
	app := s.app
	if app == nil {
		return nil
	}
	s.stepper.Take()
	s.app = nil
	return s.cutPower(app)
}

// settle runs until the sensors have been heard from.
func (s *stepped) settle() {
	for !s.app.scanning() {
		s.run(controller.ScanPeriod)
	}
}

func (s *stepped) run(span time.Duration) { s.stepper.Advance(span) }
