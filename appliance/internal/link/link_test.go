package link

import (
	"bytes"
	"context"
	"errors"
	"io"
	"log/slog"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"quarterdin/appliance/model/kiln"
	"quarterdin/appliance/protocol/modbus"
	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/hal/serial"
)

var kilnModel = kiln.Model()

// slowToSave is a value that takes longer to store than the master waits.
const slowToSave = 99

// settings is an instrument that only keeps what it is given.
type settings struct {
	mu sync.Mutex
	v  param.Values
}

func (s *settings) Table() *param.Table { return kilnModel.Table }

func (s *settings) Name() string                           { return "main" }
func (s *settings) Factory() param.Values                  { return kilnModel.Table.Defaults() }
func (s *settings) Profiles() map[int]*profile.Profile     { return nil }
func (s *settings) SetProfile(int, *profile.Profile) error { return errors.ErrUnsupported }

func (s *settings) Snapshot() controller.Snapshot {
	s.mu.Lock()
	defer s.mu.Unlock()
	return controller.Snapshot{Values: s.v}
}

func (s *settings) Set(changes ...param.Change) (err error) {
	if changes[0].Value == slowToSave {
		time.Sleep(1500 * time.Millisecond)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.v, err = kilnModel.Table.With(s.v, changes)
	return err
}

type reply struct {
	frame []byte
	line  serial.Line
}

// wire is the line between a test and a link. A nil chunk is the adapter being pulled out.
type wire struct {
	toSlave chan []byte
	replies chan reply
	echoes  bool
	line    serial.Line
}

func (w *wire) Read(p []byte, timeout time.Duration) (int, error) {
	select {
	case chunk := <-w.toSlave:
		if chunk == nil {
			return 0, io.EOF
		}
		return copy(p, chunk), nil
	case <-time.After(timeout):
		return 0, nil
	}
}

func (w *wire) Write(p []byte) error {
	if w.replies <- (reply{bytes.Clone(p), w.line}); w.echoes {
		w.toSlave <- bytes.Clone(p)
	}
	return nil
}

func (w *wire) SetLine(l serial.Line) error { w.line = l; return nil }
func (w *wire) Drain() error                { return nil }
func (w *wire) Close() error                { return nil }

// ask returns the reply and its delay, or nothing after a second.
func (w *wire) ask(request ...byte) (reply, time.Duration) {
	sent := time.Now()
	w.toSlave <- modbus.Seal(request)
	select {
	case r := <-w.replies:
		return r, time.Since(sent)
	case <-time.After(time.Second):
		return reply{}, 0
	}
}

func (w *wire) want(t *testing.T, request, want []byte) {
	t.Helper()
	if want != nil {
		want = modbus.Seal(want)
	}
	if got, _ := w.ask(request...); !bytes.Equal(got.frame, want) {
		t.Errorf("% X got % X, want % X", request, got.frame, want)
	}
}

// onLine runs test against slaves at addresses 1 and 2.
func onLine(t *testing.T, echo bool, test func(*testing.T, *wire)) {
	synctest.Test(t, func(t *testing.T) {
		w := &wire{toSlave: make(chan []byte, 8), replies: make(chan reply, 8), echoes: echo}
		absent := 3
		l := &Link{Sleep: time.Sleep, Options: serial.Options{Echo: echo}, Log: slog.New(slog.DiscardHandler), Open: func() (serial.Device, error) {
			if absent--; absent > 0 {
				return nil, errors.New("no such device")
			}
			return w, nil
		}}
		for address := 1.0; address <= 2; address++ {
			s := &settings{v: kilnModel.Table.Defaults()}
			s.v[param.HostAddress], s.v[param.HostWrites] = address, param.On
			l.Slaves = append(l.Slaves, Slave{s, kilnModel, new(atomic.Int64)})
		}
		ctx, cancel := context.WithCancel(t.Context())
		var served sync.WaitGroup
		served.Go(func() { l.Serve(ctx, w) })
		test(t, w)
		cancel()
		served.Wait()
	})
}

func write(address byte, register, value uint16) []byte {
	return []byte{address, 6, byte(register >> 8), byte(register), byte(value >> 8), byte(value)}
}

func TestABroadcastIsObeyedByAllAndAnsweredByNone(t *testing.T) {
	onLine(t, false, func(t *testing.T, w *wire) {
		w.want(t, write(0, 3, 0x1234), nil)
		w.want(t, []byte{0, 3, 0, 3, 0, 1}, nil)
		w.want(t, []byte{3, 3, 0, 3, 0, 1}, nil)
		w.want(t, []byte{1, 3, 0, 3, 0, 1}, []byte{1, 3, 2, 0x12, 0x34})
		w.want(t, []byte{2, 4, 0, 3, 0, 1}, []byte{2, 4, 2, 0x12, 0x34})
		w.want(t, []byte{2, 0x41, 7}, []byte{2, 0xC1, 1})
	})
}

func TestAReplyWaitsForTheGapOrTheReplyDelay(t *testing.T) {
	onLine(t, false, func(t *testing.T, w *wire) {
		_, gap := w.ask(write(1, 504, 30)...)
		_, delayed := w.ask(write(1, 504, 30)...)
		if gap.Microseconds() != 2005 || delayed != 30*time.Millisecond { // 3.5 characters of 11 bits at 19200 baud
			t.Errorf("replies came after %v and %v", gap, delayed)
		}
	})
}

func TestANewAddressOrSpeedStartsAfterTheReply(t *testing.T) {
	onLine(t, false, func(t *testing.T, w *wire) {
		w.want(t, write(1, 500, 9), write(1, 500, 9))
		w.want(t, write(1, 500, 9), nil)
		before, _ := w.ask(write(9, 501, 5)...)
		after, _ := w.ask(write(9, 501, 5)...)
		if before.line.Baud != 19200 || after.line.Baud != 9600 {
			t.Errorf("replies at %d and %d baud", before.line.Baud, after.line.Baud)
		}
	})
}

func TestTheEchoOfAWriteIsNotAnsweredAgain(t *testing.T) {
	onLine(t, true, func(t *testing.T, w *wire) {
		for range 2 {
			w.want(t, write(1, 3, 100), write(1, 3, 100))
		}
		if time.Sleep(time.Second); len(w.replies) != 0 {
			t.Error("it talks to itself")
		}
	})
}

func TestAnAdapterThatIsPluggedInAgainIsServedAgain(t *testing.T) {
	onLine(t, false, func(t *testing.T, w *wire) {
		w.toSlave <- nil
		time.Sleep(5 * time.Second)
		w.want(t, write(1, 3, 100), write(1, 3, 100))
	})
}

func TestAReplyIsDroppedOnceTheMasterHasMovedOn(t *testing.T) {
	onLine(t, false, func(t *testing.T, w *wire) {
		w.want(t, write(1, 101, slowToSave), nil)
		w.want(t, []byte{1, 3, 0, 101, 0, 1}, []byte{1, 3, 2, 0, slowToSave})
	})
}
