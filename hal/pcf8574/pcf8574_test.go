package pcf8574

import (
	"testing"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/i2c/i2ctest"

	"quarterdin/hal"
	"quarterdin/hal/expander"
)

func TestInputsStayHighWhileAnOutputSinksAndAResetIsMended(t *testing.T) {
	sink := i2ctest.IO{Addr: 0x38, W: []byte{0xFB}}
	bus := &i2ctest.Playback{Ops: []i2ctest.IO{sink, {Addr: 0x38, R: []byte{0x7B}}, {Addr: 0x38, R: []byte{0xFF}}, sink}}
	port := expander.New("io", New(bus, 0x38))
	if err := port.Pin(2).Out(gpio.Low); err != nil {
		t.Fatal(err)
	}
	if level, err := hal.Sense(port.Pin(7)); level != gpio.Low || err != nil {
		t.Errorf("a closed contact read %v, %v", level, err)
	}
	if _, err := hal.Sense(port.Pin(7)); err == nil || bus.Close() != nil {
		t.Error("the reset went unnoticed")
	}
}
