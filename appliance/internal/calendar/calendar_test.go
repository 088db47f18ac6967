package calendar

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func machineWith(t *testing.T, files map[string]string) *Machine {
	t.Helper()
	root := t.TempDir()
	for path, text := range files {
		if err := os.MkdirAll(filepath.Dir(root+path), 0o750); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(root+path, []byte(text+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return Open(root)
}

func TestTheDateIsBelievedOnlyIfSomethingVouchesForIt(t *testing.T) {
	const rtc = "/sys/class/rtc/rtc0/since_epoch"
	for name, c := range map[string]struct {
		files    map[string]string
		believed bool
	}{
		"no clock and no network":   {nil, false},
		"a clock without a battery": {map[string]string{rtc: "42"}, false},
		"a clock with one":          {map[string]string{rtc: fmt.Sprint(time.Now().Unix())}, true},
		"a time server":             {map[string]string{"/run/systemd/timesync/synchronized": ""}, true},
	} {
		if now := machineWith(t, c.files).Now(); (now.UnixS != 0) != c.believed {
			t.Errorf("%s: the date is %d", name, now.UnixS)
		}
	}
}

func TestARestartWithinOneBootHasALengthWithoutADate(t *testing.T) {
	const bootID = "/proc/sys/kernel/random/boot_id"
	then := machineWith(t, map[string]string{bootID: "first"}).Now()
	if outage := machineWith(t, map[string]string{bootID: "first"}).Now().Since(then); !outage.SameBoot || !outage.Known {
		t.Errorf("a restart is %+v", outage)
	}
	if outage := machineWith(t, map[string]string{bootID: "second"}).Now().Since(then); outage.SameBoot || outage.Known {
		t.Errorf("a power cut is %+v", outage)
	}
}
