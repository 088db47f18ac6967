//go:build long

package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func mbpoll(t *testing.T, want string, args ...string) {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "mbpoll", append([]string{"-m", "rtu", "-0", "-1", "-o", "5"}, args...)...).CombinedOutput()
	if !strings.Contains(strings.Join(strings.Fields(string(out)), " "), want) {
		t.Fatalf("mbpoll %v: %v\n%s\nwant %q", args, err, out, want)
	}
}

func TestMbpollReadsTheTemperatureAndSetsASetpointThatSurvivesAKill(t *testing.T) {
	port := filepath.Join(t.TempDir(), "kiln")
	args := []string{"--serial", port, "--state", t.TempDir()}
	d := startDemo(t, args...)
	d.calibrate(`{"temperature_c": 926.7}`)
	mbpoll(t, "[0]: 9267 [1]: 200 [2]: 0", "-r", "0", "-c", "3", port)
	mbpoll(t, "Written 1 references", "-r", "1", port, "8505")
	mbpoll(t, "Illegal data value", "-r", "1", port, "20000")
	d.kill()
	startDemo(t, args...)
	mbpoll(t, "[1]: 8505", "-r", "1", port)
}
