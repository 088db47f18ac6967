package appliance

import (
	"context"
	"fmt"
	"time"

	"quarterdin/hal/sim"
	"quarterdin/ui/web"
)

const (
	// settleTime is a conversion already under way, a fresh one and a scan.
	settleTime    = 600 * time.Millisecond
	settleTimeout = 2 * time.Second
)

// calibrate implements web.Calibrator. A request is taken whole or not at all.
func (d *demo) calibrate(name string, s web.Signals) error {
	if name != d.cfg.Instruments[0].Name {
		return web.ErrNoInstrument
	}
	if v := s.TemperatureC.Value; v != nil && (*v < -273.15 || *v > 3000) {
		return fmt.Errorf("temperature_c must be from -273.15 to 3000, not %g", *v)
	}
	if v := s.ProbeMV.Value; v != nil && (*v < -5000 || *v > 5000) {
		return fmt.Errorf("probe_mv must be from -5000 to 5000, not %g", *v)
	}
	if s.Fault != nil {
		if err := d.setFault(*s.Fault); err != nil {
			return err
		}
	}
	pin(d.sensors[0][0], s.TemperatureC)
	pin(d.sensors[0][1], s.ProbeMV)

	ctx, cancel := context.WithTimeout(context.Background(), settleTimeout)
	defer cancel()
	settled := d.clock() + settleTime
	await(ctx, func() bool { return d.clock() >= settled })
	return nil
}

func (d *demo) setFault(name string) error {
	if name == "" {
		d.kilns[0].ClearAll()
		return nil
	}
	fault, err := sim.ParseFault(name)
	if err == nil {
		d.kilns[0].ClearAll()
		d.kilns[0].Inject(fault)
		select {
		case d.faulted <- struct{}{}:
		default:
		}
	}
	return err
}

func pin(sensor *sim.Sensor, p web.Pinned) {
	switch {
	case p.Value != nil:
		sensor.Pin(*p.Value)
	case p.Given:
		sensor.Unpin()
	}
}
