package appliance

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"quarterdin/controller/record"
	"quarterdin/ui/web"
)

func TestAWrongRouteOrMethodIsAnsweredInJSON(t *testing.T) {
	c := newClient(t, web.Access{})
	for _, r := range []struct {
		status              int
		method, path, allow string
	}{
		{404, "GET", "/nothing", ""}, {404, "POST", "http://localhost/api", ""}, {404, "GET", "http://localhost/api/v2/runs", ""},
		{405, "GET", ofMain + "/stop", "POST"}, {405, "DELETE", ofMain + "/parameters", "GET, HEAD, PATCH"},
	} {
		w := c.ask(r.status, r.method, r.path, "")
		var problem struct{ Error string }
		err := json.Unmarshal(w.Body.Bytes(), &problem)
		if err != nil || problem.Error == "" || w.Header().Get("Allow") != r.allow || w.Header().Get("Content-Type") != "application/json" {
			t.Errorf("%s %s: %v, %s", r.method, r.path, w.Header(), w.Body)
		}
	}
}

func TestTheDescriptionNamesNoTypeTwiceAndTakesBooleans(t *testing.T) {
	text := newClient(t, web.Access{}).ask(200, "GET", "/openapi.json", "").Body.String()
	for _, list := range regexp.MustCompile(`"type":\[(.*?)\]`).FindAllStringSubmatch(text, -1) {
		names := slices.Sorted(strings.SplitSeq(list[1], ","))
		if len(slices.Compact(names)) != len(names) {
			t.Errorf("a schema has %s", list[0])
		}
	}
	wantAll(t, text, `"additionalProperties":{"type":["number","string","boolean"]}`)
}

func TestNotesAreLimitedInCharactersHoweverTheyAreEscaped(t *testing.T) {
	c := newClient(t, web.Access{})
	c.set(start)
	c.run(2 * time.Second)
	for escaped, character := range map[string]string{`\u7aaf`: "窯", `\ud83d\udd25`: "🔥"} {
		c.ask(200, "PUT", "/runs/1/notes", `{"notes": "`+strings.Repeat(escaped, 4000)+`"}`)
		c.ask(400, "PUT", "/runs/1/notes", `{"notes": "`+strings.Repeat(escaped, 4001)+`"}`)
		if notes := answer[record.Run](c, "GET", "/runs/1", "").Notes; notes != strings.Repeat(character, 4000) {
			t.Errorf("the notes are %.20q, in %d bytes", notes, len(notes))
		}
	}
}
