package appliance

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"quarterdin/appliance/internal/calendar"
	"quarterdin/appliance/internal/config"
	"quarterdin/appliance/internal/link"
	"quarterdin/appliance/internal/task"
	"quarterdin/hal"
	"quarterdin/hal/serial"
)

// stopPatience is how long a stop waits for a bus or the disk, with the outputs already off.
const stopPatience = 3 * time.Second

// Run controls real hardware until ctx ends. It never falls back to simulation.
func Run(ctx context.Context, configPath string, log *slog.Logger) error {
	return onMachine(configPath, true, func(cfg *config.Config, host hal.Host) error {
		machine := calendar.Open("")
		a, err := assemble(cfg, setting{
			host: host, clock: task.RealClock(), log: log, commands: true,
			stamp: machine.Now, date: time.Now, synchronised: machine.Synchronised,
		})
		if err != nil {
			return err
		}
		return a.run(ctx, machine.Watcher)
	})
}

// onMachine opens the hardware. If alone, it is refused while another process has it so.
func onMachine(configPath string, alone bool, work func(*config.Config, hal.Host) error) error {
	cfg, err := config.Read(configPath, models)
	if err != nil {
		return err
	}
	machine, err := hal.OpenMachine()
	if err != nil {
		return err
	}
	machine.Alone = alone
	if err = work(cfg, machine); errors.Is(err, task.ErrHung) {
		return err // closing would wait for the transfer
	}
	return errors.Join(err, machine.Close())
}

// run gives every task a goroutine, until ctx ends or one of them fails.
func (a *appliance) run(ctx context.Context, more ...*task.Task) error {
	group := task.NewGroup(ctx)
	a.startShop(group) // first, so that no event is missed
	group.Run(a.clock, append(a.controlTasks(), more...)...)
	a.startServices(group, a.clock)
	if a.cfg.HTTP != nil {
		a.persist(group, "the web server", a.servePage)
	}
	<-group.Done()
	return a.stop(group)
}

// startServices starts all that runs on a real clock, whichever the control tasks are on.
func (a *appliance) startServices(group *task.Group, clock task.Clock) {
	group.Run(clock, append(a.keepers(), a.front.tasks()...)...)
	group.Run(clock, a.journal.Writer, a.watchdog())
	if a.commands {
		a.startSocket(group)
	}
	for i, p := range a.wiring.ports {
		a.startLink(group, a.cfg.Serials[i].Name, p)
	}
	a.wiring.ports = nil
}

func (a *appliance) slave(i int, master string) link.Slave {
	in := a.instruments[i]
	return link.Slave{Instrument: a.journal.For(in, master), Model: a.cfg.Instruments[i].Model, Replies: &in.Replies}
}

func (a *appliance) startLink(group *task.Group, name string, p port) {
	l := &link.Link{Open: p.open, Options: p.options, Sleep: serial.Sleep, Log: a.log.With("port", name)}
	for i := range a.instruments {
		if a.cfg.Instruments[i].Serial == name {
			l.Slaves = append(l.Slaves, a.slave(i, "the host on port "+name))
		}
	}
	group.Go("the serial port "+name, func(ctx context.Context) error {
		// A master should get silence, not a sensor fault, until the first reading.
		await(ctx, a.scanning)
		l.Serve(ctx, p.device)
		return nil
	})
}

// await reports whether a condition came true before ctx ended.
func await(ctx context.Context, condition func() bool) bool {
	for !condition() {
		select {
		case <-ctx.Done():
			return false
		case <-time.After(10 * time.Millisecond):
		}
	}
	return true
}

// stop turns the outputs off before it waits for anything. A firing stays in
// storage, and resumes at the next start as it would after a power cut.
func (a *appliance) stop(group *task.Group) error {
	err := errors.Join(a.wiring.turnOff(), group.Stop(stopPatience))
	if errors.Is(err, task.ErrHung) {
		return err
	}
	a.front.farewell()
	return errors.Join(err, a.close())
}
