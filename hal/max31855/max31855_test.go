package max31855

import (
	"math"
	"testing"

	"periph.io/x/conn/v3/conntest"
	"periph.io/x/conn/v3/spi/spitest"

	"quarterdin/controller/sensor"
)

func TestDatasheetFramesDecode(t *testing.T) {
	for frame, want := range map[uint32][2]float64{
		0x64001900: {1600, 25},
		0x064C6490: {100.75, 100.5625},
		0xF060C900: {-250, -55},
		0xFFFCFFF0: {-0.25, -0.0625},
	} {
		s := decode(frame)
		reported := s.ColdJunctionC + s.Signal/0.041276
		if s.Fault != sensor.OK || math.Abs(reported-want[0]) > 1e-9 || s.ColdJunctionC != want[1] {
			t.Errorf("%08X: %+v, want %v", frame, s, want)
		}
	}
}

func TestAReported1184IsATrue1200(t *testing.T) {
	read := conntest.IO{W: make([]byte, 4), R: []byte{0x4A, 0x00, 0x19, 0x00}}
	d, err := New(&spitest.Playback{Playback: conntest.Playback{Ops: []conntest.IO{read}, DontPanic: true}})
	if err != nil {
		t.Fatal(err)
	}
	s, _ := d.Poll()
	if got, _ := sensor.TypeK.Celsius(s.Signal + sensor.TypeK.Signal(s.ColdJunctionC)); math.Abs(got-1200) > 0.125 {
		t.Errorf("corrected to %.2f °C", got)
	}
	if s, _ := d.Poll(); s.Fault != sensor.BusFault {
		t.Errorf("a failed transfer gave %+v", s)
	}
}

func TestFaultFrames(t *testing.T) {
	for frame, want := range map[uint32]sensor.Fault{
		0x00000000: sensor.BusFault,
		0xFFFFFFFF: sensor.BusFault,
		0x4A021900: sensor.BusFault, // bit 17
		0x4A001908: sensor.BusFault, // bit 3
		0x4A011900: sensor.BusFault, // a fault without a cause
		0x4A001901: sensor.BusFault, // a cause without a fault
		0x7FFD1901: sensor.Open,
		0x4A011903: sensor.Open,
		0x4A011902: sensor.Short,
		0x4A011904: sensor.Short,
	} {
		s := decode(frame)
		if s.Fault != want || (s.Signal != 0) != (want == sensor.Short) {
			t.Errorf("%08X: %+v, want %v", frame, s, want)
		}
	}
}
