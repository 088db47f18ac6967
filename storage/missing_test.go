package storage

import (
	"os"
	"path/filepath"
	"testing"
)

func TestAMissingStateStaysLostUntilOneIsSaved(t *testing.T) {
	dir, want := filled(t)
	check(t, os.Remove(filepath.Join(dir, stateFile)))
	for start := range 3 {
		if got := use(t, dir, nil); !got.Lost || got.Settings != want.Settings {
			t.Errorf("start %d: lost %t", start, got.Lost)
		}
	}
	use(t, dir, func(sh *Shelf) error { return sh.SaveState(want.State) })
	if use(t, dir, nil).Lost {
		t.Error("it is still lost")
	}
}

func TestAFirstStartThatWasCutShortLosesNothing(t *testing.T) {
	for _, notYetMade := range [][]string{{stateFile}, {stateFile, copyFile}} {
		dir := t.TempDir()
		use(t, dir, nil)
		for _, name := range notYetMade {
			check(t, os.Remove(filepath.Join(dir, name)))
		}
		if got := use(t, dir, nil); got.Lost || !got.Fresh {
			t.Errorf("without %v: lost %t, fresh %t", notYetMade, got.Lost, got.Fresh)
		}
	}
}
