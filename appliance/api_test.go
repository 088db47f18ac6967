package appliance

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"quarterdin/controller/param"
	"quarterdin/controller/record"
	"quarterdin/hal/sim"
	"quarterdin/ui/web"
)

const ofMain = "/instruments/main"

// client is a bench with its history on, seen through the API.
type client struct {
	*bench
	http.Handler
	header http.Header
}

func newClient(t testing.TB, access web.Access) *client {
	t.Helper()
	c := &client{bench: newKiln(t), header: http.Header{}}
	c.unrecorded = false
	c.powerCut(0)
	c.Handler = web.Handler(webOptions(func() web.Appliance { return c.app.served() }, access))
	return c
}

func (c *client) ask(want int, method, path, body string) *httptest.ResponseRecorder {
	c.t.Helper()
	if strings.HasPrefix(path, "/") {
		path = "http://localhost/api/v1" + path
	}
	w, r := httptest.NewRecorder(), httptest.NewRequestWithContext(c.t.Context(), method, path, strings.NewReader(body))
	r.Header = c.header
	if c.ServeHTTP(w, r); w.Code != want {
		c.t.Errorf("%s %s: %d, want %d: %.200s", method, path, w.Code, want, w.Body)
	}
	return w
}

func answer[T any](c *client, method, path, body string) (out T) {
	c.t.Helper()
	check(c.t, json.Unmarshal(c.ask(http.StatusOK, method, path, body).Body.Bytes(), &out))
	return out
}

func TestARunIsRecordedThroughAPowerCutWithItsEnergyAndWhoChangedWhat(t *testing.T) {
	c := newClient(t, web.Access{AllowStart: true})
	c.ask(200, "PATCH", ofMain+"/parameters", `{"energy.heater_kw": 11, "energy.price": "0.3", "guard.on": true}`)
	c.press("setpoint up enter")
	c.ask(200, "POST", ofMain+"/start", `{"profile": 1}`)
	c.ask(409, "POST", ofMain+"/start", "")
	c.run(time.Hour)
	c.ask(200, "PUT", "/runs/1/notes", `{"notes": "Two shelves"}`)
	c.powerCut(time.Minute)
	c.run(90 * time.Minute)

	runs := answer[[]record.Run](c, "GET", "/runs", "")
	usedKWh := c.State().EnergyJ / 3.6e6
	if r := runs[0]; len(runs) != 1 || r.Outcome != "completed" || r.Notes != "Two shelves" || math.Abs(r.PeakC-c.State().PeakC) > 1 ||
		math.Abs(r.EnergyKWh/usedKWh-1) > 0.01 || math.Abs(r.Cost-0.3*r.EnergyKWh) > 1e-9 ||
		r.RiseCPerH < 500 || r.RiseCPerH > 3600*studio.HeaterW/studio.ChamberJPerK {
		t.Errorf("%+v; the kiln used %.2f kWh", runs, usedKWh)
	}
	wantAll(t, c.ask(200, "GET", "/events.csv", "").Body.String(), "energy.price: 0 to 0.3,the page or API at 192.0.2.1",
		"setpoint.value: 20°C to 21°C,the panel", "interrupted by a power cut", "Quick bisque: completed")
	wantAll(t, c.ask(200, "GET", "/runs/1/report", "").Body.String(), "Outcome: completed", "Two shelves", "<svg", "kWh")
	if rows := strings.Count(c.ask(200, "GET", "/runs/1/trace.csv", "").Body.String(), "\n"); math.Abs(float64(rows)-runs[0].DurationS/10) > 5 {
		t.Errorf("%d rows for %g s", rows, runs[0].DurationS)
	}
	if wear := answer[record.Wear](c, "GET", ofMain+"/wear", ""); wear.Cycles["contactor"] != 2 || wear.Cycles["heat"] < 3000 {
		t.Errorf("%+v", wear)
	}
}

func TestAFailedRunNeverLooksCompletedAndADamagedHistoryStopsNothing(t *testing.T) {
	c := newClient(t, web.Access{AllowStart: true})
	check(t, c.powerOff())
	check(t, os.WriteFile(filepath.Join(c.cfg.StateDir, "history.db"), []byte(strings.Repeat("rubbish", 5000)), 0o600))
	c.switchOn()
	c.ask(200, "POST", ofMain+"/start", "")
	c.run(20 * time.Minute)
	c.Inject(sim.Open)
	c.run(2 * time.Minute)
	s, run := answer[web.Status](c, "GET", ofMain, ""), answer[record.Run](c, "GET", "/runs/1", "")
	if s.PV != nil || s.Status != "fault" || len(s.Alerts) != 1 || !strings.Contains(s.Alerts[0].Advice, "break") || run.Outcome != "fault" || run.Fault != "sensor-open" {
		t.Errorf("%+v\n%+v", s, run)
	}
	c.ClearAll()
	check(t, c.app.journal.Close(false))
	c.run(time.Second)
	c.ask(200, "POST", ofMain+"/acknowledge", "")
	c.ask(200, "POST", ofMain+"/start", "")
	c.ask(503, "GET", "/runs", "")
	if c.heatIn(20*time.Minute) == 0 {
		t.Error("no heat without a history")
	}
}

func TestUsersTextStaysText(t *testing.T) {
	c := newClient(t, web.Access{AllowStart: true})
	for i, name := range []string{`<script>alert(1)</script>`, `=1+1`} {
		run := fmt.Sprint("/runs/", i+1)
		c.ask(200, "PUT", ofMain+"/profiles/5", `{"name": "`+name+`", "segments": [{"target_c": 30, "soak_s": 60}]}`)
		c.ask(200, "POST", ofMain+"/start", `{"profile": 5}`)
		c.run(20 * time.Minute)
		c.ask(200, "PUT", run+"/notes", `{"notes": " `+name+`"}`)
		if page := c.ask(200, "GET", run+"/report", "").Body.String(); strings.Contains(page, "<script") {
			t.Errorf("the report holds %s", page)
		}
		want := []string{"attachment; filename=run-1-script-alert-1-script.csv", "attachment; filename=run-2-1-1.csv"}[i]
		if got := c.ask(200, "GET", run+"/trace.csv", "").Header().Get("Content-Disposition"); got != want {
			t.Errorf("the file name header is %s", got)
		}
	}
	for _, path := range []string{"/runs.csv", "/events.csv"} {
		rows, err := csv.NewReader(c.ask(200, "GET", path, "").Body).ReadAll()
		check(t, err)
		text := fmt.Sprintf("%q", rows)
		if strings.Contains(text, `"=`) || strings.Contains(text, `" =`) || !strings.Contains(text, `"'=1+1`) {
			t.Errorf("%s: %s", path, text)
		}
	}
}

func TestTheNetworkMayStopButNotStartUntilThePanelAllowsIt(t *testing.T) {
	c := newClient(t, web.Access{})
	c.ask(403, "POST", ofMain+"/start", "")
	for _, body := range []string{
		`{"mode": "auto"}`, `{"mode": "manual"}`, `{"firing": "on"}`, `{"tune.run": "on"}`, `{"network.start": "on"}`, `{"restart": "on"}`,
		`{"relay1.fail_safe": "on"}`, `{"analog1.test": "high"}`, `{"analog2.source": "host"}`,
	} {
		c.ask(403, "PATCH", ofMain+"/parameters", body)
	}
	c.ask(200, "POST", "/keys", `{"keys": ["left", "enter"]}`)
	wantAll(t, c.ask(200, "POST", "/keys", `{"keys": ["enter"]}`).Body.String(), "Only at panel")
	c.wantActivity(param.Idle)
	c.set(start)
	c.ask(200, "POST", ofMain+"/stop", "")
	c.wantActivity(param.Stopped)
	c.openMenu("System")
	c.press("up enter setup")
	c.ask(200, "POST", ofMain+"/start", "")
}

func TestPasswordsTokensOriginsHostsAndSizes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		hash, err := web.HashPassword("correct horse")
		check(t, err)
		token, tokenHash := web.NewToken()
		c := newClient(t, web.Access{PasswordHash: hash, TokenHashes: []string{tokenHash}, Hosts: []string{"kiln.local"}})
		c.ask(401, "POST", ofMain+"/stop", "")
		for _, want := range []int{401, 401, 401, 401, 401, 429} {
			c.ask(want, "POST", "/login", `{"password": "guess"}`)
		}
		c.ask(429, "POST", "/login", `{"password": "correct horse"}`)
		time.Sleep(61 * time.Second)
		cookie, _, _ := strings.Cut(c.ask(200, "POST", "/login", `{"password": "correct horse"}`).Header().Get("Set-Cookie"), ";")
		c.header.Set("Cookie", cookie)
		c.ask(200, "GET", "http://KILN.local:8080/api/v1/instruments", "")
		c.ask(421, "GET", "http://other.example/", "")
		c.header.Set("Origin", "http://other.example")
		c.ask(403, "POST", ofMain+"/stop", "")
		c.header.Del("Origin")
		c.ask(200, "POST", "/logout", "")
		c.ask(401, "GET", ofMain, "")
		c.header.Set("Authorization", "Bearer "+tokenHash)
		c.ask(401, "GET", ofMain, "")
		c.header.Set("Authorization", "Bearer "+token)
		c.ask(413, "POST", "/schedules/import", strings.Repeat(" ", 1<<20+1))
		c.ask(400, "PATCH", ofMain+"/parameters", `{"control.band": 1e9}`)
		c.ask(400, "POST", ofMain+"/start", `{"profil": 1}`)
		c.ask(404, "PATCH", ofMain+"/parameters", `{"control.bnd": 1}`)
		c.ask(404, "PUT", "/sim/main", `{}`)
	})
}

func TestTheOpenAPIDescriptionAndTheRoutesAgree(t *testing.T) {
	c := newClient(t, web.Access{AllowStart: true})
	c.set(start, param.To(param.ModelRise, 10))
	c.run(time.Minute)
	type media map[string]struct {
		Schema struct{ Properties map[string]json.RawMessage }
	}
	doc := answer[struct {
		Paths map[string]map[string]struct {
			Responses map[string]struct{ Content media }
		}
	}](c, "GET", "/openapi.json", "")
	delete(doc.Paths, "/api/v1/live") // which never ends
	if len(doc.Paths) < 25 {
		t.Errorf("only %d paths", len(doc.Paths))
	}
	fill := strings.NewReplacer("{instrument}", "main", "{number}", "2", "{run}", "1", "{parameter}", "pv")
	for path, operations := range doc.Paths {
		for _, method := range []string{"get", "put", "post", "patch", "delete"} {
			w := httptest.NewRecorder()
			c.ServeHTTP(w, httptest.NewRequestWithContext(t.Context(), strings.ToUpper(method), "http://localhost"+fill.Replace(path), nil))
			op, described := operations[method]
			response := op.Responses[map[bool]string{true: "200", false: "default"}[w.Code == http.StatusOK]]
			kind, _, _ := strings.Cut(w.Header().Get("Content-Type"), ";")
			content, expected := response.Content[kind]
			if described == (w.Code == http.StatusMethodNotAllowed) || described && !expected || described && method == "get" && w.Code != http.StatusOK {
				t.Errorf("%s %s: described %t, answered %d as %s", method, path, described, w.Code, kind)
			}
			var fields map[string]json.RawMessage
			if json.Unmarshal(w.Body.Bytes(), &fields) == nil && content.Schema.Properties != nil {
				for name := range fields {
					if content.Schema.Properties[name] == nil {
						t.Errorf("%s %s: %s is not described", method, path, name)
					}
				}
			}
		}
	}
}

func TestADryRunForetellsTheFiringOnceAHotOneIsOnRecord(t *testing.T) {
	const fast = `{"name": "fast", "segments": [{"target_c": 1000, "rate_c_per_h": 300}, {"target_c": 1220, "rate_c_per_h": 400}]}`
	c := newClient(t, web.Access{AllowStart: true})
	c.ask(409, "POST", ofMain+"/dry-run", fast)
	c.ask(200, "PATCH", ofMain+"/parameters", `{"tune.run": "on", "energy.heater_kw": 11}`)
	c.run(time.Hour)
	fire := func(number int) record.Run {
		c.Reset(20)
		c.run(time.Second)
		c.ask(200, "POST", ofMain+"/start", fmt.Sprintf(`{"profile": %d}`, number))
		c.run(9 * time.Hour)
		return answer[[]record.Run](c, "GET", "/runs", "")[0]
	}
	fire(2)
	foretold := answer[struct {
		record.Run
		Slow []int `json:"slow_segments"`
	}](c, "POST", ofMain+"/dry-run", fast)
	c.ask(200, "POST", ofMain+"/profiles", fast)
	run := fire(3)
	t.Logf("foretold %.0f s and %.1f kWh; it took %.0f s and %.1f kWh", foretold.DurationS, foretold.EnergyKWh, run.DurationS, run.EnergyKWh)
	if math.Abs(foretold.DurationS/run.DurationS-1) > 0.05 || math.Abs(foretold.EnergyKWh/run.EnergyKWh-1) > 0.05 || len(foretold.Slow) == 0 {
		t.Errorf("slow in %v", foretold.Slow)
	}
}
