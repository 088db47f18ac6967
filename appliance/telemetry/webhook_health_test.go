package telemetry

import (
	"log/slog"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"quarterdin/controller/record"
)

func TestAWebhooksTroubleIsShownUntilAPostArrives(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var status atomic.Int32
		notes := make(chan record.Event, 10)
		w := NewWebhook("http://127.0.0.1/secret", "", slog.New(slog.DiscardHandler))
		w.client.Transport = transport(func(*http.Request) (*http.Response, error) {
			return &http.Response{StatusCode: int(status.Load()), Body: http.NoBody}, nil
		})
		w.ReportTo(func(e record.Event) { notes <- e; w.Tell(e) })
		go w.Run(t.Context())
		for _, step := range []struct {
			status        int32
			posts         bool
			wait          time.Duration
			note, trouble string
		}{
			{400, true, time.Second, "did not take the notification “Fault”: the answer was 400", "the answer was 400 Bad Request"},
			{200, true, time.Second, "works again", ""},
			{503, true, 10 * time.Second, "", ""},
			{503, false, 5 * time.Minute, "keeps failing", "the answer was 503 Service Unavailable"},
			{503, false, time.Hour, "did not take", "the answer was 503 Service Unavailable"},
		} {
			status.Store(step.status)
			if step.posts {
				w.Tell(record.Event{At: time.Now(), Text: "Fault", Notable: true})
			}
			time.Sleep(step.wait)
			var note record.Event
			if len(notes) > 0 {
				note = <-notes
			}
			if w.Trouble() != step.trouble || len(notes) > 0 || !strings.Contains(note.Text, step.note) || (note.Text == "") != (step.note == "") {
				t.Errorf("%+v: noted %q and %d more, with the trouble %q", step, note.Text, len(notes), w.Trouble())
			}
		}
	})
}
