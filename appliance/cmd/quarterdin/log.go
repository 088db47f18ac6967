package main

import (
	"bytes"
	"fmt"
	"io"
	"log/slog"
	"os"
	"time"
)

const (
	maxQueuedEntries = 256
	// After a burst of entries, the log takes one in each period.
	logBurst, logPeriod = 100, 10 * time.Second
	flushPatience       = time.Second
)

// logQueue drops entries rather than wait: a full pipe or a paused terminal must not stop whoever logs.
type logQueue chan []byte

func (q logQueue) Write(entry []byte) (int, error) {
	select {
	case q <- bytes.Clone(entry):
	default:
	}
	return len(entry), nil
}

// newLog returns a log that never blocks or floods, and a function that gives its last entries time to leave.
func newLog(w io.Writer) (log *slog.Logger, flush func()) {
	queue, done := make(logQueue, maxQueuedEntries), make(chan struct{})
	go func() {
		defer close(done)
		var paidUntil time.Time
		dropped := 0
		for entry := <-queue; entry != nil; entry = <-queue {
			if earliest := time.Now().Add(-logBurst * logPeriod); paidUntil.Before(earliest) {
				paidUntil = earliest
			}
			if time.Since(paidUntil) < logPeriod {
				dropped++
				continue
			}
			if dropped > 0 {
				entry = fmt.Appendf(entry[:len(entry)-1], " earlier_entries_dropped=%d\n", dropped)
			}
			paidUntil, dropped = paidUntil.Add(logPeriod), 0
			_, _ = w.Write(entry) // there is nowhere else to tell
		}
	}()
	var options slog.HandlerOptions
	if os.Getenv("JOURNAL_STREAM") != "" { // the journal has its own clock
		options.ReplaceAttr = func(_ []string, a slog.Attr) slog.Attr {
			if a.Key == slog.TimeKey {
				return slog.Attr{}
			}
			return a
		}
	}
	return slog.New(slog.NewTextHandler(queue, &options)), func() {
		_, _ = queue.Write(nil)
		select {
		case <-done:
		case <-time.After(flushPatience):
		}
	}
}
