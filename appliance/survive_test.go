package appliance

import (
	"compress/gzip"
	"io"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"quarterdin/appliance/internal/journal"
	"quarterdin/appliance/internal/task"
	"quarterdin/controller"
	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/record"
	"quarterdin/storage/history"
	"quarterdin/ui/web"
)

func TestSystemdHearsOfReadinessAndNothingOnceTheScanStalls(t *testing.T) {
	name := "@" + t.TempDir()
	socket, err := net.ListenUnixgram("unixgram", &net.UnixAddr{Name: name})
	check(t, err)
	defer func() { check(t, socket.Close()) }()
	t.Setenv("NOTIFY_SOCKET", name)
	t.Setenv("WATCHDOG_USEC", "2000000")
	k := newKiln(t)
	watchdog := k.app.watchdog()
	heardIn := func(span time.Duration, tasks ...*task.Task) (heard string) {
		k.stepper.Take(append(tasks, watchdog)...)
		k.run(span)
		check(t, socket.SetReadDeadline(time.Now().Add(100*time.Millisecond)))
		for buf := make([]byte, 64); ; {
			n, err := socket.Read(buf)
			if heard += string(buf[:n]) + " "; err != nil {
				return strings.TrimSpace(heard)
			}
		}
	}
	if got := heardIn(time.Second, k.app.controlTasks()...); got != "READY=1 WATCHDOG=1 WATCHDOG=1" {
		t.Errorf("heard %q", got)
	}
	if got := heardIn(time.Minute); got != "" {
		t.Errorf("in a stall, heard %q", got)
	}
}

func TestSafeOffClearsWhatADeadProcessLeftOn(t *testing.T) {
	k := newGenerator(t)
	k.set(param.To(param.Mode, param.ModeManual), param.To(param.Output, 100), param.To(param.RelayFailSafe.Of(1), param.On))
	k.run(31 * time.Second)
	k.stepper.Take()
	outputs := &k.cfg.Instruments[0].Outputs
	live := func() (count int) {
		for _, o := range outputs.ByContact() {
			if o != nil && k.coil(o).On() {
				count++
			}
		}
		if share, _ := k.dacs[0][0].State(); share > 0 {
			count++
		}
		return count
	}
	before := live()
	broken := *k.cfg
	broken.StateDir = os.DevNull
	if check(t, safeOff(&broken, k.board)); before != 4 || live() != 0 { // the gas, the contactor, a relay on the expander and the DAC
		t.Errorf("%d outputs were on, and %d still are", before, live())
	}
}

func TestWithAllStorageDamagedEveryModelStaysOffAndSaysWhy(t *testing.T) {
	for _, m := range models {
		b := newModel(t, m.Name)
		b.set(param.To(param.HostAddress, 5))
		check(t, b.powerOff())
		files, err := filepath.Glob(filepath.Join(b.cfg.StateDir, "*"))
		check(t, err)
		for _, file := range files {
			check(t, os.Truncate(file, 0))
		}
		b.switchOn()
		b.powerCut(time.Second)
		b.wantShown("Memory damaged")
		if b.heatIn(time.Minute) != 0 || b.snapshot().Fault != guard.Checksum {
			t.Errorf("%s: %v", m.Name, b.snapshot().Fault)
		}
		b.press("enter")
		b.want(param.Fault, 0, 0)
	}
}

func TestASilentMasterLeadsToTheChosenFallback(t *testing.T) {
	k := newKiln(t)
	k.set(param.To(param.HostTimeout, 30), param.To(param.HostFallback, param.FallBackLocal), param.To(param.Remote, param.RemoteHost),
		param.To(param.RemoteSetpoint, 90), param.To(param.AlarmType.Of(1), param.AnyFault), auto)
	poll := func() { k.app.instruments[0].Replies.Add(1); k.run(29 * time.Second) }
	poll()
	poll()
	k.want(param.WorkingSetpoint, 90, 0)
	k.run(2 * time.Second)
	k.want(param.WorkingSetpoint, 20, 0)
	k.want(param.AlarmActive.Of(1), param.On, 0)
	poll()
	k.want(param.WorkingSetpoint, 90, 0)
	k.set(param.To(param.HostFallback, param.FallBackHold), start)
	k.run(time.Minute)
	k.wantActivity(param.Paused)
	k.set(param.To(param.HostFallback, param.FallBackOff))
	if k.heatIn(time.Minute) != 0 || k.snapshot().Fault != guard.HostSilent || k.snapshot().Outcome != controller.Failed {
		t.Errorf("%+v", k.snapshot().Stage)
	}
}

func TestTheHistoryStaysInOrderWhicheverWayTheWallClockJumps(t *testing.T) {
	k, dir, wall := newKiln(t), t.TempDir(), time.Date(2030, 6, 1, 0, 0, 0, 0, time.UTC)
	k.set(start)
	for _, jumps := range [][]time.Duration{{0, -time.Hour}, {-10000 * time.Hour, 20000 * time.Hour}} {
		db, err := history.Open(dir, 1<<24, true)
		check(t, err)
		source := journal.Source{Instrument: k.app.instruments[0], Cycles: func() map[string]int64 { return nil }}
		j := journal.New(db, nil, []journal.Source{source}, k.clock, func() time.Time { return wall }, slog.New(slog.DiscardHandler))
		k.stepper.Take(append(k.app.controlTasks(), j.Sampler, k.app.keepers()[0])...)
		for _, jump := range jumps {
			wall = wall.Add(jump)
			k.run(10 * time.Minute)
			j.Note(record.Event{Text: "mark"})
		}
		_, err = j.Read()
		check(t, err)
		events, err := db.Events(record.Query{Limit: 100})
		for i := 1; i < len(events); i++ {
			if events[i].At.After(events[i-1].At) || err != nil {
				t.Errorf("%v came before %v: %v", events[i], events[i-1], err)
			}
		}
		if jumps[1] > 0 && events[0].At.Before(wall) {
			t.Errorf("it is %v, but the history says %v", wall, events[0].At)
		}
		check(t, j.Close(false))
	}
	k.want(param.FiringTime, 2400, 0.2)
}

func TestEveryStarterConfigurationRunsOnTheSimulator(t *testing.T) {
	for _, m := range models {
		text, err := StarterConfig(m.Name, "pi5")
		check(t, err)
		cfg := parseConfig(t, text)
		cfg.Serials = nil
		if _, known := newBench(t, cfg, studio).snapshot().Value(param.PV); !known {
			t.Errorf("%s has no reading", m.Name)
		}
	}
}

func TestABackupOfEveryModelRestoresWholeOrNotAtAll(t *testing.T) {
	for _, m := range models {
		from, into := newModel(t, m.Name), newModel(t, m.Name)
		from.set(param.To(param.HostAddress, 9), param.To(param.CalibrationGain.Of(param.A), 1.01))
		check(t, from.app.instruments[0].SetProfile(1, ramp))
		check(t, into.app.instruments[0].SetProfile(2, ramp))
		backup, err := served{from.app}.Backup()
		check(t, err)
		into.set(param.To(param.Stop, param.On))
		for old, bad := range map[string]string{
			`"quarterdin_backup": 1`: `"quarterdin_backup": 2`, `"1.01"`: `"7"`, `"ramp_s": 7200`: `"ramp_s": -1`, `"main"`: `"other"`, "]\n}": "",
			`"host.address"`: `"host.adress"`,
		} {
			if err := (served{into.app}).Restore("b.json", []byte(strings.Replace(string(backup), old, bad, 1))); err == nil || into.value(param.HostAddress) == 9 {
				t.Errorf("%s took %s: %v", m.Name, bad, err)
			}
		}
		check(t, served{into.app}.Restore("b.json", backup))
		into.powerCut(0)
		if again, _ := (served{into.app}).Backup(); string(again) != string(backup) {
			t.Errorf("%s came back changed", m.Name)
		}
	}
}

// The files in testdata/format1 were written by the first version of each format. They are never to be made anew.
func TestWhatFormat1StoredStillOpens(t *testing.T) {
	cfg := parseConfig(t, builtInWiring)
	for _, name := range []string{"settings.db", "state.db", "history.db"} {
		packed, err := os.Open(filepath.Join("testdata/format1", name+".gz"))
		check(t, err)
		r, err := gzip.NewReader(packed)
		check(t, err)
		contents, err := io.ReadAll(r)
		check(t, err)
		check(t, packed.Close())
		check(t, os.WriteFile(filepath.Join(cfg.StateDir, name), contents, 0o600))
	}
	stored, restored := newBench(t, cfg, studio), newKiln(t)
	backup, err := os.ReadFile("testdata/format1/backup.json")
	check(t, err)
	check(t, served{restored.app}.Restore("backup.json", backup))
	for _, k := range []*bench{stored, restored} {
		k.want(param.HeatBand, 27.5, 0)
		k.want(param.DisplayScale, float64(param.Fahrenheit), 0)
		k.want(param.CalibrationZero.Of(param.A), 0.012, 0)
		if p := k.view().Profiles; !reflect.DeepEqual(p[1], demoProfile) || p[2].Name != "Cone 6 medium" || p[2].Segments[3].Cone != "6" {
			t.Errorf("the profiles are %+v", p)
		}
	}
	c := &client{bench: stored, Handler: web.Handler(webOptions(stored.app.served, web.Access{}))}
	if run := answer[record.Run](c, "GET", "/runs/1", ""); run.Outcome != "stopped" || run.Notes != "Kept" || len(run.Plan) < 5 {
		t.Errorf("the first run is %+v", run)
	}
	if firing := stored.snapshot(); firing.Profile == nil || firing.Profile.Name != "Cone 6 medium" || !firing.Held {
		t.Errorf("the firing is %+v", firing.Stage)
	}
}

func TestAFiringIsNotBlamedForAPowerCutBeforeIt(t *testing.T) {
	k := newKiln(t)
	k.set(auto)
	k.powerCut(time.Second)
	k.want(param.PowerFailed, param.On, 0)
	k.set(start)
	k.want(param.PowerFailed, param.Off, 0)
}
