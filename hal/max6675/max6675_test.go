package max6675

import (
	"math"
	"testing"

	"quarterdin/controller/sensor"
)

func TestFrames(t *testing.T) {
	for frame, want := range map[uint16]sensor.Sample{
		0x0320: {},               // 25 °C
		0x0321: {},               // bit 0 is not driven
		0x64A0: {Signal: 31.980}, // 805 °C
		0x0000: {Fault: sensor.UnderRange},
		0x7FF8: {Fault: sensor.OverRange},
		0x7FFC: {Fault: sensor.Open},
		0xFFFF: {Fault: sensor.BusFault},
		0x0322: {Fault: sensor.BusFault},
	} {
		if got := decode(frame); got.Fault != want.Fault || math.Abs(got.Signal-want.Signal) > 1e-9 {
			t.Errorf("%04X: %+v, want %+v", frame, got, want)
		}
	}
}
