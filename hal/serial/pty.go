package serial

import (
	"errors"
	"fmt"
	"time"

	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// vacantPoll is how often a pseudo-terminal that nobody has open is looked at.
const vacantPoll = 10 * time.Millisecond

// PTY is a Device whose far end a program opens, by Path, as its serial port.
type PTY struct {
	Path string

	fd     int
	unread bool // something was sent since the far end was last emptied
}

// OpenPTY makes a pseudo-terminal in raw mode.
func OpenPTY() (*PTY, error) {
	fd, err := unix.Open("/dev/ptmx", unix.O_RDWR|unix.O_NOCTTY|unix.O_CLOEXEC|unix.O_NONBLOCK, 0)
	if err != nil {
		return nil, fmt.Errorf("making a pseudo-terminal: %w", err)
	}
	number, numberErr := unix.IoctlGetUint32(fd, unix.TIOCGPTN)
	_, rawErr := term.MakeRaw(fd)
	if err := errors.Join(numberErr, rawErr, unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0)); err != nil {
		return nil, errors.Join(fmt.Errorf("making a pseudo-terminal: %w", err), unix.Close(fd))
	}
	return &PTY{Path: fmt.Sprintf("/dev/pts/%d", number), fd: fd}, nil
}

func (t *PTY) Read(p []byte, timeout time.Duration) (int, error) {
	end := time.Now().Add(timeout)
	for left := timeout; left > 0; left = time.Until(end) {
		fds := []unix.PollFd{{Fd: int32(t.fd), Events: unix.POLLIN}}
		wait := unix.NsecToTimespec(int64(left))
		if _, err := unix.Ppoll(fds, &wait, nil); err != nil && !errors.Is(err, unix.EINTR) {
			return 0, err
		}
		n, err := unix.Read(t.fd, p)
		switch {
		case n > 0:
			return n, nil
		case errors.Is(err, unix.EIO): // nobody has the far end open
			t.forget()
			time.Sleep(min(left, vacantPoll))
		case err != nil && !errors.Is(err, unix.EAGAIN) && !errors.Is(err, unix.EINTR):
			return 0, err
		}
	}
	return 0, nil
}

// forget drops a reply whose master left, as a wire would, so that the next one does not get it.
func (t *PTY) forget() {
	if !t.unread {
		return
	}
	t.unread = false
	if far, err := unix.Open(t.Path, unix.O_RDWR|unix.O_NOCTTY|unix.O_CLOEXEC, 0); err == nil {
		_ = errors.Join(unix.IoctlSetInt(far, unix.TCFLSH, unix.TCIFLUSH), unix.Close(far)) // best effort
	}
}

// Write never blocks: like a wire, it loses what nobody reads.
func (t *PTY) Write(p []byte) error {
	t.unread = true
	if _, err := unix.Write(t.fd, p); err != nil && !errors.Is(err, unix.EAGAIN) && !errors.Is(err, unix.EIO) {
		return err
	}
	return nil
}

// Drain has nothing to wait for.
func (t *PTY) Drain() error { return nil }

// SetLine has nothing to set: a pseudo-terminal has no speed or parity.
func (t *PTY) SetLine(Line) error { return nil }

// Close hangs up.
func (t *PTY) Close() error { return unix.Close(t.fd) }
