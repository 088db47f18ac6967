package main

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestNotifySendsOneTestMessageAndSaysWhyItFailed(t *testing.T) {
	const kiln = "[[instrument]]\nname = 'kiln'\nmodel = 'kiln'\ninput_a = { chip = 'max31856', spi = 'SPI0.0' }\noutputs.heat.pin = 'GPIO17'\n"
	posts := make(chan string, 10)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Authorization") != "Bearer right" {
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		body, _ := io.ReadAll(r.Body)
		posts <- r.Header.Get("Priority") + ": " + string(body)
	}))
	defer server.Close()
	withToken := func(token string) string {
		return file(t, "kiln.toml", fmt.Sprintf("[webhook]\nurl = %q\ntoken = %q\n%s", server.URL, token, kiln))
	}

	fails(t, "has no [webhook] table", "notify", "--config", file(t, "kiln.toml", kiln))
	fails(t, "the answer was 401", "notify", "--config", withToken("wrong"))
	succeeds(t, "notify", "--config", withToken("right"))
	if len(posts) != 1 || !strings.HasPrefix(<-posts, "high: This is a test") {
		t.Error("the webhook did not get one urgent test message")
	}
}
