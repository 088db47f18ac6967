package tomlfile

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"quarterdin/storage/textfile"
)

type shop struct {
	Volts float64 `toml:"volts"`
	Kilns []struct {
		Name string `toml:"name"`
		Heat *struct {
			Pin       int  `toml:"pin"`
			ActiveLow bool `toml:"active_low"`
		} `toml:"heat"`
		Notes Free `toml:"notes"`
	} `toml:"kiln"`
}

func decode(text string) (*Doc, error) {
	return Decode(textfile.File{Name: "f", Text: text}, &shop{})
}

const sample = `volts = 230
[[kiln]]
heat = { pin = 4 }
[[kiln]]
name = "b"
[kiln.heat]
pin = 5
[kiln.notes]
a.b = 1_000
"c.d" = "e"
`

func TestEveryKeyKnowsItsLine(t *testing.T) {
	doc, err := decode(sample)
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]int{
		"volts": 1, "kiln.0.heat.pin": 3, "kiln.1.heat.pin": 7, "kiln.1.heat.active_low": 6, "kiln.0.name": 2, "x": 0,
	} {
		if got := doc.Line(path); got != want {
			t.Errorf("%s is on line %d, want %d", path, got, want)
		}
	}
	if got, want := doc.Entries("kiln.1.notes"), []Entry{{"a.b", "1000", 9}, {"c.d", "e", 10}}; !slices.Equal(got, want) {
		t.Errorf("entries %v", got)
	}
}

func TestMistakesAreNamedWithLineAndRemedy(t *testing.T) {
	for text, want := range map[string]string{
		"\nvolt = 1":                      `line 2: unknown key "volt"; did you mean "volts"?`,
		"Volts = 1":                       `line 1: unknown key "Volts"; did you mean "volts"?`,
		"[[kiln]]\nheat = { colour = 1 }": `line 2: unknown key "colour"; use one of pin, active_low`,
		"[oven]\na = 1":                   `line 1: unknown key "oven"`,
		"volts = nan":                     "line 1: volts must be a number, not nan",
		"volts = '230'":                   "line 1: volts must be a number, without quotes",
		"[kiln]":                          "line 1: kiln must be a list of tables, each headed [[kiln]]",
		"[kiln.heat]":                     "line 1: kiln must be a list of tables",
		"[[kiln]]\nheat = 4":              "line 2: heat must be one table, such as heat = { pin = ... }",
		"[[kiln]]\nheat.pin = 4.5":        "line 2: pin must be a whole number",
		"[[kiln]]\nnotes.a = [1]":         "line 2: a must be a number, or text",
		"volts = 1\nvolts = 2":            "line 2: ",
		"\n\nvolts = ":                    "line 3: ",
		"[[kiln]]\nnotes" + strings.Repeat(".a", 99) + "=1": "limit of 16",
		"volts = " + strings.Repeat("[", 500000):            "line 1: ",
	} {
		if _, err := decode(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %.200v, want %q", text, err, want)
		}
	}
}

func decodesOrSaysWhere(text string) bool {
	_, err := decode(text)
	return err == nil || strings.HasPrefix(err.Error(), "f, line ")
}

func TestShuffledLinesDecodeOrSayWhere(t *testing.T) {
	lines := append(strings.Split(sample, "\n"), "kiln = [{name = 1}, {}]", "kiln.name = 'x'", "[[kiln.heat]]")
	rapid.Check(t, func(t *rapid.T) {
		if text := strings.Join(rapid.SliceOf(rapid.SampledFrom(lines)).Draw(t, "lines"), "\n"); !decodesOrSaysWhere(text) {
			t.Fatalf("no line for %q", text)
		}
	})
}

func FuzzDecode(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, text string) {
		if !decodesOrSaysWhere(text) {
			t.Errorf("no line for %q", text)
		}
	})
}
