package appliance

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"quarterdin/appliance/internal/config"
	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/storage"
	"quarterdin/ui/field"
)

func contentsOf(c *config.Instrument, settings param.Values, profiles map[int]*profile.Profile) storage.Contents {
	return storage.Contents{Name: c.Name, Model: c.Model.Name, Table: c.Model.Table, Settings: settings, Profiles: profiles}
}

func placeOf(cfg *config.Config, name string) int {
	return slices.IndexFunc(cfg.Instruments, func(c config.Instrument) bool { return c.Name == name })
}

// readBackup also checks it against the wiring, and the instruments that it leaves alone.
func readBackup(cfg *config.Config, name string, from io.Reader, now []storage.Contents) ([]storage.Contents, error) {
	var factory []storage.Contents
	for i := range cfg.Instruments {
		factory = append(factory, contentsOf(&cfg.Instruments[i], cfg.Instruments[i].Factory, nil))
	}
	restored, err := storage.ReadBackup(name, from, factory)
	if err != nil {
		return nil, err
	}
	after, taken := slices.Clone(now), map[string]bool{}
	for _, r := range restored {
		i := placeOf(cfg, r.Name)
		if err := cmp.Or(cfg.Instruments[i].CheckTypes(&r.Settings), cfg.Instruments[i].Model.CheckProtocol(&r.Settings)); err != nil {
			return nil, fmt.Errorf("%s: %s: %w", name, r.Name, err)
		}
		after[i] = r
	}
	for i, c := range cfg.Instruments {
		place := fmt.Sprintf("address %d on port %s", after[i].Settings.Int(param.HostAddress), c.Serial)
		if c.Serial != "" && taken[place] {
			return nil, fmt.Errorf("%s: two instruments would have %s", name, place)
		}
		taken[place] = true
	}
	return restored, nil
}

func withContents(configPath string, work func(*config.Config, *storage.Store, []storage.Contents, []storage.Saved) error) error {
	cfg, err := config.Read(configPath, models)
	if err != nil {
		return err
	}
	store, err := storage.Open(cfg.StateDir, storage.Options{})
	if err != nil {
		return err
	}
	all, saved := make([]storage.Contents, len(cfg.Instruments)), make([]storage.Saved, len(cfg.Instruments))
	for i := 0; i < len(all) && err == nil; i++ {
		c := &cfg.Instruments[i]
		_, saved[i], err = store.Shelf(c.Name, c.Model.Name, c.Model.Table, c.Factory)
		all[i] = contentsOf(c, saved[i].Settings, saved[i].Profiles)
	}
	if err == nil {
		err = work(cfg, store, all, saved)
	}
	return errors.Join(err, store.Close())
}

var errControlOn = param.Refuse("Turn off first", "a restore needs control to be off; stop it first, with `quarterdin stop` while quarterdin is running")

// checkOff lets an indicator be restored as it runs, so long as it stays one.
func checkOff(state *controller.Stage, was, now *param.Values) error {
	if state.Profile != nil || state.Mode != param.ModeOff && (was.Bool(param.Controls) || now.Bool(param.Controls)) {
		return errControlOn
	}
	return nil
}

// Backup returns the settings, calibration and profiles of an appliance that is not running.
func Backup(configPath string) (text []byte, err error) {
	err = withContents(configPath, func(_ *config.Config, _ *storage.Store, all []storage.Contents, saved []storage.Saved) error {
		if slices.ContainsFunc(saved, func(s storage.Saved) bool { return s.Lost }) {
			return errors.New("the stored settings or state were damaged; start quarterdin and check them before making a backup")
		}
		text, err = storage.EncodeBackup(all)
		return err
	})
	return text, err
}

// Restore puts a backup into an appliance that is not running, whole or not at all.
func Restore(configPath, name string, raw []byte) error {
	return withContents(configPath, func(cfg *config.Config, store *storage.Store, now []storage.Contents, saved []storage.Saved) error {
		restored, err := readBackup(cfg, name, bytes.NewReader(raw), now)
		for _, r := range restored {
			s := &saved[placeOf(cfg, r.Name)]
			err = cmp.Or(err, checkOff(&s.State.Stage, &s.Settings, &r.Settings))
		}
		if err != nil {
			return err
		}
		return store.Restore(restored)
	})
}

func (a *appliance) contents() (all []storage.Contents) {
	for i, in := range a.instruments {
		all = append(all, contentsOf(&a.cfg.Instruments[i], in.Snapshot().Values, in.Profiles()))
	}
	return all
}

func (s served) Backup() ([]byte, error) { return storage.EncodeBackup(s.contents()) }

// RestoreFrom takes back what it has done if an instrument or the disk refuses a part.
func (s served) RestoreFrom(name string, from io.Reader) error {
	was := s.contents()
	restored, err := readBackup(s.cfg, name, from, was)
	for _, r := range restored {
		now := s.instruments[placeOf(s.cfg, r.Name)].Snapshot()
		err = cmp.Or(err, checkOff(&now.Stage, &now.Values, &r.Settings))
	}
	for done := 0; done < len(restored) && err == nil; done++ {
		if err = s.become(&restored[done]); err != nil {
			for _, r := range slices.Backward(restored[:done+1]) {
				_ = s.become(&was[placeOf(s.cfg, r.Name)]) // the first error is the one to tell
			}
		}
	}
	return err
}

func (s served) become(c *storage.Contents) error {
	// Someone may start control while the parts are being written.
	staysOff := func(t field.Attempt) error { return checkOff(&t.Before.Stage, &t.Before.Values, &c.Settings) }
	v := field.Look(s.journal.For(s.instruments[placeOf(s.cfg, c.Name)].Provided(staysOff), "a restore"))
	for id := range param.Count {
		switch value := c.Settings[id]; {
		case c.Table[id].Access != param.Setting:
		case value == v.Values[id]:
			v.Put(id, value) // so that no model derives another
		default:
			low, high := c.Table.Limits(&c.Settings, id) // which can only move a setpoint that is not in use
			v.Put(id, min(max(value, low), high))
		}
	}
	for _, number := range slices.Concat(slices.Collect(maps.Keys(v.Profiles)), slices.Collect(maps.Keys(c.Profiles))) {
		v.PutProfile(number, c.Profiles[number])
	}
	return v.Commit()
}
