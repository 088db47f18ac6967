package storage

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/storage/textfile"
)

const (
	// backupFormat is the version of the backups that this build writes.
	backupFormat = 1
	// MaxBackupSize is the most that one may hold.
	MaxBackupSize = 32 << 20
)

// Contents is what a backup holds of one instrument.
type Contents struct {
	Name, Model string
	Table       *param.Table
	Settings    param.Values
	Profiles    map[int]*profile.Profile
}

type backupRecord struct {
	Format      int                `json:"quarterdin_backup"`
	Instruments []instrumentRecord `json:"instruments"`
}

type instrumentRecord struct {
	Name        string                `json:"name"`
	Model       string                `json:"model"`
	Settings    map[string]backupText `json:"settings"`
	Calibration map[string]backupText `json:"calibration"`
	Profiles    map[int]profileRecord `json:"profiles"`
}

// backupText is a value as text. Someone who edits the file may leave the quotes off a number.
type backupText string

func (t *backupText) UnmarshalJSON(data []byte) error {
	if text := ""; json.Unmarshal(data, &text) == nil {
		data = []byte(text)
	}
	*t = backupText(data)
	return nil
}

// EncodeBackup writes instruments as JSON for people to read.
func EncodeBackup(instruments []Contents) ([]byte, error) {
	out := backupRecord{Format: backupFormat}
	for _, c := range instruments {
		texts := func(calibration bool) map[string]backupText {
			all := map[string]backupText{}
			for name, text := range c.Table.FormatSettings(&c.Settings, calibration) {
				all[name] = backupText(text)
			}
			return all
		}
		r := instrumentRecord{c.Name, c.Model, texts(false), texts(true), map[int]profileRecord{}}
		for number, p := range c.Profiles {
			r.Profiles[number] = recordOf(p)
		}
		out.Instruments = append(out.Instruments, r)
	}
	text, err := json.MarshalIndent(out, "", " ")
	if len(text) >= MaxBackupSize {
		err = fmt.Errorf("the backup would be over the limit of %d MB; export and delete some long profiles", MaxBackupSize>>20)
	}
	return append(text, '\n'), err
}

// DecodeBackup checks all of a backup against the instruments that there are, each with
// its factory settings. It returns those that the backup has, as they are to become.
func DecodeBackup(name string, raw []byte, instruments []Contents) ([]Contents, error) {
	file, err := textfile.DecodeUpTo(name, raw, MaxBackupSize)
	if err != nil {
		return nil, err
	}
	var in backupRecord
	dec := json.NewDecoder(bytes.NewReader([]byte(file.Text)))
	dec.DisallowUnknownFields()
	if err = dec.Decode(&in); err == nil && dec.More() {
		err = errors.New("there is more after its end")
	}
	line := 0
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line = file.LineAt(int(syntax.Offset) - 1)
	} else if kind, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		line = file.LineAt(int(kind.Offset) - 1)
	}
	switch {
	case in.Format > backupFormat:
		return nil, file.Errorf(0, "the backup %w (format %d; this one reads up to %d)", errNewer, in.Format, backupFormat)
	case err != nil:
		return nil, file.Errorf(line, "this is not a whole quarterdin backup: %w", err)
	case in.Format < 1 || len(in.Instruments) == 0:
		return nil, file.Errorf(0, "this is not a quarterdin backup")
	}
	var restored []Contents
	var errs []error
	for _, r := range in.Instruments {
		named := func(c Contents) bool { return c.Name == r.Name }
		if at := slices.IndexFunc(instruments, named); at < 0 || instruments[at].Model != r.Model || slices.ContainsFunc(restored, named) {
			errs = append(errs, file.Errorf(0, "the configuration file has no %.20s named %.20q, or the backup has two; make the names match", r.Model, r.Name))
		} else {
			restored = append(restored, instruments[at])
			errs = append(errs, r.fill(&restored[len(restored)-1], file)...)
		}
	}
	return restored, textfile.Join(errs)
}

func (r *instrumentRecord) fill(c *Contents, file textfile.File) (errs []error) {
	from := max(strings.Index(file.Text, strconv.Quote(r.Name)), 0)
	fail := func(key string, err error) {
		line := file.LineAt(from + max(strings.Index(file.Text[from:], strconv.Quote(key)), 0))
		errs = append(errs, file.Errorf(line, "%s: %w", r.Name, err))
	}
	var changes []param.Change
	for _, texts := range []map[string]backupText{r.Settings, r.Calibration} {
		for _, name := range slices.Sorted(maps.Keys(texts)) {
			if change, err := c.Table.ParseSetting(name, string(texts[name])); err != nil {
				fail(name, err)
			} else {
				changes, c.Settings[change.ID] = append(changes, change), change.Value
			}
		}
	}
	for _, change := range changes {
		// A setpoint that is not in use may lie beyond a limit that was moved later.
		if id := change.ID; id >= param.Setpoint && id <= param.Setpoint4 && id != c.Settings.SelectedSetpoint() {
			continue
		}
		if _, err := c.Table.With(c.Settings, []param.Change{change}); err != nil {
			fail(c.Table[change.ID].Name, err)
		}
	}
	c.Profiles = map[int]*profile.Profile{}
	for _, number := range slices.Sorted(maps.Keys(r.Profiles)) {
		p, err := new(r.Profiles[number]).profile()
		if err = errors.Join(err, c.Table.Check(param.To(param.ProfileNumber, number))); err != nil {
			fail(strconv.Itoa(number), fmt.Errorf("profile %d: %w", number, err))
		}
		c.Profiles[number] = p
	}
	return errs
}

// Restore replaces instruments' settings and profiles, all in one write.
func (s *Store) Restore(instruments []Contents) error {
	changes := records{}
	for _, c := range instruments {
		for key := range s.opened {
			if strings.HasPrefix(key, c.Name+profileKey) {
				changes[key] = nil
			}
		}
		err := (&Shelf{name: c.Name, model: c.Model, table: c.Table}).encodeSettings(&c.Settings, changes)
		for number, p := range c.Profiles {
			if err == nil {
				changes[c.Name+profileKey+strconv.Itoa(number)], err = encodeProfile(p)
			}
		}
		if err != nil {
			return err
		}
	}
	return s.writeSettings(changes)
}
