package released

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// complaints is a test whose errors are kept, and fail nothing.
type complaints struct {
	testing.TB
	lines []string
}

func (c *complaints) Errorf(_ string, args ...any) { c.lines = append(c.lines, fmt.Sprint(args...)) }

func TestOnlyLossesAndChangesAreNamed(t *testing.T) {
	baseline := filepath.Join(t.TempDir(), "baseline.txt")
	const text = "reply $.dropped: string\nreply $.kept[].on: boolean\nreply $.retyped: number\nreply $.widened: integer\n"
	if err := os.WriteFile(baseline, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	facts := Facts{}
	if err := facts.AddSample("reply", []byte(`{"added": 1, "kept": [{"on": true}], "retyped": "1", "widened": 1.5}`)); err != nil {
		t.Fatal(err)
	}
	got := &complaints{TB: t}
	facts.Check(got, baseline)
	if want := []string{"reply $.dropped: string", "reply $.retyped: number"}; !slices.Equal(got.lines, want) {
		t.Errorf("named %q, want %q", got.lines, want)
	}
}
