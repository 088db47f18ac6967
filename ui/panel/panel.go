// Package panel is the operator's side of a character LCD with eight keys. It
// takes key events and returns text; it knows no hardware and keeps no clock.
package panel

import (
	"errors"
	"time"

	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/controller/tune"
)

// Keys is a set of keys; more than one is a chord.
type Keys uint8

// The keys.
const (
	Up Keys = 1 << iota
	Down
	Left
	Right
	Enter
	Setup
	Setpoint
	Mode

	// Arrows are the keys that repeat while held.
	Arrows = Up | Down | Left | Right
)

// LongPress is how long a key must be held for its second meaning, or 0 if it has none.
func LongPress(key Keys) time.Duration {
	switch key {
	case Setup:
		return 5 * time.Second
	case Mode:
		return 2 * time.Second
	default:
		return 0
	}
}

// Event is a press or a repeat of keys, or a long press of one.
type Event struct {
	Keys Keys
	Long bool
}

// Instrument is what the panel shows and works.
type Instrument interface {
	Name() string
	Table() *param.Table
	Snapshot() controller.Snapshot
	Set(changes ...param.Change) error
	// Profiles returns the stored profiles by number. The map is not to be changed.
	Profiles() map[int]*profile.Profile
}

// Face is an instrument with its model's menus.
type Face struct {
	Instrument
	Menus []Menu
}

const (
	noticeTime = 3 * time.Second
	// idleTime without a key brings the home screen back, and drops an unfinished edit.
	idleTime = time.Minute
)

// screen is one state of the panel.
type screen interface {
	// key returns the screen to show next; nil is the home screen.
	key(p *Panel, keys Keys) screen
	draw(p *Panel, c *canvas)
}

// Panel is used by one goroutine.
type Panel struct {
	columns, rows int
	faces         []Face
	selected      int

	screen  screen
	now     time.Duration
	keyAt   time.Duration
	snap    controller.Snapshot
	notice  []string
	noticed time.Duration
	heard   tune.Result // the result of autotune that the operator has acknowledged
}

// New returns a panel of 16x2 or 20x4 characters for at least one instrument.
func New(columns, rows int, faces []Face) *Panel {
	return &Panel{columns: columns, rows: rows, faces: faces, screen: &home{}}
}

func (p *Panel) face() Face { return p.faces[p.selected] }

func (p *Panel) tall() bool { return p.rows > 2 }

func (p *Panel) catchUp(now time.Duration) {
	p.now, p.snap = now, p.face().Snapshot()
	if p.snap.Tuning == tune.Running {
		p.heard = tune.Untried
	}
	h, atHome := p.screen.(*home)
	if atHome && h.page == 0 {
		h.stage = p.snap.Stage
	} else if now-p.keyAt > idleTime || atHome && h.stage != p.snap.Stage {
		p.screen = &home{stage: p.snap.Stage}
	}
	if now-p.noticed > noticeTime {
		p.notice = nil
	}
}

// Handle acts on a key event. It may wait for a setting to reach the disk.
func (p *Panel) Handle(e Event, now time.Duration) {
	p.catchUp(now)
	p.keyAt, p.notice = now, nil
	var next screen
	switch {
	case e.Long && e.Keys == Mode:
		p.stopAll()
	case e.Long && e.Keys == Setup:
		next = &menuList{}
	default:
		next = p.screen.key(p, e.Keys)
	}
	if next == nil {
		next = &home{}
	}
	p.screen = next
}

// Render returns what the display should show.
func (p *Panel) Render(now time.Duration) Frame {
	p.catchUp(now)
	c := newCanvas(p.columns, p.rows)
	if p.notice == nil {
		p.screen.draw(p, c)
	}
	for i, line := range p.notice {
		c.put((p.rows-2)/2+i, line, "")
	}
	return c.Frame
}

// stopAll turns every instrument off, whichever is in view.
func (p *Panel) stopAll() {
	p.tell("Heat is off")
	for _, f := range p.faces {
		if err := f.Set(param.To(param.Stop, param.On)); err != nil {
			p.tell("STOP FAILED", f.Name())
		}
	}
}

// tell covers the screen with one or two lines, until the next key at most.
func (p *Panel) tell(lines ...string) { p.notice, p.noticed = lines, p.now }

// set makes changes, or tells the operator why not.
func (p *Panel) set(changes ...param.Change) bool {
	err := p.face().Set(changes...)
	refusal, _ := errors.AsType[*param.Refusal](err)
	switch {
	case err == nil:
		p.snap = p.face().Snapshot()
		return true
	case refusal == nil:
		p.tell("Failed", err.Error())
	case refusal.Reason == param.OutOfRange:
		p.tell(refusal.Brief, p.span(refusal.ID, refusal.Min, refusal.Max))
	default:
		p.tell("Refused", refusal.Brief)
	}
	return false
}

// turn moves an index by the arrow keys, round a list of n.
func turn(index, n int, keys Keys) int {
	switch keys {
	case Down, Right:
		return (index + 1) % n
	case Up, Left:
		return (index + n - 1) % n
	default:
		return index % n
	}
}
