// Package omega is the controller's side of the ASCII protocol of Omega's CN2040
// series: its frames, checksum and five data structures. It does no I/O.
package omega

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

const (
	broadcast = 99
	// maxFrame is twice the longest message for the user display. A longer frame is dropped.
	maxFrame = 64
	// firstStructure serves from power-up until a valid command has come.
	firstStructure = 1
)

// Status is a refusal, with its number on the wire. Success is 00.
type Status byte

// The refusals.
const (
	BadChecksum Status = iota + 1
	BadFormat
	BadMnemonic
	ReadOnly
	BadValue
	NotNow
	NotSaved
)

func (s Status) Error() string { return fmt.Sprintf("status %02X", byte(s)) }

// Mnemonic names a parameter, such as E10.
type Mnemonic struct {
	Letter byte
	Number int
}

func (m Mnemonic) String() string { return fmt.Sprintf("%c%d", m.Letter, m.Number) }

// Device is the parameters behind a station. An error that is no Status is a NotNow.
type Device interface {
	// Unit is its address. While it is not listening, it takes no broadcast either.
	Unit() (address int, listening bool)
	// Structure is the data structure of its replies, from 0 to 4.
	Structure() int
	Read(Mnemonic) (Data, error)
	Write(m Mnemonic, data string) error
}

// Station is one controller on the line.
type Station struct {
	Device Device

	held       []byte // from the last *, or empty between frames
	understood bool
}

var (
	// The unit number may be left out for unit 0, with its colon or without.
	addressed = regexp.MustCompile(`^\*(?:([0-9]*):|[RW])`)
	sealed    = regexp.MustCompile(`^(\*[0-9]*:?[^:0-9][^:]*:)([0-9A-F]{2})$`)
	command   = regexp.MustCompile(`^\*(?:[0-9]*:)?([RW])([A-Z])0*([0-9]{0,3})(/[ -.0-9;-` + "`" + `]*)?:$`)
)

// Waiting is never true: a frame ends at its CR however slowly it comes, as from a terminal.
func (s *Station) Waiting() bool { return false }

// Hear takes received bytes, and sends any replies.
func (s *Station) Hear(received []byte, send func(reply []byte)) {
	for _, b := range received {
		switch {
		case b == '*': // no data holds one, so it starts a frame whatever came before
			s.held = append(s.held[:0], b)
		case b == '\r':
			if reply := s.answer(string(s.held)); reply != "" {
				send([]byte(reply))
			}
			s.held = s.held[:0]
		case len(s.held) == 0, len(s.held) == maxFrame:
			s.held = s.held[:0]
		default:
			s.held = append(s.held, b)
		}
	}
}

// Seal adds the checksum to a message that ends in its last colon.
func Seal(message string) string {
	var sum byte
	for _, b := range []byte(message) {
		sum += b
	}
	return fmt.Sprintf("%s%02X", message, sum)
}

func (s *Station) answer(frame string) string {
	head := addressed.FindStringSubmatch(frame)
	if head == nil {
		return ""
	}
	unit, err := strconv.Atoi("0" + head[1])
	if own, listening := s.Device.Unit(); err != nil || !listening || unit != own && unit != broadcast {
		return ""
	}
	data, err := s.serve(frame)
	s.understood = s.understood || err == nil
	var status Status
	switch {
	case unit == broadcast:
		return ""
	case err != nil:
		if !errors.As(err, &status) {
			status = NotNow
		}
		data = suppressed
	}
	structure := firstStructure
	if s.understood {
		structure = s.Device.Structure()
	}
	return Seal(fmt.Sprintf("$%02X:%s:", byte(status), data.in(structure))) + "\r\n"
}

func (s *Station) serve(frame string) (Data, error) {
	if parts := sealed.FindStringSubmatch(frame); parts != nil {
		if Seal(parts[1]) != frame {
			return Data{}, BadChecksum
		}
		frame = parts[1]
	}
	parts := command.FindStringSubmatch(frame)
	if parts == nil {
		return Data{}, BadFormat
	}
	number, _ := strconv.Atoi("0" + parts[3]) // the pattern has checked it
	m := Mnemonic{parts[2][0], number}
	switch data, given := strings.CutPrefix(parts[4], "/"); {
	case given != (parts[1] == "W"):
		return Data{}, BadFormat
	case given:
		return Text(""), s.Device.Write(m, data)
	default:
		return s.Device.Read(m)
	}
}
