package storage

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

const (
	// generationKey counts the writes, so that the copy shows when bbolt has fallen back to an older state.
	generationKey = "#generation"
	// noticeKey says what was recovered, until somebody has been told.
	noticeKey = "#notice"
	// lostKey marks a file that began again in place of a damaged one.
	lostKey = "#lost"
)

func (r records) generation() int {
	n, _ := strconv.Atoi(string(r[generationKey])) // a file without one is at 0
	return n
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// setAside keeps a damaged file, under a name that is not taken. It links, so that the file is never simply missing.
func setAside(path string) (kept string, err error) {
	if !exists(path) {
		return "", nil
	}
	kept = path + ".damaged"
	for n := 2; exists(kept); n++ {
		kept = fmt.Sprint(path, ".damaged.", n)
	}
	if os.Link(path, kept) != nil {
		err = os.Rename(path, kept) // not every file system has links
	}
	return "; it is kept as " + filepath.Base(kept), err
}

// replace sets a damaged file aside, and puts good records in its place, or with none a mark of the loss.
func replace(path string, good records, cause error, opts Options) (*file, records, error) {
	kept, err := setAside(path)
	fresh, remedy := records{}, ". Its last good copy is in use"
	for key, body := range good {
		fresh[key] = body
	}
	if good == nil {
		fresh[lostKey], remedy = []byte("1"), ". It begins again, and control stays off until the fault is acknowledged"
	}
	if fresh[noticeKey] = []byte(cause.Error() + kept + remedy); err == nil {
		err = create(path, fresh, opts)
	}
	if err != nil {
		return nil, nil, errors.Join(cause, err)
	}
	return openFile(path, opts)
}

// openSettings opens the settings and their copy, mending either from the other.
func (s *Store) openSettings(opts Options) (all records, err error) {
	path, copyPath := filepath.Join(s.dir, settingsFile), filepath.Join(s.dir, copyFile)
	if !exists(path) && Exists(s.dir) {
		err = fmt.Errorf("%s %w: it is missing", path, errDamaged)
	} else if s.settings, all, err = openRenewed(path, opts); err != nil && !errors.Is(err, errDamaged) {
		return nil, err
	}
	var copied records
	var copyErr error
	if exists(copyPath) {
		s.copy, copied, copyErr = openRenewed(copyPath, opts)
	}
	if err == nil && copied.generation() > all.generation() {
		err = errors.Join(fmt.Errorf("%s %w: it has lost its last writes", path, errDamaged), s.settings.close())
	}
	if err != nil && errors.Is(copyErr, errNewer) {
		return nil, copyErr
	}
	if err != nil {
		if s.settings, all, err = replace(path, copied, err, opts); err != nil {
			return nil, err
		}
	}
	if s.generation = all.generation(); copied == nil || copied.generation() != s.generation {
		if errors.Is(copyErr, errDamaged) {
			_, _ = setAside(copyPath)
		}
		// The settings can do without a copy, if the disk has no room for one.
		_ = s.renewCopy()
	}
	return all, nil
}

// openState takes a missing file for a lost one, unless the settings have never been written to.
// Open makes both files before anything is written, so that is a first start, which may have been cut short.
func (s *Store) openState(opts Options) (all records, err error) {
	path := filepath.Join(s.dir, stateFile)
	if !exists(path) && s.generation > 0 {
		err = fmt.Errorf("%s %w: it is missing", path, errDamaged)
	} else {
		s.state, all, err = openRenewed(path, opts)
	}
	if errors.Is(err, errDamaged) {
		s.state, all, err = replace(path, nil, err, opts)
	}
	return all, err
}

// writeSettings returns once the changes are in the settings, and no copy is left that lacks them.
func (s *Store) writeSettings(changes records) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	changes[generationKey] = []byte(strconv.Itoa(s.generation + 1))
	if err := s.settings.write(changes); err != nil {
		return err
	}
	s.generation++
	if s.copy != nil && s.copy.write(changes) == nil {
		return nil
	}
	if err := s.renewCopy(); errors.Is(err, errStaleCopy) {
		return err
	}
	return nil
}

// TakeNotice says what has had to be recovered since it was last called, or is "".
func (s *Store) TakeNotice() string {
	if len(s.notices) > 0 {
		// If this fails, the notice is only told again.
		_, _ = s.writeSettings(records{noticeKey: nil}), s.state.write(records{noticeKey: nil})
	}
	text := strings.Join(s.notices, ". ")
	s.notices = nil
	return text
}
