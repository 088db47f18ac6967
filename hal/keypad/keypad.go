// Package keypad turns the contacts of up to eight keys into presses, repeats,
// long presses and chords.
package keypad

import (
	"math/bits"
	"time"
)

// MaxKeys is how many keys a keypad can have.
const MaxKeys = 8

// Keys is a set of keys: bit n is key n.
type Keys uint8

// PollPeriod is how often the contacts are read while a key is down. A change counts once two
// reads agree, which outlasts the bounce of a contact.
const PollPeriod = 20 * time.Millisecond

const (
	// Keys at rest are read less often, to spare the processor. The second read then comes sooner, so a tap of 60 ms still counts.
	restPeriod, confirmAfter = 50 * time.Millisecond, 10 * time.Millisecond
	// chordWindow is how long a repeating key waits for a second finger.
	chordWindow = 80 * time.Millisecond
	repeatDelay = 500 * time.Millisecond
	repeatEvery = 120 * time.Millisecond
	// stuckAfter is longer than any finger holds a key.
	stuckAfter = 15 * time.Second
)

// Gesture is what was done with the keys.
type Gesture uint8

// The gestures.
const (
	Nothing Gesture = iota
	Press           // of one key, or of several as a chord
	Repeat
	LongPress
)

// Event is one gesture.
type Event struct {
	Gesture Gesture
	Keys    Keys
}

// Behaviour says what holding a key does. A key that does not repeat acts on
// its release, so it can also be held first to make a chord.
type Behaviour struct {
	Repeats   bool
	LongAfter time.Duration // 0 for no long press
}

// Decoder recognises gestures.
type Decoder struct {
	Behaviours [MaxKeys]Behaviour
	// LongChord is a chord that acts only once it has been held for LongChordAfter.
	LongChord      Keys
	LongChordAfter time.Duration

	started bool
	raw     Keys
	stuck   Keys
	down    Keys
	downAt  [MaxKeys]time.Duration
	since   time.Duration
	nextAt  time.Duration // of the next repeat; 0 before the press
	spent   bool          // the gesture is over, and waits for all keys to come up
}

// Stuck returns the keys that have been down since power-up, or for too long. They are ignored until released.
func (d *Decoder) Stuck() Keys { return d.stuck }

// Period is how often Step should now be called.
func (d *Decoder) Period() time.Duration {
	switch {
	case d.down != 0:
		return PollPeriod
	case d.raw&^d.stuck != 0:
		return confirmAfter
	default:
		return restPeriod
	}
}

// Step takes the keys that are down now.
func (d *Decoder) Step(raw Keys, now time.Duration) Event {
	if !d.started {
		d.started, d.raw, d.stuck = true, raw, raw
	}
	steady := raw == d.raw
	d.raw = raw
	if !steady {
		return Event{}
	}
	d.stuck &= raw
	for n := range d.downAt {
		if key := Keys(1 << n); d.down&key == 0 {
			d.downAt[n] = now
		} else if now-d.downAt[n] > stuckAfter {
			d.stuck, d.down = d.stuck|key&raw, 0
		}
	}
	was := d.down
	d.down = raw &^ d.stuck
	if was == 0 {
		d.since, d.nextAt, d.spent = now, 0, false
	}
	switch {
	case d.spent:
		return Event{}
	case was != 0 && was == d.LongChord:
		if d.spent = d.down != was || now-d.since >= d.LongChordAfter; d.spent && d.down == was {
			return Event{LongPress, was}
		}
		return Event{}
	case d.down != 0 && d.down == d.LongChord:
		return Event{}
	case bits.OnesCount8(uint8(d.down)) > 1:
		d.spent = true
		return Event{Press, d.down}
	case was != 0 && d.down != was:
		return d.released(was, now)
	case d.down != 0:
		return d.held(now)
	default:
		return Event{}
	}
}

func (d *Decoder) released(key Keys, now time.Duration) Event {
	pressed := d.nextAt != 0
	d.since, d.nextAt = now, 0 // the finger may have rolled on to another key
	if pressed {
		return Event{}
	}
	return Event{Press, key}
}

func (d *Decoder) held(now time.Duration) Event {
	switch b := d.Behaviours[bits.TrailingZeros8(uint8(d.down))]; {
	case b.LongAfter > 0 && now-d.since >= b.LongAfter:
		d.spent = true
		return Event{LongPress, d.down}
	case b.Repeats && d.nextAt == 0 && now-d.since >= chordWindow:
		d.nextAt = d.since + repeatDelay
		return Event{Press, d.down}
	case d.nextAt != 0 && now >= d.nextAt:
		d.nextAt = now + repeatEvery
		return Event{Repeat, d.down}
	default:
		return Event{}
	}
}
