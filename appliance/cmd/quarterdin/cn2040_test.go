package main

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

// cn2040Reply is a successful reply, with the sum that the manual describes.
func cn2040Reply(data string) string {
	reply, sum := "$00:"+data+":", 0
	for _, c := range reply {
		sum += int(c)
	}
	return fmt.Sprintf("%s%02X\r\n", reply, sum%256)
}

func TestACN2042IsLoadedStartedHeldAndFinishedOverASerialPort(t *testing.T) {
	d, w := startWired(t, "cn2040", "--address", "23", "--speed", "200")
	write := func(script string) {
		t.Helper()
		for word := range strings.FieldsSeq(script) {
			w.want("*23:W"+word+":\r\n", "$00::F8\r\n")
		}
	}
	d.calibrate(`{"temperature_c": 542}`)
	w.await("*23:RA0:C6\r", "$00:\x000542:C3\r\n")
	write("D15/0")
	fastest := time.Hour // a busy machine may delay any one reply
	for range 3 {
		asked := time.Now()
		w.want("*23:RA0:C6\r", "$00:542:93\r\n")
		fastest = min(fastest, time.Since(asked))
	}
	if fastest > 200*time.Millisecond {
		t.Errorf("the reply took %v", fastest)
	}
	w.want("*17:WS0/234:\r*23:RA1:\r", cn2040Reply("71B314111700"))

	write("E8/P S0/500 T1/0002 S1/540 T2/1 S2/540 E7/5")
	w.want("*99:WC8/3:\r*23:RC8:\r", cn2040Reply("3"))
	w.want("*23:RA9:\r", cn2040Reply("0")) // waiting for 500 °C
	d.calibrate(`{"temperature_c": 500}`)
	w.await("*23:RA9:\r", cn2040Reply("1"))
	write("C8/1")
	w.want("*23:RC8:\r", cn2040Reply("1"))
	d.calibrate(`{"temperature_c": 540}`)
	write("C8/5")
	w.await("*23:RC8:\r", cn2040Reply("0"))
	w.want("*23:RA8:\r", cn2040Reply("P"))
}
