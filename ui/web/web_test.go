package web

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func ask(t *testing.T, opts Options, method, url, body string) int {
	t.Helper()
	w := httptest.NewRecorder()
	Handler(opts).ServeHTTP(w, httptest.NewRequestWithContext(t.Context(), method, url, strings.NewReader(body)))
	return w.Code
}

func TestHealthFollowsTheScan(t *testing.T) {
	for scanning, want := range map[bool]int{true: 200, false: 503} {
		if got := ask(t, Options{Scanning: func() bool { return scanning }}, "GET", "http://[::1]/healthz", ""); got != want {
			t.Errorf("scanning %t: %d", scanning, got)
		}
	}
}

func TestTheCalibratorRoute(t *testing.T) {
	const url = "http://localhost:8080/api/v1/sim/main"
	var got Signals
	demo := Options{Calibrator: func(name string, s Signals) error {
		if got = s; name != "main" {
			return ErrNoInstrument
		}
		return nil
	}}
	if code := ask(t, demo, "PUT", url, `{"temperature_c": 926.7, "probe_mv": null, "fault": ""}`); code != 200 ||
		*got.TemperatureC.Value != 926.7 || got.ProbeMV != (Pinned{Given: true}) || *got.Fault != "" {
		t.Errorf("%d, %+v", code, got)
	}
	if code := ask(t, demo, "PUT", url, `{}`); code != 200 || got != (Signals{}) {
		t.Errorf("%d, %+v", code, got)
	}
	for _, c := range []struct {
		opts      Options
		url, body string
		want      int
	}{
		{Options{}, url, `{}`, http.StatusNotFound},
		{demo, url + "2", `{}`, http.StatusNotFound},
		{demo, url, `{"temperature": 1}`, http.StatusBadRequest},
		{demo, url, `{"temperature_c": "hot"}`, http.StatusBadRequest},
		{demo, url, `{} {}`, http.StatusBadRequest},
		{demo, url, strings.Repeat(" ", 5000), http.StatusRequestEntityTooLarge},
		{demo, "http://kiln.example/api/v1/sim/main", `{}`, http.StatusMisdirectedRequest},
	} {
		if code := ask(t, c.opts, "PUT", c.url, c.body); code != c.want {
			t.Errorf("%s %.30s: %d, want %d", c.url, c.body, code, c.want)
		}
	}
}

func TestOnlyLoopbackIsListenedOn(t *testing.T) {
	for address, want := range map[string]string{
		":80": "127.0.0.1:80", "localhost:80": "localhost:80", "[::1]:80": "[::1]:80", "0.0.0.0:80": "", "80": "",
	} {
		if got, err := Address(address); got != want || (err == nil) != (want != "") {
			t.Errorf("%s: %q, %v", address, got, err)
		}
	}
}
