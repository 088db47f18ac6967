package modbus

import "testing"

func TestAStationCanIgnoreAMiscountedWrite(t *testing.T) {
	s := Station{Dialect: Dialect{MaxWriteWords: 1, IgnoresMiscounts: true}, Device: &memory{}, Address: func() byte { return 1 }}
	for request, want := range map[string]bool{
		"01 10 0001 0001 02 0007": true, "01 10 0001 0002 04 0007 0008": false, "01 10 0001 0001 04 0007 0008": false,
	} {
		replied := false
		if s.Hear(Seal(unhex(request)), func([]byte) { replied = true }); replied != want {
			t.Errorf("%s: replied %t", request, replied)
		}
	}
}
