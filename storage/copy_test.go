package storage

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"quarterdin/controller/param"
)

// failCopy has the copy's next write fail, and no new copy be made until free is called.
func failCopy(t *testing.T, s *Store) (free func()) {
	t.Helper()
	blocked := filepath.Join(s.dir, copyFile+".new")
	check(t, errors.Join(s.copy.close(), os.Mkdir(blocked, 0o700)))
	return func() { check(t, os.Remove(blocked)) }
}

func saveLimit(sh *Shelf, limitC float64) error {
	v := table.Defaults()
	v[param.SetpointHigh] = limitC
	return sh.SaveSettings(&v)
}

func TestACopyThatMissedAWriteIsRebuiltOrNeverUsed(t *testing.T) {
	for name, c := range map[string]struct {
		then   func(sh *Shelf, free func()) error
		limitC float64 // 0 is lost
	}{
		"the disk stays full": {func(*Shelf, func()) error { return nil }, 0},
		"a later write":       {func(sh *Shelf, free func()) error { free(); return saveLimit(sh, 900) }, 900},
		"no later write":      {func(sh *Shelf, free func()) error { free(); return sh.store.MendCopy() }, 1000},
	} {
		dir, _ := filled(t)
		use(t, dir, func(sh *Shelf) error {
			free := failCopy(t, sh.store)
			check(t, saveLimit(sh, 1000))
			return c.then(sh, free)
		})
		check(t, os.Truncate(filepath.Join(dir, settingsFile), 0))
		got := use(t, dir, nil)
		if got.Lost != (c.limitC == 0) || !got.Lost && (got.Settings[param.SetpointHigh] != c.limitC || got.Profiles[7] == nil) {
			t.Errorf("%s: lost %t, limit %g", name, got.Lost, got.Settings[param.SetpointHigh])
		}
	}
}

func TestAStartWithNoRoomForACopyRemovesAStaleOne(t *testing.T) {
	dir, _ := filled(t)
	path := filepath.Join(dir, copyFile)
	stale, err := os.ReadFile(path)
	check(t, err)
	use(t, dir, func(sh *Shelf) error { return saveLimit(sh, 900) })
	check(t, errors.Join(os.WriteFile(path, stale, 0o600), os.Mkdir(path+".new", 0o700)))
	use(t, dir, nil)
	check(t, os.Truncate(filepath.Join(dir, settingsFile), 0))
	if got := use(t, dir, nil); !got.Lost {
		t.Errorf("the limit came back as %g", got.Settings[param.SetpointHigh])
	}
}

func TestAWriteIsNotAcknowledgedBesideAStaleCopyThatStays(t *testing.T) {
	dir, _ := filled(t)
	use(t, dir, func(sh *Shelf) error {
		path := filepath.Join(dir, copyFile)
		check(t, errors.Join(sh.store.copy.close(), os.Remove(path), os.MkdirAll(filepath.Join(path, "stuck"), 0o700)))
		if err := saveLimit(sh, 900); !errors.Is(err, errStaleCopy) {
			t.Errorf("got %v", err)
		}
		return nil
	})
}
