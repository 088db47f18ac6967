package main

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func wantIn(t *testing.T, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) {
		t.Errorf("no %q in %q", want, got)
	}
}

func TestTheCommandsWorkARunningAppliance(t *testing.T) {
	state := filepath.Join(t.TempDir(), strings.Repeat("longer-than-a-socket's-name-", 4))
	fails(t, "no quarterdin is running", "status", "--state", state)
	d := startDemo(t, "--state", state, "--speed", "10")
	do := func(args ...string) string { return succeeds(t, append(args, "--state", state)...) }
	wantIn(t, do("status"), "Demo glaze: segment 1 of 4")
	wantIn(t, do("hold"), "main: Held")
	wantIn(t, do("resume"), "main: Ramping")
	wantIn(t, do("stop"), "main: Stopped")
	do("set", "control.band=25.5", "display.scale=F")
	wantIn(t, do("get", "control.band", "display.scale"), "25.5\nF\n")
	wantIn(t, do("start", "1", "--delay", "1h"), "Waiting to start")
	fails(t, "control.band must be from", "set", "control.band", "99999", "--state", state)
	fails(t, "one of main", "status", "--instrument", "other", "--state", state)
	for body, want := range map[string]int{`{"temperature": 1}`: 400, `{"temperature_c": "hot"}`: 400, `{} {}`: 400, `{"probe_mv": null}`: http.StatusOK} {
		if got := d.request("PUT", "/api/v1/sim/main", body); got != want {
			t.Errorf("%s: %d", body, got)
		}
	}
}

func TestConvertingAScheduleAndReportingItsSimulation(t *testing.T) {
	table := file(t, "slump.csv", "Rate (°F/h);Temp (°F);Hold\n360;428;0:30\n")
	wantIn(t, succeeds(t, "profile", "convert", table, "--to", "kiln-controller"), `"temp_units":"c","data":[[0,20],[3600,220],[5400,220]]`)
	wantIn(t, succeeds(t, "profile", "convert", table, "--to", "pidkiln"), "\n220:60:30\n")
	fails(t, "kiln-controller, pidkiln, csv or toml", "profile", "convert", table)
	report := filepath.Join(t.TempDir(), "report.html")
	succeeds(t, "simulate", table, "--fault", "open@1000", "--report", report)
	page, err := os.ReadFile(report)
	check(t, err)
	wantIn(t, string(page), "Outcome: fault (sensor-open)")
}
