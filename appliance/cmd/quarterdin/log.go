package main

import (
	"bytes"
	"io"
	"log/slog"
	"time"
)

const (
	maxQueuedEntries = 256
	flushPatience    = time.Second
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

// newLog returns a log that never blocks, and a function that gives its last entries time to leave.
func newLog(w io.Writer) (log *slog.Logger, flush func()) {
	queue, done := make(logQueue, maxQueuedEntries), make(chan struct{})
	go func() {
		defer close(done)
		for entry := <-queue; entry != nil; entry = <-queue {
			_, _ = w.Write(entry) // there is nowhere else to tell
		}
	}()
	return slog.New(slog.NewTextHandler(queue, nil)), func() {
		_, _ = queue.Write(nil)
		select {
		case <-done:
		case <-time.After(flushPatience):
		}
	}
}
