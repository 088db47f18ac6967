package storage

import (
	"bytes"
	"encoding/json"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"quarterdin/controller/profile"
)

func kilnHolding(profiles map[int]*profile.Profile) []Contents {
	return []Contents{{Name: "main", Model: "kiln", Table: table, Settings: table.Defaults(), Profiles: profiles}}
}

func TestABackupReadsTheSameHoweverItWasSaved(t *testing.T) {
	p := &profile.Profile{Name: `Weiß  "é" \`, Cycles: 2, Holdback: new(5.0), Draft: []float64{1}, Segments: []profile.Segment{{TargetC: 600}}}
	want := kilnHolding(map[int]*profile.Profile{2: p, 10: p})
	written, err := EncodeBackup(want)
	var indented, compact bytes.Buffer
	if err != nil || json.Compact(&compact, written) != nil || json.Indent(&indented, written, "", " ") != nil || indented.String() != string(written) {
		t.Fatalf("%v: %s", err, written)
	}
	text := string(written)
	wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
	legacy, _ := charmap.Windows1252.NewEncoder().String(text)
	for name, text := range map[string]string{
		"as written": text, "on one line": compact.String(), "UTF-16": wide, "Windows-1252": legacy,
		"Notepad": "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n") + "\x1A",
		"pasted":  strings.ReplaceAll(text, ": ", ":\u00A0"),
		"padded":  strings.Replace(text, "\n", strings.Repeat(" \n", 50000), 1),
	} {
		got, err := ReadBackup("b", iotest.OneByteReader(strings.NewReader(text)), kilnHolding(nil))
		if err != nil || got[0].Settings != want[0].Settings || !reflect.DeepEqual(got[0].Profiles, want[0].Profiles) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestABadBackupIsRefusedAtItsLineInLittleMemory(t *testing.T) {
	const head = "{\"quarterdin_backup\": 1,\r\n\r\n\"instruments\": [{\"name\": \"main\", \"model\": \"kiln\",\n"
	filled := func(start, middle string) string {
		return head + start + strings.Repeat(middle, (MaxBackupSize-200)/len(middle))
	}
	for _, c := range []struct{ start, middle, want string }{
		{`"profiles": {"1": {"segments": [`, "{},", "line 4: this is not a whole quarterdin backup: there are more than the limit of 999 segments"},
		{`"profiles": {"1": {"draft": [`, "1,", "limit of 8192 numbers"},
		{`"profiles": {`, `"1": {},`, "limit of 128 profiles"},
		{`"profiles": {"1": {"name": "`, "a", "limit of 4096 bytes"},
		{`"settings": {`, `"a": 1,`, " settings"},
		{`"settings": {"a": [`, "1,", "limit of 4096 bytes"},
		{`"name": "main"}`, ",{}", "limit of 64 instruments"},
		{"\"settings\": {\n\n\"control.band\": -1\n}}]}", " ", "line 6: main: "},
		{"\"profiles\": {\n\"1\": {\n\"cycles\": \"2\"\n}}}]}", " ", "line 6: this is not a whole"},
		{"\"profiles\": {\n\"1\": {\n\"cycle\": 2\n}}}]}", " ", `unknown field "cycle"`},
		{`"settings": {}}]}` + strings.Repeat(" ", 200), " ", "larger than the limit of 32 MB"},
	} {
		text, instruments := filled(c.start, c.middle), kilnHolding(nil)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := ReadBackup("b", strings.NewReader(text), instruments)
		runtime.ReadMemStats(&after)
		if mb := (after.TotalAlloc - before.TotalAlloc) >> 20; err == nil || !strings.Contains(err.Error(), c.want) || mb >= 8 {
			t.Errorf("%.60q: %d MB, and %v; want %q", c.start, mb, err, c.want)
		}
	}
}

func TestNothingIsWrittenOfABackupThatCouldNotBeRestored(t *testing.T) {
	long := &profile.Profile{Name: strings.Repeat("a", MaxBackupSize/2)}
	var out bytes.Buffer
	if err := WriteBackup(&out, kilnHolding(map[int]*profile.Profile{1: long, 2: long})); err == nil || out.Len() > 0 {
		t.Errorf("%d bytes, and %v", out.Len(), err)
	}
}
