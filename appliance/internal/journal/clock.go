package journal

import (
	"slices"
	"time"

	"quarterdin/controller/record"
)

// How far the history's time may be ahead of the wall clock. A Pi that boots without a time server has
// the date of its last shutdown, or of its image, so a clock that is behind is usually the one that is wrong.
const (
	aheadOfSynchronised = time.Hour
	aheadOfAny          = 2 * 365 * 24 * time.Hour
)

// firstRelease is a time before which no clock is right.
var firstRelease = time.Date(2026, time.January, 1, 0, 0, 0, 0, time.UTC)

// followWall moves the history's time to the wall clock's, once that has been set.
func (j *Journal) followWall() {
	wall, was := j.wall(), j.now()
	goesBack := j.isAhead(was, wall) && !j.firing() // a trace is kept in the order of its times
	if !goesBack && wall.Sub(was) <= time.Minute {
		return
	}
	j.epoch = time.Unix(wall.Unix(), 0).Add(-j.clock())
	if !goesBack {
		return
	}
	for _, o := range j.observers {
		j.batch.Events = append(j.batch.Events, record.Event{
			At: j.now(), Instrument: o.Name, Kind: "change", Text: "The history's time was wrong, and went back from " + was.Format(time.RFC3339),
		})
	}
}

// isAhead reports whether the history's time is to be believed less than an earlier one from the wall clock.
func (j *Journal) isAhead(own, wall time.Time) bool {
	ahead := own.Sub(wall)
	if ahead <= aheadOfSynchronised {
		return false
	}
	plausible := wall.After(firstRelease) && !wall.Before(j.verified)
	return plausible && ahead > aheadOfAny || j.Synchronised()
}

func (j *Journal) firing() bool {
	return slices.ContainsFunc(j.observers, func(o *Observer) bool { return o.run != nil })
}
