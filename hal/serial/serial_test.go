package serial

import (
	"bytes"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/sys/unix"
	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/gpio/gpiotest"

	"quarterdin/controller/param"
)

var line = Line{Baud: 9600, DataBits: 8, Parity: param.ParityEven, StopBits: 1}

// script is a Device that hands out chunks, and notes the RTS pin at each call.
type script struct {
	chunks   []string
	rts      gpiotest.Pin
	calls    []string
	writeErr error
}

func (s *script) Read(p []byte, _ time.Duration) (int, error) {
	if len(s.chunks) == 0 {
		return 0, nil
	}
	n := copy(p, s.chunks[0])
	s.chunks = s.chunks[1:]
	return n, nil
}

func (s *script) Write([]byte) error {
	s.calls = append(s.calls, "write "+s.rts.L.String())
	return s.writeErr
}

func (s *script) Drain() error {
	s.calls = append(s.calls, "drain "+s.rts.L.String())
	return nil
}

func (s *script) SetLine(Line) error { return nil }
func (s *script) Close() error       { return nil }

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func receiveAll(p *Port) (got string) {
	buf := make([]byte, 64)
	for n := must(p.Receive(buf, time.Second)); n > 0; n = must(p.Receive(buf, time.Second)) {
		got += string(buf[:n])
	}
	return got
}

func TestACharacterAt9600EvenIsElevenBits(t *testing.T) {
	if got := line.Character().Microseconds(); got != 1145 {
		t.Errorf("%d µs", got)
	}
}

func TestEchoRemoval(t *testing.T) {
	for name, c := range map[string]struct {
		after  time.Duration
		chunks []string
		want   string
	}{
		"whole":                {0, []string{"reply", "request"}, "request"},
		"split and merged":     {0, []string{"re", "p", "lyrequest"}, "request"},
		"the same frame again": {0, []string{"replyreply"}, "reply"},
		"after a stray byte":   {0, []string{"\x00reply"}, "\x00"},
		"no echo came":         {0, []string{"re", "quest"}, "request"},
		"too late for an echo": {time.Second, []string{"reply"}, "reply"},
	} {
		synctest.Test(t, func(t *testing.T) {
			p := must(NewPort(&script{chunks: c.chunks}, line, Options{Echo: true}))
			if err := p.Send([]byte("reply")); err != nil {
				t.Fatal(err)
			}
			time.Sleep(c.after)
			if got := receiveAll(p); got != c.want {
				t.Errorf("%s: received %q, want %q", name, got, c.want)
			}
		})
	}
}

func TestTheRTSPinIsHighUntilTheLastBitHasLeft(t *testing.T) {
	dev := &script{}
	p := must(NewPort(dev, line, Options{RTSPin: &dev.rts}))
	dev.calls = nil
	err := p.Send([]byte("reply"))
	if want := []string{"write High", "drain High"}; err != nil || !slices.Equal(dev.calls, want) || dev.rts.L != gpio.Low {
		t.Errorf("calls %v, then RTS %v, %v", dev.calls, dev.rts.L, err)
	}
	dev.writeErr = errors.New("unplugged")
	if err := p.Send([]byte("reply")); err == nil || dev.rts.L != gpio.Low {
		t.Errorf("after a failed write: RTS %v, %v", dev.rts.L, err)
	}
}

func newPTY(t *testing.T) *PTY {
	t.Helper()
	pty := must(OpenPTY())
	t.Cleanup(func() { _ = pty.Close() })
	return pty
}

func TestEveryByteValueCrossesARealDevice(t *testing.T) {
	pty := newPTY(t)
	p := must(NewPort(must(OpenUART(pty.Path, false)), line, Options{}))
	all := make([]byte, 256)
	for i := range all {
		all[i] = byte(i)
	}
	if err := errors.Join(p.Send(all), pty.Write(all)); err != nil {
		t.Fatal(err)
	}
	for _, read := range []func([]byte, time.Duration) (int, error){pty.Read, p.Receive} {
		got := make([]byte, 256)
		for at, n := 0, 1; at < len(got) && n > 0; at += n {
			n = must(read(got[at:], 5*time.Second))
		}
		if !bytes.Equal(got, all) {
			t.Errorf("received % X", got)
		}
	}
	if err := p.Close(); err != nil {
		t.Error(err)
	}
}

func TestAPortThatCannotServeSaysWhatToDo(t *testing.T) {
	_, missing := OpenUART(t.TempDir()+"/ttyUSB0", false)
	_, noRS485 := OpenUART(newPTY(t).Path, true)
	_, notSerial := OpenUART(os.DevNull, false)
	for want, err := range map[string]error{
		"plug the adapter in": missing, "has no kernel RS-485 mode": noRS485, "is a serial port": notSerial,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheNextMasterDoesNotGetAnOldReply(t *testing.T) {
	pty := newPTY(t)
	open := func() int { return must(unix.Open(pty.Path, unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK, 0)) }
	first := open()
	if err := errors.Join(pty.Write([]byte("old")), unix.Close(first)); err != nil {
		t.Fatal(err)
	}
	buf := make([]byte, 8)
	must(pty.Read(buf, time.Millisecond))
	second := open()
	defer func() { _ = unix.Close(second) }()
	if n, err := unix.Read(second, buf); !errors.Is(err, unix.EAGAIN) {
		t.Errorf("read %d bytes, %v", n, err)
	}
}

func TestAMiniUARTWithParityAndALoginConsoleAreFound(t *testing.T) {
	dev := t.TempDir()
	if err := errors.Join(os.WriteFile(dev+"/ttyS0", nil, 0o600), os.Symlink("ttyS0", dev+"/serial0")); err != nil {
		t.Fatal(err)
	}
	found := Pitfalls(dev+"/serial0", param.ParityEven, "console=ttyS0,115200 console=tty1 quiet")
	if len(found) != 2 || !strings.Contains(found[0].Error(), "mini UART") || !strings.Contains(found[1].Error(), "login console") {
		t.Errorf("found %v", found)
	}
	if found := Pitfalls(dev+"/serial0", param.ParityNone, "console=tty1"); found != nil {
		t.Errorf("found %v", found)
	}
}
