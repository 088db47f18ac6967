package contact

import (
	"testing"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/gpio/gpiotest"
)

func TestAChangeCountsOnceItHasLasted(t *testing.T) {
	pin := &gpiotest.Pin{}
	in, err := New(pin, 60*time.Millisecond)
	if err != nil {
		t.Fatal(err)
	}
	const contact, want = "xx.x...x.....xxxxx", "xxxxxxxxxxx.....xx"
	now := time.Duration(0)
	for i := range contact {
		pin.L = gpio.Level(contact[i] == '.')
		now = in.Poll(now)
		if closed, known := in.State(now); closed != (want[i] == 'x') || !known {
			t.Errorf("read %d: closed %t, known %t", i, closed, known)
		}
	}
	if _, known := in.State(now + time.Second); known {
		t.Error("a contact on a hung bus is still believed")
	}
}
