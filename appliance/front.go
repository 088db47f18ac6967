package appliance

import (
	"log/slog"
	"sync/atomic"
	"time"

	"quarterdin/appliance/internal/task"
	"quarterdin/hal/keypad"
	"quarterdin/hal/lcd"
	"quarterdin/ui/panel"
)

const (
	displayPeriod = 250 * time.Millisecond
	maxKeyQueue   = 64
)

// front joins the panel to the keys and the LCD. Each of the three has a task,
// so a display that hangs on its bus does not cost the operator the stop key.
type front struct {
	log     *slog.Logger
	panel   *panel.Panel
	lcd     *lcd.Dev
	keys    keypad.Contacts
	decoder keypad.Decoder
	stuck   *atomic.Bool

	events chan panel.Event
	frames chan panel.Frame // holds the newest

	logic, display *task.Task
	lcdFailing     bool
}

func newFront(a *appliance) *front {
	var faces []panel.Face
	for i, in := range a.instruments {
		faces = append(faces, panel.Face{Instrument: a.journal.For(in, "the panel"), Layout: a.cfg.Instruments[i].Model.Layout, Replies: in.Replies.Load})
	}
	f := &front{
		log: a.log, panel: panel.New(a.cfg.LCD.Columns, a.cfg.LCD.Rows, faces), lcd: a.wiring.lcd, keys: a.wiring.keys,
		stuck: &a.keyStuck, events: make(chan panel.Event, maxKeyQueue), frames: make(chan panel.Frame, 1),
	}
	for n := range keypad.MaxKeys {
		key := panel.Keys(1 << n)
		f.decoder.Behaviours[n] = keypad.Behaviour{Repeats: key&panel.Arrows != 0, LongAfter: panel.LongPress(key)}
	}
	f.decoder.LongChord, f.decoder.LongChordAfter = keypad.Keys(panel.Mode|panel.Enter), panel.LongPress(panel.Mode|panel.Enter)
	f.logic, f.display = task.New("the panel", f.pollPanel), task.New("the display", f.pollDisplay)
	return f
}

// tasks keep the operator's time, however fast a simulated process runs.
func (f *front) tasks() []*task.Task {
	if f == nil {
		return nil
	}
	if f.keys == nil {
		return []*task.Task{f.logic, f.display}
	}
	return []*task.Task{task.New("the keypad", f.pollKeys), f.logic, f.display}
}

// press never blocks; keys beyond the queue are dropped.
func (f *front) press(e panel.Event) {
	select {
	case f.events <- e:
	default:
	}
	f.logic.Wake()
}

func (f *front) pollKeys(now time.Duration) time.Duration {
	if down, err := f.keys.Read(); err == nil {
		e := f.decoder.Step(down, now)
		f.stuck.Store(f.decoder.Stuck() != 0)
		// A repeat that had to queue would run on after the finger has left.
		if e.Gesture != keypad.Nothing && (e.Gesture != keypad.Repeat || len(f.events) == 0) {
			f.press(panel.Event{Keys: panel.Keys(e.Keys), Long: e.Gesture == keypad.LongPress})
		}
	}
	return task.Next(now, f.decoder.Period())
}

func (f *front) pollPanel(now time.Duration) time.Duration {
	for range len(f.events) {
		f.panel.Handle(<-f.events, now)
	}
	select {
	case <-f.frames:
	default:
	}
	f.frames <- f.panel.Render(now)
	f.display.Wake()
	return task.Next(now, displayPeriod)
}

func (f *front) pollDisplay(now time.Duration) time.Duration {
	select {
	case frame := <-f.frames:
		err := f.lcd.Show(frame.Lines, lcd.Cursor{Visible: frame.Cursor, Row: frame.CursorRow, Column: frame.CursorColumn}, now)
		if err != nil && !f.lcdFailing {
			f.log.Error("the display does not answer; check its wiring and its address", "error", err)
		}
		f.lcdFailing = err != nil
	default:
	}
	return task.Never
}

// farewell replaces the last temperature, which the glass would otherwise go on showing.
func (f *front) farewell() {
	if f != nil {
		_ = f.lcd.Show([]string{"Not running", "Heat is off"}, lcd.Cursor{}, 0) // there is nobody left to tell
	}
}
