// Package udiascii is the slave's side of the UDI 1500's ASCII protocol: its four
// types of message, and its five-character numbers. It does no I/O.
package udiascii

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
)

const (
	end = '*'
	// maxRequest is a type 3 message before its end: L32C#12340.
	maxRequest = 10
	scanTable  = ']'
	// negative is added to the count of decimals in a number's last digit.
	negative = 5
	// refused stands where the data is indeterminate.
	refused = "00000N"

	// MaxCounts is the most that four digits hold.
	MaxCounts = 9999
)

// Number is a value in display counts. One beyond MaxCounts, either way, is sent as out of range.
type Number struct {
	Counts, Decimals int
}

// String is the number's five characters.
func (n Number) String() string {
	switch {
	case n.Counts > MaxCounts:
		return "<??>0"
	case n.Counts < -MaxCounts:
		return "<??>5"
	case n.Counts < 0:
		return fmt.Sprintf("%04d%d", -n.Counts, n.Decimals+negative)
	default:
		return fmt.Sprintf("%04d%d", n.Counts, n.Decimals)
	}
}

func parse(digits []byte) Number {
	counts, _ := strconv.Atoi(string(digits[:4])) // the pattern has checked them
	decimals := int(digits[4] - '0')
	if decimals >= negative {
		return Number{-counts, decimals - negative}
	}
	return Number{counts, decimals}
}

// Device is the parameters, by their identifiers. False is a negative acknowledgement.
type Device interface {
	Address() int
	Read(id byte) (Number, bool)
	// Scan is the scan table.
	Scan() []Number
	// Step moves a parameter up or down by its least step, and returns the result. By is 1 or -1.
	Step(id byte, by int) (Number, bool)
	// Takes reports whether Write would succeed, and changes nothing.
	Takes(id byte, n Number) bool
	Write(id byte, n Number) bool
}

// Station is one instrument on the line.
type Station struct {
	Device Device

	held  []byte
	fresh bool   // a byte has come since the last silence
	offer *offer // if its last message was of type 3
}

// offer is a write that waits for its type 4 message.
type offer struct {
	id    byte
	n     Number
	taken bool
}

// request is found behind any noise, as no reply and no longer request ends like one.
// An identifier is any printing character but a digit, * and ?.
var request = regexp.MustCompile(`L([0-9]{1,2})(\?\?|[!-)+-/:->@-~](?:[-+?I]|#[0-9]{5}))$`)

// Waiting reports whether part of a message has come since the last silence.
func (s *Station) Waiting() bool { return s.fresh }

// Hear takes received bytes, or none for a silence, and sends any replies.
// A message may span one silence. A second drops it, so that later noise cannot complete it.
func (s *Station) Hear(received []byte, send func(reply []byte)) {
	if len(received) == 0 && !s.fresh {
		s.held = s.held[:0]
	}
	for _, b := range received {
		if b == end {
			if reply := s.answer(); reply != nil {
				send(reply)
			}
			s.held = s.held[:0]
		} else if s.held = append(s.held, b); len(s.held) > maxRequest {
			s.held = slices.Delete(s.held, 0, 1)
		}
	}
	s.fresh = len(received) > 0 && len(s.held) > 0
}

func (s *Station) answer() []byte {
	parts := request.FindSubmatch(s.held)
	if parts == nil {
		return nil
	}
	address, body := parts[1], parts[2]
	if n, _ := strconv.Atoi(string(address)); n != s.Device.Address() { // the pattern has checked it
		return nil
	}
	text := s.serve(body[0], body[1], body[2:])
	if text == "" {
		return nil
	}
	return fmt.Appendf(nil, "L%s%c%s%c", address, body[0], text, end)
}

// serve returns what follows the identifier in the reply, or "" for no reply.
func (s *Station) serve(id, command byte, data []byte) string {
	last := s.offer
	s.offer = nil
	switch {
	case id == '?':
		return "A"
	case command == '?' && id == scanTable:
		digits := ""
		for _, n := range s.Device.Scan() {
			digits += n.String()
		}
		return fmt.Sprintf("%02d%sA", len(digits), digits)
	case command == '?':
		return acknowledge(s.Device.Read(id))
	case command == '+':
		return acknowledge(s.Device.Step(id, 1))
	case command == '-':
		return acknowledge(s.Device.Step(id, -1))
	case command == '#':
		n := parse(data)
		if s.offer = (&offer{id, n, s.Device.Takes(id, n)}); !s.offer.taken {
			return refused
		}
		return string(data) + "I"
	case last == nil:
		return ""
	default:
		return acknowledge(last.n, last.id == id && last.taken && s.Device.Write(id, last.n))
	}
}

func acknowledge(n Number, ok bool) string {
	if !ok {
		return refused
	}
	return n.String() + "A"
}
