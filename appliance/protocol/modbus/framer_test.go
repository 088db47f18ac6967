package modbus

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func frame(text string) []byte { return Seal(unhex(text)) }

// hear feeds chunks to slave 1, where nil is a silence, and returns the frames it acts on.
func hear(chunks ...[]byte) (heard []string) {
	f := framer{Ours: func(address byte) bool { return address == 1 }}
	for _, chunk := range chunks {
		if chunk == nil {
			f.Silence()
		} else {
			f.Feed(chunk)
		}
		for r, ok := f.Next(); ok; r, ok = f.Next() {
			heard = append(heard, fmt.Sprintf("%02X%X", r.Address, r.PDU))
		}
	}
	return heard
}

const poll = "010300000002"

var (
	// smuggled is another slave's data that happens to be a write to us.
	smuggled = fmt.Sprintf("%X", frame("01 06 0001 1234"))
	others   = [][]byte{
		frame("02 03 0000 000A"), frame("02 03 02 0001"), frame("02 03 08" + smuggled), frame("03 01 01 05"),
		frame("02 10 0000 0004 08" + smuggled), frame("02 10 0000 0004"), frame("04 83 02"), frame("05 06 0001 0002"),
		frame("02 11"), frame("02 17 0000 0001 0000 0004 08" + smuggled), frame("09 04 0200 0001"),
	}
)

func TestFraming(t *testing.T) {
	ours := frame(poll)
	spoilt := bytes.Clone(ours)
	spoilt[3] ^= 1
	for name, c := range map[string]struct {
		chunks [][]byte
		want   []string
	}{
		"whole":                      {[][]byte{ours}, []string{poll}},
		"byte by byte":               {slices.Collect(slices.Chunk(ours, 1)), []string{poll}},
		"merged with a broadcast":    {[][]byte{append(frame("00 06 0001 0002"), ours...)}, []string{"000600010002", poll}},
		"bad checksum":               {[][]byte{spoilt, nil}, nil},
		"halves a silence apart":     {[][]byte{ours[:4], nil, ours[4:], nil}, nil},
		"after a cut-off frame":      {[][]byte{ours[:5], ours, nil}, []string{poll}},
		"after a long frame's start": {[][]byte{unhex("02 10 0000 0064 C8"), ours, nil}, []string{poll}},
		"between stray bytes":        {[][]byte{{0}, ours, {0xFF}}, []string{poll}},
		"an unknown function":        {[][]byte{frame("01 41 0102"), nil}, []string{"01410102"}},
		"a long loopback":            {[][]byte{frame("01 08 0000 0102 0304"), nil}, []string{"0108000001020304"}},
		"our own replies, echoed":    {[][]byte{frame("01 03 04 0001 0002"), nil, frame("01 83 02"), nil}, nil},
		"another's unknown function": {[][]byte{frame("02 41" + smuggled), nil, ours}, []string{poll}},
	} {
		if got := hear(c.chunks...); !slices.Equal(got, c.want) {
			t.Errorf("%s: heard %v, want %v", name, got, c.want)
		}
	}
}

func TestOtherSlavesTrafficCostsNoRequestAndNoTime(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		line := slices.Concat(append(rapid.SliceOfN(rapid.SampledFrom(others), 0, 8).Draw(t, "others"), frame(poll))...)
		chunks := slices.Collect(slices.Chunk(line, rapid.IntRange(1, 40).Draw(t, "batch")))
		if got := hear(chunks...); !slices.Equal(got, []string{poll}) {
			t.Fatalf("heard %v", got)
		}
	})
}

func TestNoiseCostsNoRequest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		noise := rapid.SliceOfN(rapid.Byte(), 1, 600).Draw(t, "noise")
		if got := hear(noise, frame(poll), nil); !slices.Equal(got, []string{poll}) {
			t.Fatalf("heard %v", got)
		}
	})
}

func FuzzFramer(f *testing.F) {
	f.Add(slices.Concat(others...))
	f.Fuzz(func(t *testing.T, noise []byte) {
		heard := hear(append([]byte{}, noise...), nil, frame(poll))
		if len(heard) == 0 || heard[len(heard)-1] != poll {
			t.Fatalf("heard %v", heard)
		}
		for _, request := range heard[:len(heard)-1] {
			if !bytes.Contains(noise, frame(request)) {
				t.Errorf("made up %s", request)
			}
		}
	})
}
