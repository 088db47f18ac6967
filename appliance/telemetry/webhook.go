package telemetry

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"strings"
	"time"

	"quarterdin/controller/record"
)

const webhookTimeout = 10 * time.Second

// retries outlast a router that is starting up after the same power cut.
var retries = []time.Duration{5 * time.Second, 20 * time.Second, time.Minute, 3 * time.Minute, 10 * time.Minute}

// quietRetries is how many may be needed before the trouble is shown.
const quietRetries = 2

// Webhook posts notable events as plain text, with the headers that ntfy takes.
type Webhook struct {
	url, token string
	client     *http.Client
	log        *slog.Logger
	events     queue
	// news cuts a wait short, so that a fault is not stuck behind an old post's retries.
	news   chan struct{}
	health *health
}

// NewWebhook returns a webhook for a URL. The token may be empty.
func NewWebhook(url, token string, log *slog.Logger) *Webhook {
	// A redirect would turn the post into a GET, and lose it without a word.
	client := &http.Client{Timeout: webhookTimeout, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	return &Webhook{url, token, client, log, make(queue, maxQueued), make(chan struct{}, 1), &health{}}
}

// Tell takes an event. It never blocks.
func (w *Webhook) Tell(e record.Event) {
	if e.Notable {
		w.events.offer(e)
		select {
		case w.news <- struct{}{}:
		default:
		}
	}
}

// Run posts until ctx ends.
func (w *Webhook) Run(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case e := <-w.events:
			err := w.deliver(ctx, e)
			if err != nil {
				w.log.Error("a notification was not delivered", "event", e.Text, "error", err)
			}
			if ctx.Err() == nil { // a shutdown is not the webhook's fault
				w.health.ended(e, err)
			}
		}
	}
}

// Post tries an event once, and waits for the answer.
func (w *Webhook) Post(ctx context.Context, e record.Event) error {
	_, err := w.post(ctx, e)
	return err
}

func (w *Webhook) deliver(ctx context.Context, e record.Event) error {
	for attempt := 0; ; {
		for range len(w.news) {
			<-w.news
		}
		again, err := w.post(ctx, e)
		if !again || attempt == len(retries) {
			return err
		}
		if attempt >= quietRetries && ctx.Err() == nil {
			w.health.failing(e, err)
		}
		select {
		case <-ctx.Done():
			return err
		case <-w.news:
		case <-time.After(retries[attempt]):
			attempt++
		}
	}
}

// post puts users' text only in the body.
func (w *Webhook) post(ctx context.Context, e record.Event) (again bool, _ error) {
	if time.Since(e.At) > time.Minute { // a late notice must not look current
		e.Text += e.At.Local().Format(" (at 15:04 MST on 2 Jan)")
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, w.url, strings.NewReader(e.Text))
	if err != nil {
		return false, err
	}
	request.Header.Set("Content-Type", "text/plain; charset=utf-8")
	request.Header.Set("Title", "quarterdin: "+e.Instrument)
	if request.Header.Set("Tags", e.Kind); e.Kind != "run" {
		request.Header.Set("Priority", "high")
	}
	if w.token != "" {
		request.Header.Set("Authorization", "Bearer "+w.token)
	}
	response, err := w.client.Do(request)
	if err != nil {
		return true, errors.Unwrap(err) // without the URL, which is often the secret
	}
	_ = response.Body.Close() // it is not read
	if code := response.StatusCode; code >= http.StatusMultipleChoices {
		return code >= http.StatusInternalServerError || code == http.StatusTooManyRequests || code == http.StatusRequestTimeout,
			fmt.Errorf("the answer was %d %s", code, http.StatusText(code))
	}
	return false, nil
}
