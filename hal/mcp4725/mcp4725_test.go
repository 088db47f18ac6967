package mcp4725

import (
	"testing"
	"time"

	"periph.io/x/conn/v3/i2c/i2ctest"
)

func put(w ...byte) i2ctest.IO { return i2ctest.IO{Addr: 0x60, W: w} }
func get(r ...byte) i2ctest.IO { return i2ctest.IO{Addr: 0x60, R: r} }

var zero = []i2ctest.IO{put(0, 0), get(0xC0, 0, 0, 0, 0)}

func open(t *testing.T, script ...[]i2ctest.IO) *Dev {
	t.Helper()
	bus := &i2ctest.Playback{}
	for _, part := range script {
		bus.Ops = append(bus.Ops, part...)
	}
	t.Cleanup(func() {
		if err := bus.Close(); err != nil {
			t.Error(err)
		}
	})
	d, err := New(bus, 0x60, func(time.Duration) {})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestTheFactorysHalfScaleIsReplacedOnce(t *testing.T) {
	open(t, []i2ctest.IO{put(0, 0), get(0xC0, 0, 0, 0x08, 0), put(0x60, 0, 0)})
	open(t, zero)
}

func TestAValueLastsForItsLeaseAndIsReadBack(t *testing.T) {
	d := open(t, zero, []i2ctest.IO{put(0x03, 0xB9), get(0xC0, 0x3B, 0x90, 0, 0), put(0x0F, 0xFF), get(0x40, 0x3B, 0x90, 0, 0)}, zero, zero)
	d.Hold(0, 953.0/4096)
	if d.Poll(0); d.Failed(0) {
		t.Error("a good write failed")
	}
	d.Hold(0, 1.2)
	if d.Poll(0); !d.Failed(0) {
		t.Error("a write that the busy chip ignored passed")
	}
	d.Poll(time.Second)
	if err := d.Close(); err != nil || d.Failed(0) {
		t.Error(err)
	}
}
