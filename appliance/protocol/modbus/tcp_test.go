package modbus

import (
	"bytes"
	"testing"
)

func FuzzReadTCP(f *testing.F) {
	f.Add([]byte{0x12, 0x34, 0, 0, 0, 6, 1, 3, 0, 0, 0, 1})
	f.Add([]byte("GET / HTTP/1.1\r\n"))
	f.Add([]byte{0, 1, 0, 0, 0, 1, 1})
	f.Fuzz(func(t *testing.T, in []byte) {
		if r, err := ReadTCP(bytes.NewReader(in)); err == nil && (len(r.PDU) == 0 || !bytes.HasPrefix(in, r.Reply(r.PDU))) {
			t.Errorf("% X was read as %+v", in, r)
		}
	})
}
