package serial

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"periph.io/x/conn/v3/gpio"
)

// slowHost raises CTS some time after RTS.
type slowHost struct {
	script
	after   time.Duration
	askedAt time.Time
	err     error
}

func (h *slowHost) setRTS(active bool) error {
	h.rts.L, h.askedAt = gpio.Level(active), time.Now()
	return h.err
}

func (h *slowHost) cts() (bool, error) { return time.Since(h.askedAt) >= h.after, h.err }

func TestAHandshakeSendsOnlyWhatTheHostClearsInTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for after, want := range map[time.Duration]string{300 * time.Millisecond: "write High, drain High", time.Hour: ""} {
			host := &slowHost{after: after}
			p := must(NewPort(host, line, Options{Handshake: true}))
			host.calls = nil
			began := time.Now()
			err := p.Send([]byte("reply"))
			if got := strings.Join(host.calls, ", "); err != nil || got != want || host.rts.L == gpio.High || time.Since(began) != min(after, time.Second) {
				t.Errorf("CTS after %v: %q in %v, RTS %v, %v", after, got, time.Since(began), host.rts.L, err)
			}
		}
	})
}

func TestAHandshakeNeedsAPortWithItsLines(t *testing.T) {
	_, err := NewPort(must(OpenUART(newPTY(t).Path, false)), line, Options{Handshake: true})
	if err == nil || !strings.Contains(err.Error(), "remove handshake") {
		t.Errorf("got %v", err)
	}
}

func TestAHandshakeReportsALostAdapter(t *testing.T) {
	host := &slowHost{}
	p := must(NewPort(host, line, Options{Handshake: true}))
	host.err = io.ErrClosedPipe
	if err := p.Send([]byte("reply")); !errors.Is(err, host.err) {
		t.Errorf("got %v", err)
	}
}
