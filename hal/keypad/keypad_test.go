package keypad

import (
	"slices"
	"testing"
	"time"
)

const (
	up Keys = 1 << iota
	enter
	setup
)

type touch struct {
	keys Keys
	ms   time.Duration
}

func gestures(touches ...touch) (events []Event) {
	d := Decoder{Behaviours: [MaxKeys]Behaviour{{Repeats: true}, {}, {LongAfter: 5 * time.Second}}}
	now := time.Duration(0)
	for _, touch := range append(touches, touch{0, 100}) {
		for end := now + touch.ms*time.Millisecond; now < end; now += PollPeriod {
			if e := d.Step(touch.keys, now); e.Gesture != Nothing {
				events = append(events, e)
			}
		}
	}
	return events
}

func TestGestures(t *testing.T) {
	rest := touch{0, 100}
	for name, c := range map[string]struct {
		touches []touch
		want    []Event
	}{
		"a spike of noise": {[]touch{rest, {up, 20}}, nil},
		"a quick tap":      {[]touch{rest, {up, 40}}, []Event{{Press, up}}},
		"a bouncing press": {[]touch{rest, {up, 20}, {0, 20}, {up, 200}, {0, 20}, {up, 60}}, []Event{{Press, up}}},
		"a held arrow":     {[]touch{rest, {up, 700}}, []Event{{Press, up}, {Repeat, up}, {Repeat, up}}},
		"a held Enter":     {[]touch{rest, {enter, 3000}}, []Event{{Press, enter}}},
		"Setup for 4.9 s":  {[]touch{rest, {setup, 4900}}, []Event{{Press, setup}}},
		"Setup for 12 s":   {[]touch{rest, {setup, 12000}}, []Event{{LongPress, setup}}},
		"two fingers nearly together": {
			[]touch{rest, {up, 60}, {up | enter, 900}, {up, 900}}, []Event{{Press, up | enter}},
		},
		"Enter held, then an arrow": {
			[]touch{rest, {enter, 1000}, {up | enter, 100}, {enter, 200}}, []Event{{Press, up | enter}},
		},
		"a key that sticks later": {
			[]touch{rest, {enter, 16000}, {enter | setup, 5100}, {enter, 100}}, []Event{{LongPress, setup}},
		},
		"a roll from key to key": {[]touch{rest, {enter, 100}, {setup, 100}}, []Event{{Press, enter}, {Press, setup}}},
		"a key stuck at power-up": {
			[]touch{{up, 900}, {up | enter, 100}, {up, 100}, rest, {up, 100}}, []Event{{Press, enter}, {Press, up}},
		},
	} {
		if got := gestures(c.touches...); !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}
