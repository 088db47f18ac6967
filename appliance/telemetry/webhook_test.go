package telemetry

import (
	"io"
	"log/slog"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"quarterdin/controller/record"
)

type transport func(*http.Request) (*http.Response, error)

func (t transport) RoundTrip(r *http.Request) (*http.Response, error) { return t(r) }

func TestAWebhookRetriesForAWhileAndNeverHoldsItsCallerUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var mu sync.Mutex
		var posts []string
		began := time.Now()
		w := NewWebhook("http://127.0.0.1/topic", "", slog.New(slog.DiscardHandler))
		w.client.Transport = transport(func(r *http.Request) (*http.Response, error) {
			text, _ := io.ReadAll(r.Body)
			body, _, late := strings.Cut(string(text), " (at ")
			if late != (time.Since(began) > time.Minute) {
				t.Errorf("%q came after %v", text, time.Since(began))
			}
			mu.Lock()
			posts = append(posts, body)
			mu.Unlock()
			if body == "hangs" {
				<-r.Context().Done()
				return nil, r.Context().Err()
			}
			return &http.Response{StatusCode: map[string]int{"refused": 403, "taken": 200}[body], Body: http.NoBody}, nil
		})
		for _, text := range []string{"hangs", "refused", "routine", "taken"} {
			w.Tell(record.Event{At: began, Text: text, Notable: text != "routine"})
		}
		go w.Run(t.Context())
		time.Sleep(time.Hour)
		mu.Lock()
		if want := append(slices.Repeat([]string{"hangs"}, 6), "refused", "taken"); !slices.Equal(posts, want) {
			t.Errorf("posted %q", posts)
		}
		mu.Unlock()
		for range 10 * maxQueued { // a wait here would deadlock the bubble
			w.Tell(record.Event{At: began, Text: "hangs", Notable: true})
		}
	})
}
