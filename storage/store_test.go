package storage

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	bolt "go.etcd.io/bbolt"

	"quarterdin/controller"
	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/probe"
	"quarterdin/controller/profile"
)

var table = param.Standard()

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// use opens dir, hands the instrument "main" to work, and returns what it held before.
func use(t *testing.T, dir string, work func(*Shelf) error) Saved {
	t.Helper()
	store, err := Open(dir, Options{Scratch: true})
	check(t, err)
	shelf, saved, err := store.Shelf("main", "kiln", table, table.Defaults())
	check(t, err)
	if work != nil {
		check(t, work(shelf))
	}
	check(t, store.Close())
	return saved
}

func filled(t *testing.T) (dir string, want Saved) {
	t.Helper()
	bisque := &profile.Profile{Name: "Schrüh <1>", StartC: 18.5, Segments: []profile.Segment{
		{TargetC: 1222.2222222222222, Ramp: 90*time.Minute + 100*time.Millisecond, Soak: time.Second},
		{TargetC: 900, RateCPerH: 83.3, Events: 5}, {TargetC: 500, Full: true, Endless: true}, {TargetC: 500, Stays: true},
	}, Delay: time.Hour, Cycles: profile.Forever, Holdback: new(0.0), AlarmLimits: map[int]float64{2: 1250}, Draft: []float64{1, 2}}
	want = Saved{Settings: table.Defaults(), Profiles: map[int]*profile.Profile{7: bisque}, State: controller.State{
		Stage: controller.Stage{Mode: param.ModeAuto, Profile: bisque, Held: true, PowerFailed: true, ProbeRepeats: true,
			Probe: probe.Results{
				KOhms: [probe.Kept]float64{2.5, 1}, Recovery: time.Second, BurnMV: 2, BurnC: 3, BurnRecovery: time.Minute,
				VerifiedPct: 4, Failed: true, BurnMeasured: true,
			},
		},
		Timer: controller.Timer{State: param.TimerRunning, Left: time.Hour, Reached: true}, NextProbeTest: time.Hour,
		Position: profile.Position{
			Segment: 1, CyclesLeft: 2, SetpointC: 3, TargetC: 4, RampLeft: 5 * time.Second, SoakLeft: 6 * time.Second,
			Arriving: true, Endless: true, Falling: true, RateCPerH: 7, Released: true,
		},
		DelayLeft: time.Minute, Late: time.Hour, AimC: 805, FiringTime: 2 * time.Hour, PeakC: 800, LastC: 790, LoadPct: 41.5,
	}}
	want.Settings[param.Setpoint], want.Settings[param.HostParity] = (1234.5-32)/1.8, float64(param.ParityOdd)
	want.Settings[param.CalibrationGain.Of(param.B)] = 1.0123456789
	dir = t.TempDir()
	use(t, dir, func(sh *Shelf) error {
		return errors.Join(sh.SaveSettings(&want.Settings), sh.SaveProfile(7, bisque), sh.SaveState(want.State),
			sh.SaveProfile(8, bisque), sh.SaveProfile(8, nil))
	})
	return dir, want
}

func TestEverythingSavedComesBackExactly(t *testing.T) {
	dir, want := filled(t)
	if got := use(t, dir, nil); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
	for _, fault := range guard.Faults() {
		ended := controller.State{Stage: controller.Stage{Outcome: controller.Failed, Fault: fault, FaultC: 1180}}
		use(t, dir, func(sh *Shelf) error { return sh.SaveState(ended) })
		if got := use(t, dir, nil).State; got != ended {
			t.Errorf("got %+v, want %+v", got, ended)
		}
	}
}

func TestInstrumentsKeepTheirOwnSettings(t *testing.T) {
	dir, _ := filled(t)
	store, err := Open(dir, Options{})
	check(t, err)
	defer func() { check(t, store.Close()) }()
	if _, saved, err := store.Shelf("mai", "kiln", table, table.Defaults()); err != nil || saved.Settings != table.Defaults() {
		t.Errorf("another instrument got %+v, %v", saved, err)
	}
	if _, _, err := store.Shelf("main", "other", table, table.Defaults()); err == nil || !strings.Contains(err.Error(), "a kiln's") {
		t.Errorf("another model got %v", err)
	}
	if _, err := Open(dir, Options{}); !errors.Is(err, ErrInUse) || !errors.Is(CheckFree(dir), ErrInUse) {
		t.Errorf("a second opener got %v", err)
	}
}

func editRecords(t *testing.T, path string, edit func(*bolt.Bucket) error) {
	t.Helper()
	db, err := bolt.Open(path, 0o600, nil)
	check(t, err)
	check(t, errors.Join(db.Update(func(tx *bolt.Tx) error { return edit(tx.Bucket(bucket)) }), db.Close()))
}

func editBytes(t *testing.T, path string, edit func([]byte) []byte) {
	t.Helper()
	raw, err := os.ReadFile(path)
	check(t, err)
	check(t, os.WriteFile(path, edit(raw), 0o600))
}

func TestDamagedOrNewerSettingsAreRefusedAndLeftUntouched(t *testing.T) {
	replace := func(old, with string) func([]byte) []byte {
		return func(b []byte) []byte { return bytes.ReplaceAll(b, []byte(old), []byte(with)) }
	}
	for name, c := range map[string]struct {
		bytes   func([]byte) []byte
		records func(*bolt.Bucket) error
		want    error
	}{
		"emptied":       {bytes: func([]byte) []byte { return nil }, want: ErrDamaged},
		"truncated":     {bytes: func(b []byte) []byte { return b[:2*os.Getpagesize()] }, want: ErrDamaged},
		"zeroed":        {bytes: func(b []byte) []byte { clear(b[2*os.Getpagesize():]); return b }, want: ErrDamaged},
		"rubbish":       {bytes: func([]byte) []byte { return []byte("not a database") }, want: ErrDamaged},
		"changed value": {bytes: replace(`"1320"`, `"1920"`), want: ErrDamaged},
		"changed key":   {bytes: replace("main/settings", "main/settingz"), want: ErrDamaged},
		"lost record":   {records: func(b *bolt.Bucket) error { return b.Delete([]byte("main/settings")) }, want: ErrDamaged},
		"newer": {
			records: func(b *bolt.Bucket) error { return b.Put([]byte(formatKey), seal(formatKey, []byte("99"))) },
			want:    ErrNewer,
		},
	} {
		dir, _ := filled(t)
		path := filepath.Join(dir, settingsFile)
		if c.bytes != nil {
			editBytes(t, path, c.bytes)
		} else {
			editRecords(t, path, c.records)
		}
		before, _ := os.ReadFile(path)
		_, err := Open(dir, Options{})
		if after, _ := os.ReadFile(path); !errors.Is(err, c.want) || !bytes.Equal(before, after) {
			t.Errorf("%s: got %v; file unchanged: %t", name, err, bytes.Equal(before, after))
		}
	}
}

func TestAFiringNeverResumesOnFactorySettingsBecauseTheirFileWasLost(t *testing.T) {
	dir, _ := filled(t)
	check(t, os.Remove(filepath.Join(dir, settingsFile)))
	if _, err := Open(dir, Options{}); !errors.Is(err, ErrDamaged) {
		t.Errorf("got %v", err)
	}
}
