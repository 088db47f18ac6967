package modbus

import "time"

const (
	minFrame = 4
	maxFrame = 256
	// broadcast is the address that every slave obeys and none answers.
	broadcast = 0
	// maxAddress is the highest slave address.
	maxAddress = 247
)

// ReplyGap is the silence that must come before a reply.
func ReplyGap(character time.Duration) time.Duration {
	return max(character*7/2, 1750*time.Microsecond)
}

// StaleAfter is the silence after which no more of a frame can be coming.
// The standard's 1.5 characters would cut up what USB adapters deliver in batches.
func StaleAfter(character time.Duration) time.Duration {
	return max(50*time.Millisecond, 16*time.Millisecond+8*character)
}

// Request is a frame that is meant for us, without its checksum.
type Request struct {
	Address byte
	PDU     []byte // valid until the next Feed
}

// framer finds requests in the bytes of a shared line. It goes by length and
// checksum, as timing does not survive the drivers. Other slaves' frames are
// skipped whole, so that data inside them is never taken for a request.
type framer struct {
	// Ours reports whether an address is served here.
	Ours func(address byte) bool

	buf    []byte
	at     int
	silent bool
}

// Feed adds received bytes. Call Next until it returns false before feeding more.
func (f *framer) Feed(received []byte) {
	f.buf = append(f.buf[:copy(f.buf, f.buf[f.at:])], received...)
	f.at, f.silent = 0, false
}

// Silence says that the line has been quiet for StaleAfter.
func (f *framer) Silence() { f.silent = true }

// Waiting reports whether bytes are held that a Silence would settle.
func (f *framer) Waiting() bool { return f.at < len(f.buf) }

// Next returns the next request, if a whole one has come.
func (f *framer) Next() (Request, bool) {
	for f.Waiting() {
		rest := f.buf[f.at:]
		mine := rest[0] == broadcast || f.Ours(rest[0])
		n, wait := f.measure(rest, mine)
		switch {
		case wait:
			return Request{}, false
		case n == 0:
			f.at++
		default:
			f.at += n
			if mine && rest[1]&exceptionFlag == 0 {
				return Request{Address: rest[0], PDU: rest[1 : n-2]}, true
			}
		}
	}
	return Request{}, false
}

// measure returns the length of the frame that b begins with, or 0 if it begins
// with none, or wait if that cannot be told yet.
func (f *framer) measure(b []byte, mine bool) (n int, wait bool) {
	if b[0] > maxAddress && !mine {
		return 0, false
	}
	if len(b) < minFrame {
		return 0, !f.silent
	}
	request, reply := lengths(b)
	if mine && b[1]&exceptionFlag == 0 {
		reply = request // only we reply from this address
	}
	for _, n := range [...]int{min(request, reply), max(request, reply)} {
		switch {
		case n == unknown || n > maxFrame:
		case n > len(b):
			wait = true
		case sealed(b[:n]):
			return n, false
		}
	}
	if open := request == unknown || b[1] == diagnostics; open && b[1] != 0 && b[1]&exceptionFlag == 0 {
		return f.measureOpenEnded(b)
	}
	return 0, wait && !f.silent
}

// measureOpenEnded finds a frame whose header gives no length: it must end where the silence began.
func (f *framer) measureOpenEnded(b []byte) (n int, wait bool) {
	switch {
	case len(b) > maxFrame:
		return 0, false
	case !f.silent:
		return 0, true
	case sealed(b):
		return len(b), false
	default:
		return 0, false
	}
}

const unknown = 0

// lengths gives the size of b as a request and as a reply, for the standard's public functions.
func lengths(b []byte) (request, reply int) {
	// counted is the size of a frame whose byte count stands at an index.
	counted := func(index int) int {
		if index >= len(b) {
			return index + 3
		}
		return index + 3 + int(b[index])
	}
	switch b[1] {
	case readCoils, readInputs, readHolding, readInputRegisters:
		return 8, counted(2)
	case writeCoil, writeRegister, diagnostics:
		return 8, 8
	case writeCoils, writeRegisters:
		return counted(6), 8
	case 7:
		return 4, 5
	case 11:
		return 4, 8
	case 12, 17:
		return 4, counted(2)
	case 20, 21:
		return counted(2), counted(2)
	case 22:
		return 10, 10
	case 23:
		return counted(10), counted(2)
	}
	if b[1]&exceptionFlag != 0 {
		return unknown, 5
	}
	return unknown, unknown
}
