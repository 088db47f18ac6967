package mmi

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"
)

// memory answers at address 1, and counts its writes.
type memory struct {
	words  [72]uint16
	writes int
}

func (m *memory) Get(byte) int { return -1 }

func (m *memory) Put(byte, int) error { m.writes++; return nil }

func (m *memory) ReadWords(first uint16, into []uint16) error {
	if int(first)+len(into) > len(m.words) {
		return BadAddress
	}
	copy(into, m.words[first:])
	return nil
}

func (m *memory) WriteWords(uint16, []uint16) error { m.writes++; return nil }

func (m *memory) station() *Station {
	return &Station{At: func(address int) (Loop, Table) {
		if address != 1 {
			return nil, nil
		}
		return m, m
	}}
}

func hear(s *Station, chunks ...string) (replies string) {
	for _, chunk := range chunks {
		s.Hear([]byte(chunk), func(reply []byte) { replies += string(reply) })
	}
	return replies
}

func sealed(message string) string { return string(Seal([]byte(message))) }

func TestTheHandbooksBlockReply(t *testing.T) {
	m := &memory{words: [72]uint16{
		0xC11C, 0xE5, 0x8112, 0x96, 0x96, 0xC8, 0x3B6, 0x7D0, 0, 0xC00, 0x3E8, 0x3E8,
		0, 0, 0, 0, 0x60, 0x1C25, 0xF3, 0x3CF9, 1, 0x3E8, 0, 0x3D62,
	}}
	want := "\x061U*0000$C11C00E581120096009600C803B607D000000C0003E803E8000000000000000000601C2500F33CF9000103E800003D62BF\x00\x1B\x04"
	if got := hear(m.station(), "1U*0000\x00\x4E\x04"); got != want {
		t.Errorf("got %q", got)
	}
}

func TestErrorsAndSilences(t *testing.T) {
	e1, e2, e3 := "\x15E1\x00\x61\x04", "\x15E2\x00\x62\x04", "\x15E3\x00\x63\x04"
	for in, want := range map[string]string{
		"1Al\x00\x1C\x04":         "\x061Al-001\x00\x06\x04",
		"1Al\x00\x1D\x04":         e1,
		sealed("1Az"):             e2,
		sealed("1AI12x4"):         e2,
		sealed("1Ux0048"):         e3,
		sealed("1Ux0100"):         e3,
		sealed("1U*0003"):         e3,
		"2Al\x00\x1D\x04":         "",
		sealed("\x061Al0071"):     "",
		sealed("\x062Ux001A$1A1"): "",
	} {
		if got := hear(new(memory).station(), in); got != want {
			t.Errorf("%q got %q, want %q", in, got, want)
		}
	}
	if got := hear(new(memory).station(), sealed("1U*0000$"+strings.Repeat("0000", 24)+"00")); got != e2 {
		t.Errorf("a block write, which is not allowed, got %q", got)
	}
	if reply := sealed("\x062Ux0011$1A1A"); hear(new(memory).station(), reply[:9], "", reply[9:]) != "" {
		t.Error("a pause in another slave's reply drew an error")
	}
	m := new(memory)
	write := sealed("1AI1450")
	if hear(m.station(), write[:len(write)-1], "", "", "\x04"); m.writes != 0 {
		t.Error("noise completed a stale frame")
	}
}

func TestAChecksumIsNeverTheEndOfText(t *testing.T) {
	if got := sealed("AE"); got != "AE\x08\x0C\x04" {
		t.Errorf("got %q", got)
	}
}

func TestNoiseAndOtherTrafficNeverWriteAndNeverCostTheNextRequest(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 0))
	frames := []string{sealed("1UX0006$0032"), sealed("1AJ0100"), sealed("2UX0011$01A0"), sealed("\x062Ux0011$1A1A"), sealed("\x15E1")}
	for range 5000 {
		var junk []byte
		for range random.IntN(40) {
			i := random.IntN(len(frames))
			switch frame := frames[i]; random.IntN(3) {
			case 0:
				junk = append(junk, byte(random.IntN(256)))
			case 1:
				junk = append(junk, frame[:random.IntN(len(frame)-2)]...)
			default:
				junk = append(junk, frames[max(i, 2)]...)
			}
		}
		m := new(memory)
		s := m.station()
		before := hear(s, string(junk))
		if got := hear(s, sealed("1Ux0000")); got != sealed("\x061Ux0000$0000") || m.writes != 0 || bytes.IndexByte([]byte(before), ack) >= 0 {
			t.Fatalf("after %q: replies %q and %q, %d writes", junk, before, got, m.writes)
		}
	}
}

func FuzzHear(f *testing.F) {
	f.Add([]byte(sealed("1UX0006$0000")))
	f.Add(bytes.Repeat([]byte("1A"), 200))
	f.Fuzz(func(t *testing.T, in []byte) {
		s := new(memory).station()
		s.Hear(in, func(reply []byte) {
			if checksum(reply[:len(reply)-1]) != 0 {
				t.Errorf("sent %q", reply)
			}
		})
		if got := hear(s, sealed("1Ux0000")); got != sealed("\x061Ux0000$0000") {
			t.Errorf("then got %q", got)
		}
	})
}
