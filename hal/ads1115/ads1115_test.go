package ads1115

import (
	"testing"

	"periph.io/x/conn/v3/i2c/i2ctest"

	"quarterdin/controller/sensor"
)

func get(register byte, value uint16) i2ctest.IO {
	return i2ctest.IO{Addr: 0x48, W: []byte{register}, R: []byte{byte(value >> 8), byte(value)}}
}

var (
	idle   = get(1, 0x8583)
	start0 = i2ctest.IO{Addr: 0x48, W: []byte{1, 0x81, 0x23}} // inputs 0 and 1, 6.144 V
	start2 = i2ctest.IO{Addr: 0x48, W: []byte{1, 0xE3, 0x23}} // input 2, 4.096 V
)

func channels(t *testing.T, script ...i2ctest.IO) (volts, amps *Channel) {
	t.Helper()
	d := New(&i2ctest.Playback{Ops: script, DontPanic: true}, 0x48)
	volts, err := d.Channel("0-1", 6.144, sensor.Millivolts, 1)
	if err == nil {
		amps, err = d.Channel("2", 4.096, sensor.Milliamps, 1.0/128)
	}
	if err != nil {
		t.Fatal(err)
	}
	return volts, amps
}

func TestInputsTakeTurnsAndWaitForTheReadyBit(t *testing.T) {
	volts, amps := channels(t, idle, start0, get(1, 0x0123), get(1, 0x8123), get(0, 0xFF50), start2,
		get(1, 0xE323), get(0, 0x3000), start0, get(1, 0x0123))
	for i, step := range []struct {
		channel *Channel
		want    sensor.Sample
	}{
		{volts, sensor.Sample{Fault: sensor.Pending}},
		{amps, sensor.Sample{Fault: sensor.Pending}},
		{volts, sensor.Sample{Signal: -33, NoJunction: true}},
		{volts, sensor.Sample{Fault: sensor.Pending}},
		{amps, sensor.Sample{Signal: 12, Quantity: sensor.Milliamps, NoJunction: true}},
		{amps, sensor.Sample{Fault: sensor.BusFault}},
	} {
		if got, _ := step.channel.Poll(); got != step.want {
			t.Errorf("poll %d: %+v, want %+v", i, got, step.want)
		}
	}
}

func TestClippingAndResets(t *testing.T) {
	done := get(1, 0x8123)
	for _, c := range []struct {
		reads []i2ctest.IO
		want  sensor.Fault
	}{
		{[]i2ctest.IO{done, get(0, 0x7FFF)}, sensor.OverRange},
		{[]i2ctest.IO{done, get(0, 0x8000)}, sensor.UnderRange},
		{[]i2ctest.IO{done, get(0, 0), done}, sensor.OK},
		{[]i2ctest.IO{done, get(0, 0), idle}, sensor.BusFault},
		{[]i2ctest.IO{idle, get(0, 0)}, sensor.BusFault},
	} {
		volts, _ := channels(t, append(append([]i2ctest.IO{idle, start0}, c.reads...), start2)...)
		volts.Poll()
		if got, _ := volts.Poll(); got.Fault != c.want {
			t.Errorf("%X: %v, want %v", c.reads, got.Fault, c.want)
		}
	}
}
