package serial

import (
	"errors"
	"fmt"
	"time"
)

const (
	// clearPatience is how long a frame waits for CTS. A later reply would land in another exchange.
	clearPatience = time.Second
	clearPoll     = 2 * time.Millisecond
)

// modem is a device with handshake lines.
type modem interface {
	Device
	setRTS(active bool) error
	cts() (active bool, err error)
}

func (u *uart) setRTS(active bool) error { return u.port.SetRTS(active) }

func (u *uart) cts() (bool, error) {
	bits, err := u.port.GetModemStatusBits()
	return err == nil && bits.CTS, err
}

// handshaker asks before each write. The kernel's flow control will not do: it keeps RTS
// active all the time, and would send a stale reply whenever CTS came back.
type handshaker struct {
	modem
}

func withHandshake(dev Device) (Device, error) {
	m, ok := dev.(modem)
	if !ok {
		return dev, errors.New("the port has no RTS and CTS; remove handshake")
	}
	if err := m.setRTS(false); err != nil {
		return dev, fmt.Errorf("the port has no RTS and CTS (%w); remove handshake", err)
	}
	return handshaker{m}, nil
}

// Write drops a frame that is never cleared, as that is no failure of the port.
func (h handshaker) Write(frame []byte) (err error) {
	if err := h.setRTS(true); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, h.setRTS(false)) }()
	for end := time.Now().Add(clearPatience); time.Now().Before(end); time.Sleep(clearPoll) {
		switch cleared, err := h.cts(); {
		case err != nil:
			return err
		case cleared:
			return errors.Join(h.modem.Write(frame), h.Drain())
		}
	}
	return nil
}
