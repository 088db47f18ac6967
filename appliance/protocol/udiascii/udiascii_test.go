package udiascii

import (
	"bytes"
	"math/rand/v2"
	"regexp"
	"testing"
)

// memory is at address 7. It has the parameters C and L, which take up to 5000 counts.
type memory struct {
	n      Number
	writes int
}

func (m *memory) Address() int                { return 7 }
func (m *memory) Read(id byte) (Number, bool) { return m.n, id == 'C' || id == 'L' }
func (m *memory) Scan() []Number              { return []Number{{-15, 1}, {10000, 1}, {-10000, 1}, {59, 0}, {9, 0}} }

func (m *memory) Step(id byte, by int) (Number, bool) {
	n := Number{m.n.Counts + by, m.n.Decimals}
	return n, m.Write(id, n)
}

func (m *memory) Takes(id byte, n Number) bool { return (id == 'C' || id == 'L') && n.Counts <= 5000 }

func (m *memory) Write(id byte, n Number) bool {
	if m.Takes(id, n) {
		m.n, m.writes = n, m.writes+1
	}
	return m.Takes(id, n)
}

func hear(s *Station, chunks ...string) (replies string) {
	for _, chunk := range chunks {
		s.Hear([]byte(chunk), func(reply []byte) { replies += string(reply) })
	}
	return replies
}

func TestTheLastDigitIsTheSignAndThePoint(t *testing.T) {
	for text, n := range map[string]Number{
		"12340": {1234, 0}, "12341": {1234, 1}, "12342": {1234, 2}, "00043": {4, 3},
		"12345": {-1234, 0}, "12346": {-1234, 1}, "12347": {-1234, 2}, "99998": {-9999, 3},
	} {
		if n.String() != text || parse([]byte(text)) != n {
			t.Errorf("%v is sent as %s, and %s read as %v", n, n, text, parse([]byte(text)))
		}
	}
}

func TestEachTypeOfMessageHoweverItIsCutUp(t *testing.T) {
	for in, want := range map[string]string{
		"L7??*":                       "L7?A*",
		"L07??*":                      "L07?A*",
		"L7L?*":                       "L7L00000A*",
		"L7C+*L7C-*L7C-*":             "L7C00010A*L7C00000A*L7C00015A*",
		"L7x?*":                       "L7x00000N*",
		"L7]?*":                       "L7]2500156<??>0<??>50059000090A*",
		"L7C#01236*L7C?*":             "L7C01236I*L7C00000A*",
		"L7C#01236*L07CI*L7C?*":       "L7C01236I*L07C01236A*L7C01236A*",
		"L7C#01230*L8C#00010*L7CI*":   "L7C01230I*L7C01230A*",
		"L7C#01230*L7CI*L7CI*":        "L7C01230I*L7C01230A*",
		"L7C#01230*L7??*L7CI*":        "L7C01230I*L7?A*",
		"L7C#01230*L7LI*L7C?*":        "L7C01230I*L7L00000N*L7C00000A*",
		"L7C#01230*L7C#50010*L7CI*":   "L7C01230I*L7C00000N*L7C00000N*",
		"L7CI*L8??*L17??*L007??*L??*": "",
		"L7 C?*L7C ?*l7C?*L7C!*L7?I*": "",
		"L7C#0123*L7C#012300*L7C#*":   "",
		"L7\xC3?*L7C#-1230*":          "",
		"L7?A*L7L01230I*L7C01230A*":   "",
	} {
		for cut := 1; cut < len(in); cut++ {
			if got := hear(&Station{Device: new(memory)}, in[:cut], "", in[cut:]); got != want {
				t.Fatalf("%q cut at %d got %q, want %q", in, cut, got, want)
			}
		}
	}
}

func TestAMessageTimesOut(t *testing.T) {
	s := &Station{Device: new(memory)}
	if hear(s, "L7C+"); !s.Waiting() {
		t.Error("it does not ask to hear of the silence")
	}
	if got := hear(s, "", "", "*"); got != "" || s.Waiting() {
		t.Errorf("noise completed a stale message: %q", got)
	}
}

func TestNoiseAndOtherTrafficNeverWriteAndNeverCostTheNextRequest(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 0))
	frames := []string{"L7C#01230*", "L07C+*", "L7CI*", "L17C+*", "L27L#00070*", "L27LI*", "L8L00070A*", "L8M<??>0A*"}
	for range 5000 {
		var junk []byte
		for range random.IntN(40) {
			i := random.IntN(len(frames))
			switch frame := frames[i]; random.IntN(3) {
			case 0:
				junk = append(junk, byte(random.IntN(256)))
			case 1: // with no checksum, a message that lacks only its end is one stray * from being whole
				junk = append(junk, frame[:random.IntN(len(frame)-1)]...)
			default:
				junk = append(junk, frames[max(i, 3)]...)
			}
		}
		m := new(memory)
		s := &Station{Device: m}
		hear(s, string(junk))
		if got := hear(s, "L7C?*"); got != "L7C00000A*" || m.writes != 0 {
			t.Fatalf("after %q: reply %q, %d writes", junk, got, m.writes)
		}
	}
}

func FuzzHear(f *testing.F) {
	f.Add([]byte("L7C#01236*L07CI*L7]?*"))
	f.Add(bytes.Repeat([]byte("L7"), 200))
	wellFormed := regexp.MustCompile(`^L0?7(\?A|[!-~](25)?([0-9]{5}|<\?\?>[05])+[AIN])\*$`)
	f.Fuzz(func(t *testing.T, in []byte) {
		s := &Station{Device: new(memory)}
		s.Hear(in, func(reply []byte) {
			if !wellFormed.Match(reply) {
				t.Errorf("sent %q", reply)
			}
		})
		if got := hear(s, "L7??*"); got != "L7?A*" || len(s.held) > maxRequest {
			t.Errorf("then got %q", got)
		}
	})
}
