package appliance

import (
	"context"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"quarterdin/controller/record"
	"quarterdin/ui/web"
)

func TestAWebhookThatRefusesIsInTheLogAndTheStatus(t *testing.T) {
	server := httptest.NewServer(http.NotFoundHandler())
	defer server.Close()
	k, stop := newShop(t, "[webhook]\nurl = '"+server.URL+"/secret'")
	c := &client{bench: k, Handler: web.Handler(webOptions(k.app.served, web.Access{}))}
	k.app.journal.Note(record.Event{Instrument: "main", Text: "Done", Notable: true})
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	await(ctx, func() bool { return len(served{k.app}.Alerts()) > 0 })
	stop()
	if alerts := answer[web.Status](c, "GET", ofMain, "").Alerts; len(alerts) != 1 || alerts[0].Severe || !strings.Contains(alerts[0].Advice, "404") {
		t.Errorf("%+v", alerts)
	}
	events := c.ask(200, "GET", "/events?instrument=main", "").Body.String()
	if wantAll(t, events, "The webhook did not take"); strings.Contains(events, "secret") {
		t.Errorf("the log gives the URL away: %s", events)
	}
}
