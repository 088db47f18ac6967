package main

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"testing"
)

func convert(args, stdin string) (string, error) {
	var out bytes.Buffer
	cmd := rootCommand()
	cmd.SetArgs(strings.Fields("convert " + args))
	cmd.SetIn(strings.NewReader(stdin))
	cmd.SetOut(&out)
	err := cmd.Execute()
	return out.String(), err
}

func TestConvertBothWays(t *testing.T) {
	for args, want := range map[string]struct {
		value, within float64
		decimals      int
	}{
		"thermocouple --type K --temp 1000":               {41.276, 0.0005, 6},
		"thermocouple --type k --mv -3.554":               {-100, 0.02, 3},
		"thermocouple --type K --mv 47.838 --junction 25": {1200, 0.03, 3},
		"thermocouple --type S --temp 1832 --units F":     {9.587, 0.0005, 6},
		"thermocouple --type PlatinelII --temp 1395":      {55.257, 0.001, 6},
		"rtd --temp 100":                                  {138.51, 0.005, 4},
		"rtd --type pt1000 --ohms 803.1":                  {-50, 0.02, 3},
		"dewpoint --mv 1100 --temp 1700 --units F":        {36.16, 0.005, 3},
		"dewpoint --dewpoint 36.16 --temp 1700 --units F": {1100, 0.02, 6},
		"carbon --mv 1100 --temp 1500 --units F":          {0.7398, 0.00005, 6},
		"carbon --carbon 0.7398 --temp 1500 --units F":    {1100, 0.01, 6},
		"oxygen --mv 100 --temp 650":                      {0.1372313, 0.00003, 7},
		"oxygen --oxygen 20.95 --temp 650":                {0, 0, 6},

		"dewpoint --mv 1100 --temp 1700 --units F --method first-principles": {40.30, 0.3, 3},
	} {
		out, err := convert(args, "")
		got, parseErr := strconv.ParseFloat(strings.TrimSuffix(out, "\n"), 64)
		_, decimals, _ := strings.Cut(out, ".")
		if err != nil || parseErr != nil || math.Abs(got-want.value) > want.within || len(decimals) != want.decimals+1 {
			t.Errorf("%s: %q, %v; want %g", args, out, err, want.value)
		}
	}
}

func TestConvertReadsLinesAndStopsAtABadOne(t *testing.T) {
	out, err := convert("rtd --temp -", "\uFEFF0\r\n\n 850 \n1,5\n0")
	if out != "100.0000\n390.4811\n" || err == nil || !strings.Contains(err.Error(), `line 4: "1,5" is not a number`) {
		t.Errorf("%q, %v", out, err)
	}
	if out, err := convert("rtd --temp -", "\xff\xfe0\x00\r\x00\n\x00"); out != "100.0000\n" || err != nil {
		t.Errorf("UTF-16: %q, %v", out, err)
	}
	if _, err := convert("rtd --temp -", strings.Repeat("0", 1<<20)); err == nil || !strings.Contains(err.Error(), "limit of 1024") {
		t.Errorf("an endless line: %v", err)
	}
}

func TestConvertRefusesWhatHasNoAnswer(t *testing.T) {
	for args, want := range map[string]string{
		"thermocouple --mv 1":                     "give --type with one of K, B",
		"thermocouple --type K":                   "give either --mv or --temp",
		"thermocouple --type K --mv 1 --temp 1":   "give either",
		"thermocouple --type K --temp 1373":       "outside type K's range, -270 to 1372 °C",
		"thermocouple --type B --mv 0":            "outside type B's range, 0.002 to 13.820 mV",
		"thermocouple --type K --mv nan":          "not a number",
		"rtd --ohms 10":                           "outside type Pt100's range",
		"dewpoint --mv 1100":                      "give the probe's temperature",
		"dewpoint --mv 0 --temp 900":              "outside the range of dew points",
		"dewpoint --mv 1100 --temp 900 --h2 0":    "from 1 to 100",
		"carbon --carbon 6 --temp 900":            "below 5.102",
		"oxygen --oxygen 0 --temp 900":            "above 0",
		"oxygen --mv 1 --temp 900 --units kelvin": "units must be C or F",
	} {
		if out, err := convert(args, ""); err == nil || out != "" || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %q, %v; want %q", args, out, err, want)
		}
	}
}
