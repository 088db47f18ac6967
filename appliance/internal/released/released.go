// Package released lets tests hold the tree to the names of the last release.
// A baseline is sorted text with one fact on each line. The tree may have more facts, and never fewer.
package released

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
)

var rewrite = flag.Bool("release", false, "rewrite the baselines of the released names; see make baseline")

// Facts is a set of lines that are true of this tree.
type Facts map[string]bool

// Addf adds a line.
func (f Facts) Addf(format string, args ...any) { f[fmt.Sprintf(format, args...)] = true }

// Check fails for each line of a baseline that is no longer true.
func (f Facts) Check(t testing.TB, baseline string) {
	t.Helper()
	if *rewrite {
		text := strings.Join(slices.Sorted(maps.Keys(f)), "\n") + "\n"
		if err := os.WriteFile(baseline, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		return
	}
	text, err := os.ReadFile(baseline)
	if err != nil {
		t.Fatal(err)
	}
	if len(text) == 0 {
		t.Fatalf("%s is empty", baseline)
	}
	for line := range strings.Lines(string(text)) {
		if line = strings.TrimRight(line, "\r\n"); !f.holds(line) {
			t.Errorf("released, but now gone or changed: %s", line)
		}
	}
}

// holds lets an integer widen to any number.
func (f Facts) holds(line string) bool {
	key, isInteger := strings.CutSuffix(line, ": integer")
	return f[line] || isInteger && f[key+": number"]
}
