package modbus

import (
	"bytes"
	"encoding/hex"
	"errors"
	"strings"
	"testing"
	"time"
)

func unhex(text string) []byte {
	b, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		panic(err)
	}
	return b
}

// memory is a Device with 256 bits and words, whose word 255 cannot be saved.
type memory struct {
	bits  [256]bool
	words [256]uint16
}

func move[T bool | uint16](table []T, first uint16, values []T, write bool) error {
	switch {
	case int(first)+len(values) > len(table):
		return IllegalAddress
	case write && first == 255:
		return errors.New("disk full")
	case write:
		copy(table[first:], values)
	default:
		copy(values, table[first:])
	}
	return nil
}

func (m *memory) ReadBits(first uint16, v []bool) error     { return move(m.bits[:], first, v, false) }
func (m *memory) WriteBits(first uint16, v []bool) error    { return move(m.bits[:], first, v, true) }
func (m *memory) ReadWords(first uint16, v []uint16) error  { return move(m.words[:], first, v, false) }
func (m *memory) WriteWords(first uint16, v []uint16) error { return move(m.words[:], first, v, true) }

func TestChecksum(t *testing.T) {
	for _, frame := range []string{"01 03 00 03 00 01 74 0A", "01 03 02 00 1E 38 4C", "01 06 00 01 00 C8 D9 9C"} {
		want := unhex(frame)
		if got := Seal(bytes.Clone(want[:len(want)-2])); !bytes.Equal(got, want) {
			t.Errorf("got % X, want %s", got, frame)
		}
	}
}

func TestFunctionsAndRefusals(t *testing.T) {
	dev := &memory{}
	for _, c := range [][2]string{
		{"0F 0013 000A 02 CD01", "0F 0013 000A"},
		{"01 0013 000A", "01 02 CD01"},
		{"05 0014 FF00", "05 0014 FF00"},
		{"05 0013 0000", "05 0013 0000"},
		{"02 0013 0003", "02 01 06"},
		{"10 0001 0002 04 000A 0102", "10 0001 0002"},
		{"06 0003 8001", "06 0003 8001"},
		{"03 0001 0003", "03 06 000A 0102 8001"},
		{"04 0002 0001", "04 02 0102"},
		{"08 0000 A537", "08 0000 A537"},

		{"11", "91 01"},
		{"08 0004 0000", "88 01"},
		{"03 FFFF 0000", "83 03"}, // the quantity is judged before the address
		{"03 FFFF 007E", "83 03"},
		{"01 FFFF 07D1", "81 03"},
		{"01 0000 07D0", "81 02"},
		{"03 FFFF 0002", "83 02"},
		{"03 00FF 0002", "83 02"},
		{"05 0001 0001", "85 03"},
		{"10 0001 0002 02 000A", "90 03"},
		{"0F 0001 0009 01 FF", "8F 03"},
		{"06 00FF 0001", "86 04"},
		{"03 00", "83 03"},
	} {
		if got := new(Dialect).Answer(nil, dev, unhex(c[0])); !bytes.Equal(got, unhex(c[1])) {
			t.Errorf("%s: got % X, want %s", c[0], got, c[1])
		}
	}
}

func TestTheGapBeforeAReply(t *testing.T) {
	for baud, want := range map[time.Duration]int64{9600: 4010, 19200: 2005, 38400: 1750, 115200: 1750} {
		if got := ReplyGap(11 * time.Second / baud).Microseconds(); got != want {
			t.Errorf("%d baud: %d µs, want %d", baud, got, want)
		}
	}
}

func FuzzAnswer(f *testing.F) {
	f.Add(unhex("10 0001 0002 04 000A 0102"))
	f.Add(unhex("0F 0013 000A 02 CD01"))
	f.Fuzz(func(t *testing.T, pdu []byte) {
		if len(pdu) == 0 || len(pdu) > maxFrame-3 {
			return
		}
		dev := &memory{}
		reply := new(Dialect).Answer(nil, dev, pdu)
		refused := reply[0]&exceptionFlag != 0
		if len(reply) > maxFrame-3 || reply[0]|exceptionFlag != pdu[0]|exceptionFlag || refused && *dev != (memory{}) {
			t.Errorf("% X got % X", pdu, reply)
		}
	})
}
