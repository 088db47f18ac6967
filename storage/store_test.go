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
	if _, err := Open(dir, Options{}); !errors.Is(err, errInUse) || !errors.Is(CheckFree(dir), errInUse) {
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

func TestDamagedSettingsComeBackFromTheirCopyOrAreMarkedLost(t *testing.T) {
	page := os.Getpagesize()
	replace := func(old, with string) func([]byte) []byte {
		return func(b []byte) []byte { return bytes.ReplaceAll(b, []byte(old), []byte(with)) }
	}
	for name, damage := range map[string]func([]byte) []byte{
		"emptied":       func([]byte) []byte { return nil },
		"truncated":     func(b []byte) []byte { return b[:2*page] },
		"zeroed":        func(b []byte) []byte { clear(b[2*page:]); return b },
		"rubbish":       func([]byte) []byte { return []byte("not a database") },
		"changed value": replace(`"1320"`, `"1920"`),
		"changed key":   replace("main/settings", "main/settingz"),
	} {
		for _, files := range [][]string{{settingsFile}, {settingsFile, copyFile}} {
			dir, _ := filled(t)
			want, lost := use(t, dir, nil), len(files) == 2
			for _, file := range files {
				editBytes(t, filepath.Join(dir, file), damage)
			}
			damaged, _ := os.ReadFile(filepath.Join(dir, settingsFile))
			for range 2 { // it stays so until settings are saved
				if got := use(t, dir, nil); got.Lost != lost || !lost && !reflect.DeepEqual(got, want) {
					t.Errorf("%s, %v: lost %t", name, files, got.Lost)
				}
			}
			store, err := Open(dir, Options{Scratch: true})
			check(t, err)
			notice := store.TakeNotice()
			check(t, store.Close())
			if kept, err := os.ReadFile(filepath.Join(dir, settingsFile+".damaged")); err != nil || !bytes.Equal(kept, damaged) || !strings.Contains(notice, "is damaged") {
				t.Errorf("%s: %v, and the notice %q", name, err, notice)
			}
		}
	}
}

func TestNoChangedByteCostsAnAcknowledgedWrite(t *testing.T) {
	source, _ := filled(t)
	use(t, source, func(s *Shelf) error {
		return s.SaveProfile(7, &profile.Profile{Segments: []profile.Segment{{TargetC: 77}}})
	})
	want := use(t, source, nil)
	info, err := os.Stat(filepath.Join(source, settingsFile))
	check(t, err)
	// The start of each page is its header, or bbolt's own record of the last two writes.
	for start := 0; start < min(int(info.Size()), 16*os.Getpagesize()); start += os.Getpagesize() {
		for _, offset := range []int{0, 8, 10, 13, 16, 20, 25, 33, 49, 65, 900} {
			dir := t.TempDir()
			check(t, os.CopyFS(dir, os.DirFS(source)))
			editBytes(t, filepath.Join(dir, settingsFile), func(b []byte) []byte { b[start+offset] ^= 0x11; return b })
			if got := use(t, dir, func(s *Shelf) error { return s.SaveSettings(&want.Settings) }); !reflect.DeepEqual(got, want) {
				t.Errorf("byte %d", start+offset)
			}
		}
	}
}

func TestANewerFileIsRefusedUntouchedAndAMissingOneRecovered(t *testing.T) {
	dir, _ := filled(t)
	path, want := filepath.Join(dir, settingsFile), use(t, dir, nil)
	editRecords(t, path, func(b *bolt.Bucket) error { return b.Put([]byte(formatKey), seal(formatKey, []byte("99"))) })
	before, _ := os.ReadFile(path)
	_, err := Open(dir, Options{})
	if after, _ := os.ReadFile(path); !errors.Is(err, errNewer) || !bytes.Equal(before, after) {
		t.Errorf("got %v", err)
	}
	check(t, os.Remove(path))
	if got := use(t, dir, nil); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}
