package main

import (
	"bufio"
	"io"
	"strings"
	"testing"
	"testing/synctest"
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
