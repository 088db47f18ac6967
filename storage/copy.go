package storage

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"quarterdin/storage/internal/shield"
)

// copyFile gets every write to the settings, just after they do. One that has missed a write is
// removed, so that damage to the settings then shows as a loss, and does not bring back old values.
const copyFile = "settings.copy"

var errStaleCopy = errors.New("is out of date, and cannot be removed")

// MendCopy makes the settings' copy again if a failed write has cost it. It touches the disk only then.
func (s *Store) MendCopy() error {
	s.writing.Lock()
	defer s.writing.Unlock()
	if s.copy != nil {
		return nil
	}
	return s.renewCopy()
}

// renewCopy replaces the copy with a whole one, or failing that with none.
func (s *Store) renewCopy() error {
	path := filepath.Join(s.dir, copyFile)
	_ = s.copy.close() // it is of no more use
	s.copy = nil
	// The removal goes first: it needs no room, and makes some.
	err := os.Remove(path)
	if err == nil {
		err = syncName(path, s.opts)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s %w: %w", path, errStaleCopy, err)
	}
	var all records
	err = shield.Do(func() (err error) {
		all, err = s.settings.readAll()
		return err
	})
	if err != nil {
		return err
	}
	if all.generation() < s.generation {
		return fmt.Errorf("%s %w: it has lost its last writes", settingsFile, errDamaged)
	}
	if err := create(path, all, s.opts); err != nil {
		return err
	}
	s.copy, _, err = openFile(path, s.opts)
	return err
}
