package lcd

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"periph.io/x/conn/v3/i2c/i2ctest"

	"quarterdin/hal/sim"
)

var text = []string{"1222.2°C  Kühl ?   1", "second row         2", "third row          3", "fourth row         4"}

type bench struct {
	*Dev
	glass *sim.LCD
	bus   *i2ctest.Record
}

func newBench(columns, rows int) bench {
	board := sim.NewBoard(func() time.Duration { return 0 })
	glass := board.AddLCD("I2C1", 0x27, columns, rows)
	bus, _ := board.I2C("I2C1")
	record := &i2ctest.Record{Bus: bus}
	return bench{New(NewBackpack(record, 0x27), columns, rows, board.Sleep), glass, record}
}

func (b bench) show(t *testing.T, lines []string, cursor Cursor, now time.Duration) sim.Glass {
	t.Helper()
	b.bus.Ops = nil
	if err := b.Show(lines, cursor, now); err != nil {
		t.Fatal(err)
	}
	return b.glass.Glass()
}

func TestBothSizesShowTheirTextAndCursor(t *testing.T) {
	got := newBench(20, 4).show(t, append([]string{"1222.2°C  Kühl ☃   1"}, text[1:]...), Cursor{3, 7, true}, 0)
	if !slices.Equal(got.Lines, text) || !got.Cursor || got.CursorRow != 3 || got.CursorColumn != 7 {
		t.Errorf("20x4 shows %+v", got)
	}
	got = newBench(16, 2).show(t, []string{"longer than the glass", "short"}, Cursor{}, 0)
	if !slices.Equal(got.Lines, []string{"longer than the ", "short           "}) || got.Cursor {
		t.Errorf("16x2 shows %+v", got)
	}
}

func TestOnlyChangedCellsAreSent(t *testing.T) {
	b := newBench(16, 2)
	b.show(t, []string{"", "ab"}, Cursor{}, 0)
	if b.show(t, []string{"", "ab"}, Cursor{}, time.Second); len(b.bus.Ops) != 0 {
		t.Errorf("sent %v for no change", b.bus.Ops)
	}
	b.show(t, []string{"", "aZ"}, Cursor{}, time.Second)
	// Address 0x41, then 0x5A as data, each with RS settled first and the backlight on.
	want := []byte{0xC8, 0xCC, 0xC8, 0x1C, 0x18, 0x59, 0x5D, 0x59, 0xAD, 0xA9}
	if len(b.bus.Ops) != 1 || !bytes.Equal(b.bus.Ops[0].W, want) {
		t.Errorf("sent %X, want % X", b.bus.Ops, want)
	}
}

func TestGarbageFromRelayNoiseHealsWithinSeconds(t *testing.T) {
	for nibble := range byte(16) {
		b := newBench(20, 4)
		b.show(t, []string{"something else"}, Cursor{}, 0)
		b.glass.Glitch(nibble)
		if got := b.show(t, text, Cursor{}, time.Second); slices.Equal(got.Lines, text) {
			t.Errorf("glitch %X did no harm", nibble)
		}
		if got := b.show(t, text, Cursor{}, 3*time.Second); !slices.Equal(got.Lines, text) {
			t.Errorf("after glitch %X: %q", nibble, got.Lines)
		}
	}
}

func TestHealingDoesNotFlicker(t *testing.T) {
	b := newBench(20, 4)
	b.show(t, text, Cursor{}, 0)
	if got := b.show(t, text, Cursor{}, time.Minute); got.Clears != 0 || !slices.Equal(got.Lines, text) {
		t.Errorf("shows %+v", got)
	}
}

func TestADisplayThatIsPluggedInAgainComesBack(t *testing.T) {
	b := newBench(20, 4)
	b.show(t, nil, Cursor{}, 0)
	b.glass.Inject(sim.BusOnes)
	if err := b.Show(text, Cursor{}, time.Millisecond); err == nil {
		t.Error("no error while unplugged")
	}
	b.glass.ClearAll()
	b.glass.Inject(sim.ChipReset)
	if got := b.show(t, text, Cursor{}, 2*time.Millisecond); !slices.Equal(got.Lines, text) {
		t.Errorf("shows %q", got.Lines)
	}
}
