package storm

import (
	"syscall"

	"quarterdin/appliance/internal/instrument"
	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
)

// disk is a shelf that can be made to fail.
type disk struct {
	instrument.Shelf
	writes  int
	failing bool
	// spare is how many more writes it takes before it fails. If it lies, they all land, and are reported as failed.
	spare int
	lies  bool
	// refusedState says that the newest state is not on it.
	refusedState bool
}

func (d *disk) mount(shelf instrument.Shelf) instrument.Shelf {
	d.Shelf = shelf
	return d
}

func (d *disk) write(save func() error) error {
	d.writes++
	switch {
	case !d.failing:
		return save()
	case d.spare > 0:
		d.spare--
		return save()
	case d.lies:
		_ = save()
	}
	return syscall.EIO
}

func (d *disk) SaveSettings(v *param.Values) error {
	return d.write(func() error { return d.Shelf.SaveSettings(v) })
}

func (d *disk) SaveProfile(number int, p *profile.Profile) error {
	return d.write(func() error { return d.Shelf.SaveProfile(number, p) })
}

func (d *disk) SaveState(state controller.State) error {
	err := d.write(func() error { return d.Shelf.SaveState(state) })
	d.refusedState = err != nil
	return err
}
