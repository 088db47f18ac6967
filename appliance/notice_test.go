package appliance

import (
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	peer "github.com/simonvetter/modbus"

	"quarterdin/appliance/internal/task"
	"quarterdin/controller/param"
	"quarterdin/controller/record"
	"quarterdin/hal/sim"
)

// noticesAfterCut cuts the power, does something meanwhile, and gathers what a webhook would then be told.
func (b *bench) noticesAfterCut(meanwhile func()) *strings.Builder {
	var told strings.Builder
	b.unrecorded = false
	check(b.t, b.powerOff())
	meanwhile()
	check(b.t, b.powerOn())
	b.app.journal.Subscribe(func(e record.Event) {
		if e.Notable {
			told.WriteString(e.Text + "\n")
		}
	})
	b.run(5 * time.Second)
	return &told
}

func TestWhatGoesWrongAcrossAStartIsNotified(t *testing.T) {
	k := newKiln(t)
	k.set(auto)
	wantAll(t, k.noticesAfterCut(func() {}).String(), "Control was interrupted")

	k.set(start)
	k.run(2 * time.Hour)
	wantAll(t, k.noticesAfterCut(func() { k.run(6 * time.Hour) }).String(), "The firing was not resumed")

	damage := func() { check(t, os.WriteFile(filepath.Join(k.cfg.StateDir, "state.db"), []byte("rubbish"), 0o600)) }
	wantAll(t, k.noticesAfterCut(damage).String(), "is damaged", "Memory damaged")
}

func TestABreakThatLatchesNothingIsNotifiedOnceItLasts(t *testing.T) {
	k := newModel(t, "pr69")
	told := k.noticesAfterCut(func() {})
	for _, c := range []struct {
		lasts time.Duration
		want  int
	}{{30 * time.Second, 0}, {time.Hour, 1}} {
		k.Inject(sim.Open)
		k.run(c.lasts)
		k.Clear(sim.Open)
		if k.run(time.Minute); strings.Count(told.String(), "Sensor open") != c.want {
			t.Errorf("after a break of %v: %q", c.lasts, told)
		}
	}
}

func TestControlStartsWithoutItsPortsAndKeys(t *testing.T) {
	taken, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	check(t, err)
	address := taken.Addr().String()
	tables := "[http]\nlisten = '127.0.0.1:0'\ntls_certificate = 'none.pem'\ntls_key = 'none.pem'\n[modbus_tcp]\nlisten = '" + address + "'\n" +
		"[mqtt]\nbroker = 'mqtts://" + address + "'\ntls_authority = 'none.pem'\n[lcd]"
	r := newRig(testConfig(t, builtInWiring, "[lcd]", tables), studio, task.RealClock(), 1)
	ctx, a := r.runInRealTime(t, time.Minute)
	await(ctx, a.scanning)
	check(t, a.instruments[0].Set(start))

	check(t, taken.Close())
	master, err := peer.NewClient(&peer.ClientConfiguration{URL: "tcp://" + address, Timeout: 30 * time.Second})
	check(t, err)
	// Masters that never close their connections must not keep this one out.
	for idle := 0; idle < 20 && ctx.Err() == nil; time.Sleep(10 * time.Millisecond) {
		if conn, err := new(net.Dialer).DialContext(ctx, "tcp", address); err == nil {
			t.Cleanup(func() { _ = conn.Close() })
			idle++
		}
	}
	check(t, master.Open())
	if firing, err := master.ReadRegister(6, peer.HOLDING_REGISTER); firing != param.On || err != nil {
		t.Errorf("firing reads %d: %v", firing, err)
	}
	check(t, master.Close())
}
