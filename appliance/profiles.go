package appliance

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"quarterdin/appliance/internal/config"
	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/storage"
)

// Library is the stored profiles of an instrument whose appliance is not running.
type Library struct {
	cfg *config.Config
	in  *config.Instrument
}

// OpenLibrary finds an instrument in a configuration file. The name may be empty if there is only one.
func OpenLibrary(configPath, instrument string) (*Library, error) {
	cfg, err := config.Read(configPath, models)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, in := range cfg.Instruments {
		names = append(names, in.Name)
	}
	i := slices.Index(names, instrument)
	if instrument == "" && len(names) == 1 {
		i = 0
	}
	if i < 0 {
		return nil, fmt.Errorf("give --instrument with one of %s", strings.Join(names, ", "))
	}
	return &Library{cfg, &cfg.Instruments[i]}, nil
}

func withShelf(cfg *config.Config, in *config.Instrument, work func(*storage.Shelf, storage.Saved) error) error {
	store, err := storage.Open(cfg.StateDir, storage.Options{})
	if err != nil {
		return err
	}
	shelf, saved, err := store.Shelf(in.Name, in.Model.Name, in.Model.Table, in.Factory)
	if err == nil {
		err = work(shelf, saved)
	}
	return errors.Join(err, store.Close())
}

// List returns the profiles by number.
func (l *Library) List() (profiles map[int]*profile.Profile, err error) {
	err = withShelf(l.cfg, l.in, func(_ *storage.Shelf, saved storage.Saved) error {
		profiles = saved.Profiles
		return nil
	})
	return profiles, err
}

// Add stores a profile that the instrument can fire, and returns its number. Number 0 takes the first free one.
func (l *Library) Add(number int, p *profile.Profile) (int, error) {
	err := withShelf(l.cfg, l.in, func(shelf *storage.Shelf, saved storage.Saved) error {
		if number == 0 {
			for number = 1; saved.Profiles[number] != nil; {
				number++
			}
		}
		if err := l.in.Model.Table.Check(param.To(param.ProfileNumber, number)); err != nil {
			return err
		}
		if err := controller.CheckProfile(p, &saved.Settings); err != nil {
			return fmt.Errorf("%s: %w", p.Name, err)
		}
		return shelf.SaveProfile(number, p)
	})
	return number, err
}

// Delete removes a profile. A firing that was using it has its own copy.
func (l *Library) Delete(number int) error {
	return withShelf(l.cfg, l.in, func(shelf *storage.Shelf, saved storage.Saved) error {
		if saved.Profiles[number] == nil {
			return fmt.Errorf("there is no profile %d", number)
		}
		return shelf.SaveProfile(number, nil)
	})
}
