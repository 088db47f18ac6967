package appliance

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"quarterdin/appliance/internal/config"
	"quarterdin/appliance/internal/task"
	"quarterdin/controller"
	"quarterdin/hal"
	"quarterdin/storage"
)

const (
	// listenTime outlasts the ride-through, so that a fault has its name.
	listenTime = 1500 * time.Millisecond
	pulseTime  = 2 * time.Second
)

// DoctorOptions is the doctor command's flags.
type DoctorOptions struct {
	// Pulse names outputs to switch on briefly: heat, or kiln.heat.
	Pulse []string
	// Watch repeats the readings until ctx ends.
	Watch bool
}

// doctor runs engines that are off, for their readings alone.
type doctor struct {
	*wiring
	out      io.Writer
	clock    task.Clock
	engines  []*controller.Engine
	problems int
}

// Doctor checks a configuration against the hardware, and says what is wrong.
func Doctor(ctx context.Context, configPath string, opts DoctorOptions, out io.Writer) error {
	return onMachine(configPath, true, func(cfg *config.Config, host hal.Host) error { return examine(ctx, cfg, host, opts, out) })
}

func examine(ctx context.Context, cfg *config.Config, host hal.Host, opts DoctorOptions, out io.Writer) (err error) {
	d := &doctor{out: out, clock: task.RealClock()}
	pulses, err := parsePulses(cfg, opts.Pulse)
	if err != nil {
		return err
	}
	_, pageErr := cfg.PageCertificate()
	if _, err := cfg.BrokerTLS(); err != nil || pageErr != nil {
		d.bad("%v", errors.Join(pageErr, err))
	} else {
		d.good("the configuration file has no mistakes")
	}
	if storage.CheckFree(cfg.StateDir) != nil {
		return errors.New("quarterdin is running, so no device was probed or pulsed; stop it first")
	}
	// Holding the store keeps the service from starting meanwhile.
	var store *storage.Store
	if storage.Exists(cfg.StateDir) || pulses != nil {
		if store, err = storage.Open(cfg.StateDir, storage.Options{}); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, store.Close()) }()
	}
	if err := d.loadSettings(cfg, store); err != nil {
		return err
	}
	d.wiring = tryWiring(cfg, host)
	group := task.NewGroup(ctx)
	group.Run(d.clock, slices.Concat(d.sensing, d.driving)...)
	defer func() { err = errors.Join(err, d.close(), group.Stop(stopPatience)) }()

	for _, err := range d.errs {
		d.bad("%v", err)
	}
	d.checkPorts()
	d.checkDisplay()
	d.scan(ctx, listenTime, nil)
	d.report()
	if pulses != nil {
		d.say("pulse", "%s, for %v", strings.Join(opts.Pulse, " and "), pulseTime)
		d.scan(ctx, pulseTime, pulses)
	}
	for opts.Watch && d.scan(ctx, time.Second, nil) {
		d.say("", "")
		d.problems = 0
		d.report()
	}
	if d.problems > 0 {
		return fmt.Errorf("%d of the checks failed", d.problems)
	}
	return nil
}

func (d *doctor) say(verdict, format string, args ...any) {
	_, _ = fmt.Fprintf(d.out, "%-6s%s\n", verdict, fmt.Sprintf(format, args...)) // the exit status tells in any case
}

func (d *doctor) good(format string, args ...any) { d.say("ok", format, args...) }

func (d *doctor) bad(format string, args ...any) {
	d.problems++
	d.say("FAIL", format, args...)
}

// parsePulses returns each instrument's outputs with the named ones on, and an analog one at half scale.
func parsePulses(cfg *config.Config, names []string) ([]controller.Outputs, error) {
	if len(names) == 0 {
		return nil, nil
	}
	pulses, switches := make([]controller.Outputs, len(cfg.Instruments)), map[string]func(){}
	var known []string
	for i, in := range cfg.Instruments {
		add := func(name string, on func()) {
			known, switches[in.Name+"."+name] = append(known, in.Name+"."+name), on
			if len(cfg.Instruments) == 1 {
				switches[name] = on
			}
		}
		for contact, o := range in.Outputs.ByContact() {
			if o != nil {
				add(config.ContactNames[contact], func() { pulses[i].OnFor[contact] = 2 * controller.ScanPeriod })
			}
		}
		for n, a := range in.Outputs.Analogs() {
			if a != nil {
				add(fmt.Sprint("analog", n+1), func() { pulses[i].Analog[n] = 0.5 })
			}
		}
	}
	for _, name := range names {
		if switches[name] == nil {
			return nil, fmt.Errorf("there is no output %q to pulse; the file has %s", name, strings.Join(known, ", "))
		}
		switches[name]()
	}
	return pulses, nil
}

func (d *doctor) loadSettings(cfg *config.Config, store *storage.Store) (err error) {
	for _, in := range cfg.Instruments {
		saved := storage.Saved{Settings: in.Factory}
		if store != nil {
			if _, saved, err = store.Shelf(in.Name, in.Model.Name, in.Model.Table, in.Factory); err != nil {
				return err
			}
		}
		engine, err := controller.New(controller.Setup{Table: in.Model.Table, Settings: saved.Settings, Zones: in.Zones})
		if err != nil {
			return err
		}
		d.engines = append(d.engines, engine)
	}
	return nil
}

// scan reads the inputs for a span. Only pulses ever reach the outputs. It reports whether ctx lasted.
func (d *doctor) scan(ctx context.Context, span time.Duration, pulses []controller.Outputs) bool {
	drive := func(outputs []controller.Outputs) {
		for i := range outputs {
			d.instruments[i].Drive(&outputs[i], d.clock())
		}
		d.wake()
	}
	defer drive(make([]controller.Outputs, len(pulses)))
	for beat := range span / controller.ScanPeriod {
		if drive(pulses); pulses != nil && d.heartbeat != nil { // or the watchdog relay would keep the contactor out
			d.heartbeat.Hold(d.clock(), beat%2*2*controller.ScanPeriod)
		}
		select {
		case <-ctx.Done():
			return false
		case <-time.After(controller.ScanPeriod):
		}
		for i, e := range d.engines {
			e.Step(d.instruments[i].Read(d.clock()), controller.ScanPeriod)
		}
	}
	return true
}
