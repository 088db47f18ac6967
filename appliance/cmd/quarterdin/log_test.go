package main

import (
	"bufio"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestLoggingNeverWaitsForItsReader(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r, w := io.Pipe()
		log, flush := newLog(w)
		for range 2 * maxQueuedEntries {
			log.Info("firing") // with nobody reading, a wait here would deadlock the bubble
		}
		first, err := bufio.NewReader(r).ReadString('\n')
		if !strings.Contains(first, "msg=firing") {
			t.Errorf("read %q, %v", first, err)
		}
		check(t, r.Close())
		synctest.Wait()
		flush()
	})
}

func TestTheLogNeverFloods(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		log, flush := newLog(&out)
		for range 36000 { // an hour of scans
			log.Error("again")
			time.Sleep(100 * time.Millisecond)
		}
		flush()
		if lines := strings.Count(out.String(), "\n"); lines < 400 || lines > 100+360 || !strings.Contains(out.String(), "dropped=99\n") {
			t.Errorf("%d lines", lines)
		}
	})
}
