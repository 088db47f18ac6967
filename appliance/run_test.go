package appliance

import (
	"context"
	"log/slog"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"

	"quarterdin/appliance/internal/task"
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
	"quarterdin/hal"
	"quarterdin/storage"
)

// trapHost is a board whose SPI transfers first call a hook.
type trapHost struct {
	hal.Host
	hook atomic.Pointer[func()]
}

type trapPort struct {
	spi.Conn
	port spi.Port
	host *trapHost
}

func (h *trapHost) SPI(name string) (spi.Port, error) {
	port, err := h.Host.SPI(name)
	return &trapPort{port: port, host: h}, err
}

func (p *trapPort) Connect(f physic.Frequency, mode spi.Mode, bits int) (_ spi.Conn, err error) {
	p.Conn, err = p.port.Connect(f, mode, bits)
	return p, err
}

func (p *trapPort) Tx(w, r []byte) error {
	if hook := p.host.hook.Load(); hook != nil {
		(*hook)()
	}
	return p.Conn.Tx(w, r)
}

// running is an appliance under the goroutines that a Pi uses, heating at 100 %. It needs a synctest bubble.
type running struct {
	*rig
	app    *appliance
	host   *trapHost
	cancel context.CancelFunc
	ended  chan error
}

func startRunning(t *testing.T) *running {
	t.Helper()
	r := &running{rig: newRig(testConfig(t, builtInWiring), studio, task.RealClock(), 1), ended: make(chan error, 1)}
	r.host = &trapHost{Host: r.board}
	var err error
	r.app, err = assemble(r.cfg, setting{
		host: r.host, clock: r.clock, log: slog.New(slog.DiscardHandler), storage: storage.Options{Scratch: true}, date: time.Now,
	})
	check(t, err)
	var ctx context.Context
	ctx, r.cancel = context.WithCancel(t.Context())
	go func() { r.ended <- r.app.run(ctx) }()
	time.Sleep(time.Second)
	check(t, r.app.instruments[0].Set(start))
	check(t, r.app.instruments[0].Set(param.To(param.Mode, param.ModeManual), param.To(param.Output, 100)))
	if time.Sleep(7 * time.Second); !r.heating() {
		t.Fatal("no heat")
	}
	return r
}

func (r *running) heating() bool { return r.coil(r.cfg.Instruments[0].Outputs.Heat).On() }

func (r *running) wantAllOff(t *testing.T) {
	t.Helper()
	if r.heating() || r.coil(r.cfg.Instruments[0].Outputs.Contactor).On() {
		t.Error("an output is still on")
	}
}

func TestASignalTurnsTheOutputsOffAndKeepsTheFiring(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := startRunning(t)
		if _, err := r.boot(r.app.log, storage.Options{}); err == nil || !r.heating() {
			t.Errorf("a second copy got %v, or touched the pins", err)
		}
		r.cancel()
		check(t, <-r.ended)
		r.wantAllOff(t)
		if got := r.lcd.Glass().Lines[0]; !strings.HasPrefix(got, "Not running") {
			t.Errorf("the LCD is left showing %q", got)
		}
		check(t, withShelf(r.cfg, &r.cfg.Instruments[0], func(_ *storage.Shelf, saved storage.Saved) error {
			if saved.State.Profile == nil || saved.State.FiringTime < 6900*time.Millisecond {
				t.Errorf("saved %+v", saved.State)
			}
			return nil
		}))
	})
}

func TestAPanicTurnsTheOutputsOff(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := startRunning(t)
		r.host.hook.Store(new(func() { panic("a bug in a driver") }))
		if err := <-r.ended; err == nil || !strings.Contains(err.Error(), "a bug in a driver") {
			t.Errorf("ended with %v", err)
		}
		r.wantAllOff(t)
	})
}

func TestAHungBusDelaysNeitherTheScanNorTheStop(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := startRunning(t)
		release := make(chan struct{})
		r.host.hook.Store(new(func() { <-release }))
		time.Sleep(2 * time.Second)
		if snap := r.app.instruments[0].Snapshot(); r.heating() || snap.SensorFault() != sensor.Silent || !r.app.scanning() {
			t.Errorf("heating %t, sensor %v, scanning %t", r.heating(), snap.SensorFault(), r.app.scanning())
		}
		r.cancel()
		synctest.Wait()
		r.wantAllOff(t)
		close(release)
		check(t, <-r.ended)
	})
}
