package terminal

import (
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"quarterdin/ui/panel"
)

func TestTheKeyboardWorksThePanel(t *testing.T) {
	// Up, left in application mode, F4 (which ends in S), Delete, Escape, then letters.
	const typed = "\x1b[A\x1bOD\x1bOS\x1b[3~\x1bm\rS<xqm"
	var got []panel.Event
	readKeys(iotest.OneByteReader(strings.NewReader(typed)), func(e panel.Event) { got = append(got, e) })
	want := []panel.Event{
		{Keys: panel.Up}, {Keys: panel.Left}, {Keys: panel.Mode}, {Keys: panel.Enter},
		{Keys: panel.Setup, Long: true}, {Keys: panel.Left | panel.Enter},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTheCursorIsInReverseVideo(t *testing.T) {
	got := picture(panel.Frame{Lines: []string{"abc", "°12"}, Cursor: true, CursorRow: 1, CursorColumn: 1})
	want := []string{"  ┌─────┐", "  │ abc │", "  │ °\x1b[7m1\x1b[27m2 │", "  └─────┘"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
