package web

import "testing"

func TestOnlyLoopbackIsListenedOnWithoutAPassword(t *testing.T) {
	for address, want := range map[string]string{
		":80": "127.0.0.1:80", "localhost:80": "localhost:80", "[::1]:80": "[::1]:80", "0.0.0.0:80": "", "80": "",
	} {
		if got, err := Address(address, false); got != want || (err == nil) != (want != "") {
			t.Errorf("%s: %q, %v", address, got, err)
		}
	}
	if got, err := Address("0.0.0.0:80", true); got != "0.0.0.0:80" {
		t.Errorf("with a password: %q, %v", got, err)
	}
}
