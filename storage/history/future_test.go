package history

import (
	"testing"
	"time"

	"quarterdin/controller/record"
)

func TestWhatAWrongClockDatedCanBeFoundAndMakesRoomFirst(t *testing.T) {
	const future = 3650 * day
	h, err := Open(t.TempDir(), 1<<20, true)
	check(t, err)
	defer func() { check(t, h.Close()) }()
	b := Batch{Latest: future + day, Events: []record.Event{{At: time.Unix(future, 0), Text: "wrong"}, {At: time.Unix(0, 0), Text: "right"}}}
	for at := int64(future); at < future+day; at += 10 {
		b.Samples = append(b.Samples, Sample{Instrument: "main", Step: 10, Point: record.Point{At: at}})
	}
	check(t, h.Write(&b))
	if found, _ := h.Events(record.Query{From: time.Unix(future, 0), Limit: 9}); len(found) != 1 || found[0].Text != "wrong" {
		t.Errorf("found %v", found)
	}
	fill(t, h, 5, 3600)
	if left, _, _ := h.Trend("main", time.Unix(future+day-3600, 0), time.Unix(future+day, 0)); len(left) > 0 {
		t.Errorf("%d points of the future have outlasted real ones", len(left))
	}
}
