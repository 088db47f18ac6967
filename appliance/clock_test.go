package appliance

import (
	"log/slog"
	"testing"
	"time"

	"quarterdin/appliance/internal/journal"
	"quarterdin/controller/param"
	"quarterdin/controller/record"
	"quarterdin/storage/history"
)

// boot is a start of the history, with the wall clock at the first of a year.
type boot struct {
	year         int
	synchronised bool
}

func (b *bench) journalAt(dir string, at boot) *journal.Journal {
	db, err := history.Open(dir, 1<<24, true)
	check(b.t, err)
	epoch := time.Date(at.year, 1, 2, 0, 0, 0, 0, time.UTC).Add(-b.clock())
	source := journal.Source{Instrument: b.app.instruments[0], Cycles: func() map[string]int64 { return nil }}
	j := journal.New(db, nil, []journal.Source{source}, b.clock, func() time.Time { return epoch.Add(b.clock()) }, slog.New(slog.DiscardHandler))
	j.Synchronised = func() bool { return at.synchronised }
	b.stepper.Take(append(b.app.controlTasks(), j.Sampler, b.app.keepers()[0])...)
	b.run(time.Minute)
	return j
}

func TestTheHistoryLeavesAWrongFutureButDoesNotFollowAnOldDate(t *testing.T) {
	k := newKiln(t)
	for name, c := range map[string]struct {
		boots []boot
		year  int
	}{
		"one start far in the future":      {[]boot{{2027, true}, {2036, false}, {2028, false}}, 2028},
		"the first start was":              {[]boot{{2036, false}, {2027, false}}, 2027},
		"a year ahead, then a time server": {[]boot{{2028, false}, {2027, true}}, 2027},
		"a clock that is a year behind":    {[]boot{{2028, false}, {2027, false}}, 2028},
		"no clock":                         {[]boot{{2028, false}, {1970, false}}, 2028},
		"the date of an old image":         {[]boot{{2031, true}, {2027, false}}, 2031},
	} {
		dir := t.TempDir()
		var newest []record.Event
		for _, at := range c.boots {
			j := k.journalAt(dir, at)
			j.Note(record.Event{Text: "mark"})
			db, err := j.Read()
			check(t, err)
			newest, err = db.Events(record.Query{Limit: 1})
			check(t, err)
			if points, _, _ := db.Trend("main", j.Now().Add(-time.Minute), j.Now()); len(points) < 4 {
				t.Errorf("%s: %d points in the last minute", name, len(points))
			}
			check(t, j.Close(false))
		}
		if newest[0].At.Year() != c.year {
			t.Errorf("%s: the newest event is %v", name, newest[0])
		}
	}
}

func TestAFiringKeepsItsTimesInOrderWhenTheClockIsPutRight(t *testing.T) {
	k, dir := newKiln(t), t.TempDir()
	k.set(start)
	check(t, k.journalAt(dir, boot{2036, false}).Close(true))
	j := k.journalAt(dir, boot{2027, true})
	k.set(param.To(param.Stop, param.On))
	k.run(5 * time.Second)
	db, err := j.Read()
	check(t, err)
	if run, _ := db.Run(1); run.Ended.Sub(run.Started).Round(time.Minute) != 2*time.Minute || j.Now().Year() != 2027 {
		t.Errorf("at %v: %+v", j.Now(), run)
	}
	check(t, j.Close(false))
}
