package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// asBinary makes the test binary act as quarterdin itself, so that tests can start and kill it.
const asBinary = "QUARTERDIN_TEST_MAIN"

func TestMain(m *testing.M) {
	if os.Getenv(asBinary) != "" {
		main()
	}
	os.Exit(m.Run())
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func binary(t *testing.T, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), os.Args[0], args...)
	cmd.Env = append(os.Environ(), asBinary+"=1", "TMPDIR="+t.TempDir(), "GORACE=atexit_sleep_ms=0")
	return cmd
}

func succeeds(t *testing.T, args ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd := binary(t, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", args, err, &stderr)
	}
	return string(out)
}

func fails(t *testing.T, want string, args ...string) {
	t.Helper()
	var stderr bytes.Buffer
	cmd := binary(t, args...)
	cmd.Stderr = &stderr
	if out, err := cmd.Output(); err == nil || len(out) > 0 || !strings.Contains(stderr.String(), want) {
		t.Errorf("%v: %v, printed %q and %q; want a failure with %q", args, err, out, &stderr, want)
	}
}

func file(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// temper has no units. As °C it is beyond any type K.
const temper = `{"name": "temper", "data": [[0, 70], [7200, 1400], [7800, 1400]]}`

func TestSimulate(t *testing.T) {
	schedule, trace := file(t, "temper.json", temper), file(t, "trace.csv", "an older trace")
	fails(t, "give --units C or --units F", "simulate", schedule)
	fails(t, "above the sensor's 1372 °C; check the schedule's units", "simulate", schedule, "--units", "C", "--trace", trace)
	fails(t, "use one of open, reversed", "simulate", schedule, "--units", "F", "--fault", "ajar@1")
	fails(t, "profile.holdback must be from 0", "simulate", schedule, "--units", "F", "--holdback", "-1")
	fails(t, "usage: quarterdin simulate SCHEDULE", "simulate")
	if kept, _ := os.ReadFile(trace); string(kept) != "an older trace" {
		t.Error("a refused run overwrote the trace")
	}

	var result struct {
		Outcome   string  `json:"outcome"`
		DurationS float64 `json:"duration_s"`
		PeakC     float64 `json:"peak_c"`
	}
	out := succeeds(t, "simulate", schedule, "--units", "f", "--holdback", "off", "--json", "--trace", trace)
	check(t, json.Unmarshal([]byte(out), &result))
	if result.Outcome != "completed" || result.DurationS != 7800 || result.PeakC < 760 || result.PeakC > 775 {
		t.Errorf("%+v", result)
	}
	rows, _ := os.ReadFile(trace)
	if !bytes.HasPrefix(rows, []byte("time_s,setpoint_c,pv_c,sensor_c,chamber_c,output_pct,heat_pct,state\n0,21.111,")) {
		t.Errorf("the trace begins %.120q", rows)
	}
	if out := succeeds(t, "simulate", schedule, "--units", "F", "--fault", "open@600"); !strings.Contains(out, "FAULT after 0 h 11 min: sensor-open") {
		t.Errorf("printed %q", out)
	}
}

// absentWiring names a bus that no board has, and no pin, so that it is safe to run on a Pi.
const absentWiring = `state_dir = "state"
[[instrument]]
name = "kiln"
model = "kiln"
input_a = { chip = "max31856", spi = "SPI99.0" }
`

func TestRunWithoutTheHardwareSaysWhatIsMissingAndExits(t *testing.T) {
	config := file(t, "kiln.toml", absentWiring)
	fails(t, "kiln.toml, line 5: SPI99.0: /dev/spidev99.0 is missing; turn SPI on", "run", "--config", config)
	if _, err := os.Stat(filepath.Join(filepath.Dir(config), "state")); err == nil {
		t.Error("it made its state directory all the same")
	}
	fails(t, "needs --config FILE", "run")
}

func TestProfilesAreImportedListedAndDeleted(t *testing.T) {
	config, schedule := "--config="+file(t, "kiln.toml", absentWiring), file(t, "temper.json", temper)
	fails(t, "above the sensor's", "profile", "import", schedule, config, "--units=C")
	fails(t, "from 1 to 99", "profile", "import", schedule, config, "--units=F", "--number=100")
	for range 2 {
		succeeds(t, "profile", "import", schedule, config, "--units=F")
	}
	succeeds(t, "profile", "delete", "1", config)
	fails(t, "there is no profile 1", "profile", "delete", "1", config)
	if got, want := succeeds(t, "profile", "list", config), " 2  temper: 1 segment, peak 760.0 °C, 2 h 10 min\n"; got != want {
		t.Errorf("listed %q, want %q", got, want)
	}
}
