package omega

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// oven measures 542, and notes what is written to it.
type oven struct {
	unit, structure int
	written         []string
}

func (o *oven) Unit() (int, bool) { return o.unit, true }
func (o *oven) Structure() int    { return o.structure }

func (o *oven) Read(m Mnemonic) (Data, error) {
	if m != (Mnemonic{'A', 0}) {
		return Data{}, BadMnemonic
	}
	return Number(542), nil
}

func (o *oven) Write(m Mnemonic, data string) error {
	o.written = append(o.written, m.String()+"="+data)
	return nil
}

func hear(s *Station, sent string) (replies string) {
	s.Hear([]byte(sent), func(reply []byte) { replies += string(reply) })
	return replies
}

const ask, told, done = "*23:RA0:C6\r", "$00:542:93\r\n", "$00::F8\r\n"

func TestFramesAreAnsweredRefusedOrIgnored(t *testing.T) {
	const badFormat = "$02::FA\r\n"
	o := &oven{unit: 23}
	s := &Station{Device: o}
	for _, c := range [][2]string{
		{"*23:RA0:C7\r", "$01:\x00\x00\x00\x00\x00:F9\r\n"}, // structure 1, until a valid command
		{ask, told}, {"*23:RA0:C7\r", "$01::F9\r\n"}, {"*23:RA0:\r\n", told}, {"*0023:RA000:\r", told}, {"*23:RA:\r", told},
		{"*23:RA1:\r", "$03::FB\r\n"}, {"*23:ra0:\r", badFormat}, {"*23:RA0:c6\r", badFormat}, {"*23:RA0\r", badFormat},
		{"*23:RA0/1:\r", badFormat}, {"*23:WS0:\r", badFormat}, {"*23: RA0:\r", badFormat}, {"*23:WC6/a:\r", badFormat},
		{"*23:WS0/2\x003:\r", badFormat}, {"*23:WC6/A/B:\r", badFormat},
		{"*24:RA0:\r", ""}, {"*:RA0:\r", ""}, {told, ""}, {"*99:RA0:\r", ""}, {"*99:WC8/0:00\r", ""},
		{"*23:WC6/" + strings.Repeat("A", 60) + ":\r", ""},
		{"*23:WT01/0135:\r", done}, {"*99:WC8/3:\r", ""},
	} {
		if got := hear(s, c[0]); got != c[1] {
			t.Errorf("%q got %q, want %q", c[0], got, c[1])
		}
	}
	if got := strings.Join(o.written, " "); got != "T1=0135 C8=3" {
		t.Errorf("wrote %s", got)
	}
	o.unit = 0
	if got := hear(s, "*:RA0:\r*RA0:\r*0:RA0:\r*:RA0:61\r*RA0:27\r"); got != strings.Repeat(told, 5) {
		t.Errorf("unit 0 answered %q", got)
	}
}

func TestTheFiveStructures(t *testing.T) {
	for data, forms := range map[Data]string{
		Number(542):    "542|~0542| 0542|~00542| 00542",
		Number(0):      "0|~0000| 0000|~00000| 00000",
		Number(-1):     "-1|-0001|-0001|-00001|-00001",
		Number(10000):  "10000|~10000| 10000|~10000| 10000",
		Number(-32767): "-32767|-32767|-32767|-32767|-32767",
		Hex(0xC2):      "C2|~~~C2|   C2|~~~~C2|    C2",
		suppressed:     "|~~~~~|     |~~~~~~|      ",
		Text("A"):      "A|A|A|A|A",
	} {
		for structure, want := range strings.Split(strings.ReplaceAll(forms, "~", "\x00"), "|") {
			if got := data.in(structure); got != want {
				t.Errorf("structure %d sends %q, want %q", structure, got, want)
			}
		}
	}
}

func TestNoiseNeverWritesOrCostsTheNextRequest(t *testing.T) {
	o, random := &oven{unit: 23}, rand.New(rand.NewPCG(1, 2))
	s, write := &Station{Device: o}, Seal("*23:WS0/234:")+"\r"
	for range 5000 {
		damaged := []byte(write)
		damaged[random.IntN(len(write)-1)] ^= 1 << random.IntN(8)
		junk := make([]byte, random.IntN(100))
		for i := range junk {
			junk[i] = byte(random.IntN(256))
		}
		noise := string(junk) + string(damaged) + "*24:WS0/1:\r" + done + write[:random.IntN(len(write))]
		hear(s, noise)
		cut := random.IntN(len(ask))
		if got := hear(s, ask[:cut]) + hear(s, "") + hear(s, ask[cut:]); got != told || o.written != nil {
			t.Fatalf("after %q: got %q, and wrote %q", noise, got, o.written)
		}
	}
}

func FuzzStation(f *testing.F) {
	for _, seed := range []string{ask, "*23:WS0/234:\r", "*99:WC8/3:\r", "*23:WC6/[%,.:00\r\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, noise string) {
		s := &Station{Device: &oven{unit: 23}}
		for reply := range strings.Lines(hear(s, noise)) {
			if reply != Seal(reply[:len(reply)-4])+"\r\n" {
				t.Errorf("%q is not sealed", reply)
			}
		}
		if got := hear(s, ask); got != told || len(s.held) > maxFrame {
			t.Errorf("the next request got %q", got)
		}
	})
}
