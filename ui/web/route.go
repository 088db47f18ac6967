package web

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"reflect"
	"strconv"
	"strings"

	"quarterdin/controller/param"
	"quarterdin/controller/record"
)

const (
	apiRoot = "/api/v1"
	maxBody = 16 << 10
	// maxSchedule is the size of a schedule, as a file or as JSON.
	maxSchedule = 1 << 20
	maxBackup   = 32 << 20
	// maxNotesBody allows for a client that writes each character as two escapes of six bytes.
	maxNotesBody = maxBody + 12*maxNotes
)

// route is one operation of the API. The OpenAPI description is made from these.
type route struct {
	method, path, summary string
	query                 []string
	// in and out are the JSON bodies' types; media is the type of an answer that is no JSON.
	in, out reflect.Type
	media   string
	maxBody int64
	public  bool
	weight  weight
	handle  func(*call) error
}

// none is an empty body.
type none struct{}

// upload is a body that is taken as it is.
type upload []byte

// call is one request, from someone who is let in.
type call struct {
	*http.Request
	w         http.ResponseWriter
	appliance Appliance
	access    *Access
	by        string
}

func jsonRoute[In, Out any](method, path, summary string, handle func(*call, In) (Out, error), query ...string) route {
	return route{
		method: method, path: path, summary: summary, query: query, in: reflect.TypeFor[In](), out: reflect.TypeFor[Out](), maxBody: maxBody,
		handle: func(c *call) error {
			var in In
			if err := decode(c.Body, &in); err != nil {
				return err
			}
			out, err := handle(c, in)
			if err == nil {
				reply(c.w, http.StatusOK, out)
			}
			return err
		},
	}
}

func fileRoute(path, media, summary string, handle func(*call) error, query ...string) route {
	return route{method: http.MethodGet, path: path, summary: summary, query: query, media: media, handle: handle}
}

func (r route) upTo(bodyBytes int64) route { r.maxBody = bodyBytes; return r }

// large is for a route that takes a schedule.
func (r route) large() route { r.weight = largeBody; return r.upTo(maxSchedule) }

// long is for a route whose answer grows with what is stored.
func (r route) long() route { r.weight = longAnswer; return r }

func (r route) open() route { r.public = true; return r }

func (s *server) serve(r route) http.HandlerFunc {
	return func(w http.ResponseWriter, request *http.Request) {
		request.Body = http.MaxBytesReader(w, request.Body, r.maxBody)
		c := &call{Request: request, w: w, appliance: s.Appliance(), access: &s.Access, by: s.identify(request)}
		var err error
		switch {
		case r.public, c.by != "" && c.appliance != nil:
			err = s.inTurn(r, c)
		case c.by == "":
			w.Header().Set("WWW-Authenticate", "Bearer")
			err = refusal(http.StatusUnauthorized, "log in, or send a token")
		default:
			err = refusal(http.StatusServiceUnavailable, "the appliance is not running")
		}
		if err != nil {
			fail(w, err)
		}
	}
}

// problem is the body of every error.
type problem struct {
	status int
	Text   string `json:"error"`
	// NeedsUnits marks a schedule that can be sent again with its units.
	NeedsUnits bool `json:"needs_units,omitempty"`
}

func (p *problem) Error() string { return p.Text }

func refusal(status int, text string) error { return &problem{status: status, Text: text} }

// shortened keeps an error that quotes the request from being as long as that.
func shortened(text string) string {
	const most = 8 << 10
	if len(text) > most {
		return strings.ToValidUTF8(text[:most], "") + "…"
	}
	return text
}

func fail(w http.ResponseWriter, err error) {
	p := &problem{status: http.StatusBadRequest, Text: shortened(err.Error()), NeedsUnits: errors.Is(err, ErrNoUnits)}
	own, _ := errors.AsType[*problem](err)
	refused, _ := errors.AsType[*param.Refusal](err)
	tooLarge, _ := errors.AsType[*http.MaxBytesError](err)
	switch {
	case tooLarge != nil:
		p.status, p.Text = http.StatusRequestEntityTooLarge, fmt.Sprintf("the body is over the limit of %d bytes", tooLarge.Limit)
	case own != nil:
		p.status = own.status
	case errors.Is(err, record.ErrNotFound), errors.Is(err, ErrNoInstrument):
		p.status = http.StatusNotFound
	case errors.As(err, new(forbidden)):
		p.status = http.StatusForbidden
	case refused != nil && refused.Reason == param.NotNow:
		p.status = http.StatusConflict
	case refused != nil && refused.Reason == param.NotSaved:
		p.status = http.StatusInsufficientStorage
	}
	reply(w, p.status, p)
}

func reply[T any](w http.ResponseWriter, status int, body T) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // the client may have gone
}

func (c *call) instruments() []Instrument {
	all := c.appliance.Instruments(c.by)
	for i := range all {
		all[i].Instrument = c.access.limit(all[i].Instrument)
	}
	return all
}

// withInstrument looks up the instrument in the path.
func withInstrument[In, Out any](handle func(*call, Instrument, In) (Out, error)) func(*call, In) (Out, error) {
	return func(c *call, body In) (out Out, _ error) {
		for _, in := range c.instruments() {
			if in.Name() == c.PathValue("instrument") {
				return handle(c, in, body)
			}
		}
		return out, ErrNoInstrument
	}
}

// whole reads a number from the path or the query. Without one it is 0.
func (c *call) whole(name string, most int64) (int64, error) {
	text := c.PathValue(name)
	if text == "" {
		text = c.URL.Query().Get(name)
	}
	n, err := strconv.ParseInt(text, 10, 64)
	if text != "" && (err != nil || n < 0 || n > most) {
		return 0, fmt.Errorf("%s must be a whole number up to %d, not %.20q", name, most, text)
	}
	return n, nil
}

func (s *server) routes() []route {
	const get, put, post, one = http.MethodGet, http.MethodPut, http.MethodPost, "/instruments/{instrument}"
	routes := []route{
		jsonRoute(post, "/login", "Get a session cookie", s.logIn).open(),
		jsonRoute(post, "/logout", "End the session", s.logOut),
		jsonRoute(get, "/openapi.json", "This description", s.describe).open(),
		fileRoute("/live", "text/event-stream", "Twice a second: {at, instruments, lcd}, with each instrument as below", s.live),
		fileRoute("/backup", "application/json", "All settings, calibration and profiles", backup).long(),
		jsonRoute(post, "/keys", "Press keys of the page's panel", s.press),

		jsonRoute(get, "/instruments", "Every instrument's status", statuses),
		jsonRoute(get, one, "One instrument's status", withInstrument(oneStatus)),
		jsonRoute(post, one+"/start", "Start a stored profile", withInstrument(start)),
		jsonRoute(post, one+"/hold", "Stop the firing's clock", command(param.Held, param.On)),
		jsonRoute(post, one+"/resume", "Let it go on", command(param.Held, param.Off)),
		jsonRoute(post, one+"/stop", "Turn control off", command(param.Stop, param.On)),
		jsonRoute(post, one+"/acknowledge", "Clear a fault and latched alarms", command(param.Acknowledge, param.On)),
		jsonRoute(get, one+"/parameters", "Every parameter, with its declaration", withInstrument(parameters)).long(),
		jsonRoute(http.MethodPatch, one+"/parameters", "Change parameters, together or not at all", withInstrument(setParameters)),
		jsonRoute(get, one+"/parameters/{parameter}", "One parameter", withInstrument(oneParameter)),

		listRoute(one+"/profiles", "The stored profiles", eachOf(withInstrument(profiles))),
		jsonRoute(post, one+"/profiles", "Store a profile under the first free number", withInstrument(saveProfile)).large(),
		jsonRoute(put, one+"/profiles/{number}", "Store a profile", withInstrument(saveProfile)).large(),
		jsonRoute(http.MethodDelete, one+"/profiles/{number}", "Delete a profile", withInstrument(deleteProfile)),
		jsonRoute(post, one+"/dry-run", "Rehearse a schedule on the tuned model", withInstrument(dryRun)).large(),
		jsonRoute(get, "/schedules", "The built-in schedules, and the cones", library),
		jsonRoute(post, "/schedules/cone", "Build a cone firing", coneFire),
		jsonRoute(post, "/schedules/import", "Read a schedule file", s.importSchedule, "name", "units").large(),
		jsonRoute(post, "/schedules/export", "Write a schedule as kiln-controller, pidkiln, csv or toml", s.exportSchedule, "to").large(),

		jsonRoute(get, one+"/trend", "The last so many seconds", withInstrument(trend), "seconds").long(),
		fileRoute(one+"/trend.csv", csvMedia, "The same, for a spreadsheet", trendCSV, "seconds").long(),
		jsonRoute(get, one+"/wear", "Relay cycles and probe impedances", withInstrument(wear)),
		listRoute("/runs", "Runs, the newest first", runs, listQuery...),
		fileRoute("/runs.csv", csvMedia, "The same, for a spreadsheet", runsCSV, listQuery...).long(),
		jsonRoute(get, "/runs/{run}", "One run, with its curve", oneRun).long(),
		jsonRoute(put, "/runs/{run}/notes", "Replace its notes", setNotes).upTo(maxNotesBody),
		fileRoute("/runs/{run}/trace.csv", csvMedia, "Its whole trace", traceCSV).long(),
		fileRoute("/runs/{run}/report", "text/html", "Its report, for printing", report).long(),
		listRoute("/events", "The event log, the newest first", events, listQuery...),
		fileRoute("/events.csv", csvMedia, "The same, for a spreadsheet", eventsCSV, listQuery...).long(),
	}
	if s.Local { // a restore can allow the network to start heat
		routes = append(routes, route{
			method: put, path: "/backup", summary: "Restore a backup", query: []string{"name"},
			in: reflect.TypeFor[upload](), out: reflect.TypeFor[none](), maxBody: maxBackup, weight: largeBody, handle: restore,
		})
	}
	if s.Calibrator != nil {
		calibrate := func(c *call, signals Signals) (none, error) {
			return none{}, s.Calibrator(c.PathValue("instrument"), signals)
		}
		// It must work while the simulated power is off, to turn it on again.
		routes = append(routes, jsonRoute(put, "/sim/{instrument}", "Pin the demo's signals, or start a fault", calibrate).open())
	}
	return routes
}
