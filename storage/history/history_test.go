package history

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	bolt "go.etcd.io/bbolt"

	"quarterdin/controller/record"
)

const day = 86400

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// fill writes days of trend in batches of so many seconds.
func fill(t testing.TB, h *DB, days, batchS int64) {
	for from := int64(0); from < days*day; from += batchS {
		b := Batch{Latest: from + batchS}
		for _, step := range Steps {
			for at := (from + step - 1) / step * step; at < from+batchS; at += step {
				b.Samples = append(b.Samples, Sample{Instrument: "main", Step: step, Point: record.Point{At: at, PV: float32(at / day)}})
			}
		}
		check(t, h.Write(&b))
	}
}

func TestAFullHistoryDropsTheOldestAndKeepsItsSize(t *testing.T) {
	dir := t.TempDir()
	h, err := Open(dir, 1<<20, true)
	check(t, err)
	defer func() { check(t, h.Close()) }()
	check(t, h.Write(&Batch{Runs: []record.Run{{ID: 1, Profile: "first"}}}))
	fill(t, h, 10, 3600)
	info, err := os.Stat(filepath.Join(dir, "history.db"))
	check(t, err)
	oldest, _, _ := h.Trend("main", time.Unix(0, 0), time.Unix(3600, 0))
	newest, step, _ := h.Trend("main", time.Unix(10*day-3600, 0), time.Unix(10*day, 0))
	if run, _ := h.Run(1); info.Size() > 1<<20 || len(oldest) != 0 || len(newest) != 360 || step != 10 || run.Profile != "first" {
		t.Errorf("%d bytes, %d old points, %d new ones, and the run %q", info.Size(), len(oldest), len(newest), run.Profile)
	}
}

func TestADamagedFileIsSetAsideAndANewerOneLeftAlone(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "history.db")
	check(t, os.WriteFile(path, bytes.Repeat([]byte("x"), 20000), 0o600))
	h, err := Open(dir, 1<<20, true)
	check(t, err)
	if _, err := os.Stat(path + ".damaged"); err != nil || h.SetAside == nil {
		t.Errorf("%v, %v", err, h.SetAside)
	}
	check(t, h.update(func(tx *bolt.Tx) error { return tx.Bucket(meta).Put(formatKey, []byte("2")) }))
	check(t, h.Close())
	before, _ := os.ReadFile(path)
	_, err = Open(dir, 1<<20, true)
	if after, _ := os.ReadFile(path); err == nil || !bytes.Equal(before, after) {
		t.Errorf("a newer file: %v", err)
	}
}

func BenchmarkThirtyDayChart(b *testing.B) {
	for _, years := range []int64{1, 10} {
		b.Run(fmt.Sprint(years, " years"), func(b *testing.B) {
			h, err := Open(b.TempDir(), 4<<30, true)
			check(b, err)
			defer func() { check(b, h.Close()) }()
			fill(b, h, 365*years, 5*day)
			for end := time.Unix(365*years*day, 0); b.Loop(); {
				if points, _, err := h.Trend("main", end.Add(-30*day*time.Second), end); err != nil || len(points) != 30*day/600 {
					b.Fatal(len(points), err)
				}
			}
		})
	}
}
