package instrument

import (
	"errors"
	"maps"
	"reflect"
	"slices"
	"sync/atomic"
	"time"

	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
)

const (
	maxRequests = 16
	scanTimeout = 2 * time.Second
)

var errNoScan = errors.New("the scan is not running")

// request is work for the scan's goroutine. Whoever claims it first, the scan
// or a sender that has given up, decides whether it happens.
type request struct {
	work    func(*controller.Engine) error
	claimed *atomic.Bool
	done    chan error
}

// Serve carries out waiting commands. It renews no lease.
func (in *Instrument) Serve() {
	for range len(in.requests) {
		if r := <-in.requests; r.claimed.CompareAndSwap(false, true) {
			err := r.work(in.engine)
			in.step(0)
			r.done <- err
		}
	}
}

func (in *Instrument) ask(work func(*controller.Engine) error) error {
	r := request{work, new(atomic.Bool), make(chan error, 1)}
	timeout := time.NewTimer(scanTimeout)
	defer timeout.Stop()
	select {
	case in.requests <- r:
	case <-timeout.C:
		return errNoScan
	}
	in.parts.Scan.Rush()
	select {
	case err := <-r.done:
		return err
	case <-timeout.C:
		r.claimed.Store(true)
		return errNoScan
	}
}

// Set makes changes, and returns once they are on the disk and in effect. They are
// taken or refused together, except that a stop or an acknowledgement acts at once.
func (in *Instrument) Set(changes ...param.Change) error {
	var urgent, rest []param.Change
	for _, c := range changes {
		if controller.Urgent(c) {
			urgent = append(urgent, c)
		} else {
			rest = append(rest, c)
		}
	}
	hasStop := slices.ContainsFunc(urgent, controller.Stops)
	if hasStop {
		in.stops.Add(1)
	}
	stopped, err := in.rush(urgent)
	if stopped {
		// A block written back with a stop in it still says "auto" elsewhere. The stop wins.
		rest = slices.DeleteFunc(rest, func(c param.Change) bool { return in.Table()[c.ID].Access == param.Command })
	}
	if err != nil || len(rest) == 0 {
		return err
	}
	stops := in.stops.Load()
	in.writing.Lock()
	defer in.writing.Unlock()
	return in.commit(rest, func() bool { return hasStop || in.stops.Load() != stops })
}

// rush applies urgent changes ahead of any that wait for the disk.
func (in *Instrument) rush(urgent []param.Change) (stopped bool, err error) {
	if len(urgent) == 0 {
		return false, nil
	}
	var before, after controller.Stage
	err = in.ask(func(e *controller.Engine) error {
		before = e.Snapshot().Stage
		err := e.Apply(urgent)
		after = e.Snapshot().Stage
		return err
	})
	if err != nil {
		return false, err
	}
	if after != before {
		_ = in.keeper.flush(nil, actedTimeout) // it has acted whatever the disk says; the storage alarm tells
	}
	return after.Mode != before.Mode || after.Profile != before.Profile, nil
}

// commit tries the changes, stores their settings, and only then applies them.
// They may not turn control on once a stop has come, with them or since.
func (in *Instrument) commit(changes []param.Change, stopCame func() bool) error {
	var before, after controller.Snapshot
	try := func(e *controller.Engine) (err error) {
		before = e.Snapshot()
		changes, after, err = e.Preview(changes)
		if err == nil && before.Mode == param.ModeOff && after.Mode != param.ModeOff && stopCame() {
			return param.Refuse("Stopped", "a start cannot come with a stop, or overtake one; send it by itself")
		}
		return err
	}
	err := in.ask(try)
	if err == nil && in.parts.Veto != nil {
		err = in.parts.Veto(&after.Values)
	}
	if err != nil || len(changes) == 0 {
		return err
	}

	var settings, previous *param.Values
	if !in.parts.Table.SameSettings(&before.Values, &after.Values) {
		settings, previous = new(after.Values), new(before.Values)
	}
	moves := after.Stage != before.Stage
	if settings != nil || moves {
		// With no setting to store, this still shows whether the disk would remember the move.
		err = in.keeper.flush(settings, diskTimeout)
	}
	if err == nil {
		err = in.ask(func(e *controller.Engine) error {
			if err := try(e); err != nil {
				return err
			}
			return e.Apply(changes)
		})
	}
	switch {
	case err != nil && settings != nil:
		in.keeper.owe(previous)
	case err == nil && moves:
		_ = in.keeper.flush(nil, actedTimeout) // as for a stop
	}
	return err
}

// SetProfile stores a profile under a number, or with nil deletes that number's, and returns once that is on the disk.
func (in *Instrument) SetProfile(number int, p *profile.Profile) error {
	if err := in.Table().Check(param.To(param.ProfileNumber, number)); err != nil {
		return err
	}
	if p != nil && !p.IsDraft() {
		if err := p.Validate(); err != nil {
			return param.Refuse("Bad profile", err.Error())
		}
	}
	in.writing.Lock()
	defer in.writing.Unlock()
	profiles := map[int]*profile.Profile{}
	maps.Copy(profiles, in.Profiles())
	old := profiles[number]
	if reflect.DeepEqual(old, p) {
		return nil
	}
	if profiles[number] = p; p == nil {
		delete(profiles, number)
	}
	in.keeper.oweProfile(number, p)
	err := in.keeper.flush(nil, diskTimeout)
	if err == nil {
		err = in.ask(func(e *controller.Engine) error {
			e.SetProfiles(profiles)
			in.mu.Lock()
			defer in.mu.Unlock()
			in.profiles = profiles
			return nil
		})
	}
	if err != nil {
		in.keeper.oweProfile(number, old)
		in.keeper.task.Wake()
	}
	return err
}
