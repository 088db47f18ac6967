// Package contact reads a switch between a pin and ground, debounced.
package contact

import (
	"fmt"
	"sync/atomic"
	"time"

	"periph.io/x/conn/v3/gpio"

	"quarterdin/hal"
)

const period = 20 * time.Millisecond

// Input is one contact.
type Input struct {
	pin      gpio.PinIn
	debounce time.Duration

	raw    bool
	since  time.Duration
	known  atomic.Bool
	closed atomic.Bool
	readAt atomic.Int64
}

// New returns a contact whose changes count once they have lasted for debounce.
func New(pin gpio.PinIn, debounce time.Duration) (*Input, error) {
	if err := pin.In(gpio.PullUp, gpio.NoEdge); err != nil {
		return nil, fmt.Errorf("making %s an input: %w", pin.Name(), err)
	}
	return &Input{pin: pin, debounce: debounce}, nil
}

// Poll reads the pin, and returns when it must next be called.
func (in *Input) Poll(now time.Duration) time.Duration {
	level, err := hal.Sense(in.pin)
	if err != nil {
		return now + period
	}
	if closed := level == gpio.Low; closed != in.raw {
		in.raw, in.since = closed, now
	}
	// The first reading is no change, or a contact closed all along would seem to close.
	if now-in.since >= in.debounce || !in.known.Load() {
		in.closed.Store(in.raw)
	}
	in.readAt.Store(int64(now))
	in.known.Store(true)
	return now + period
}

// State returns the contact, and whether that is known: read at all, and within the last second.
func (in *Input) State(now time.Duration) (closed, known bool) {
	known = in.known.Load() && now-time.Duration(in.readAt.Load()) < time.Second
	return in.closed.Load(), known
}
