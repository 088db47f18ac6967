package main

import (
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

// wire is the master's end of a demo's serial port, in raw bytes.
type wire struct {
	*os.File
	t *testing.T
}

// startWired starts a model's demo with a serial port, and opens that.
func startWired(t *testing.T, model string, args ...string) (*demo, wire) {
	t.Helper()
	port := filepath.Join(t.TempDir(), "port")
	d := startDemo(t, append([]string{"--model", model, "--serial", port}, args...)...)
	f, err := os.OpenFile(port, os.O_RDWR|syscall.O_NOCTTY, 0)
	check(t, err)
	t.Cleanup(func() { check(t, f.Close()) })
	return d, wire{f, t}
}

// ask sends a request, and reads a reply of so many bytes.
func (w wire) ask(request string, size int) string {
	w.t.Helper()
	_, err := w.WriteString(request)
	check(w.t, err)
	check(w.t, w.SetReadDeadline(time.Now().Add(patience)))
	reply := make([]byte, size)
	if n, err := io.ReadFull(w, reply); err != nil {
		w.t.Fatalf("%q got %q: %v", request, reply[:n], err)
	}
	return string(reply)
}

func (w wire) want(request, reply string) {
	w.t.Helper()
	if got := w.ask(request, len(reply)); got != reply {
		w.t.Fatalf("%q got %q, want %q", request, got, reply)
	}
}

// await asks until the reply is the one wanted.
func (w wire) await(request, reply string) {
	w.t.Helper()
	eventually(w.t, reply, func() bool { return w.ask(request, len(reply)) == reply })
}

func TestTheVersaProHandbooksFramesOverASerialPort(t *testing.T) {
	d, w := startWired(t, "versapro", "--speed", "20")
	write := func(register, value uint16) {
		t.Helper()
		m := dial(t, w.Name(), 1)
		check(t, m.WriteRegister(register, value))
		check(t, m.Close())
	}
	d.calibrate(`{"temperature_c": 926.7, "probe_mv": 1100}`)
	w.await("\x01\x03\x00\x04\x00\x01\xC5\xCB", "\x01\x03\x02\x01\x6A\x39\xFB") // 362
	write(3, 30)
	w.want("\x01\x03\x00\x03\x00\x01\x74\x0A", "\x01\x03\x02\x00\x1E\x38\x4C")
	w.want("\x01\x06\x00\x01\x00\xC8\xD9\x9C", "\x01\x06\x00\x01\x00\xC8\xD9\x9C")

	write(17, 0x0502) // input B, so that 71 mV reads 71
	d.calibrate(`{"probe_mv": 71}`)
	write(35, 0x2101) // MMI, from after this reply
	w.want("1Ux000A\x00\x6D\x04", "\x061Ux000A$0014\x00\x4A\x04")
	w.want("1UX0006$0000\x00\x1E\x04", "\x061UX0006$0000\x00\x18\x04")
	block := w.ask("1U*0000\x00\x4E\x04", 9+96+2+3)
	var sum, lrc byte
	for i := range len(block) - 1 {
		if lrc ^= block[i]; i >= 9 && i < 105 {
			sum += block[i]
		}
	}
	const hex = "0123456789ABCDEF"
	if block[:25] != "\x061U*0000$000000C80000001E" || block[105] != hex[sum>>4] || block[106] != hex[sum&15] || lrc != 0 {
		t.Errorf("the block is %q", block)
	}

	w.want("1UX0023$2102\x00\x18\x04", "\x061UX0023$2102\x00\x1E\x04")
	w.await("2Al\x00\x1F\x04", "\x062Al0071\x00\x1F\x04")
	w.want("2AJ1500\x00\x3D\x04", "\x062AJ1500\x00\x3B\x04")
	w.want("2Ah\x00\x1B\x04", "\x062Ah1500\x00\x19\x04")
	w.want("2UX0023$210F\x00\x6F\x04", "\x062UX0023$210F\x00\x69\x04")
	w.want("2Al\x00\x1F\x04FAI14\xFFFAI1450\x00\x4E\x04", "\x06FAI1450\x00\x48\x04")
}
