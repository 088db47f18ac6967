package appliance

import (
	"fmt"
	"sync"
	"testing"

	"quarterdin/controller/param"
	"quarterdin/ui/web"
)

type storedProfile struct {
	Number   int    `json:"number"`
	Name     string `json:"name"`
	Revision int64  `json:"revision"`
}

func TestAStartOrSaveThatNamesAStaleRevisionIsRefused(t *testing.T) {
	c := newClient(t, web.Access{AllowStart: true})
	save := func(more string) string { return `{"name": "Hot", "segments": [{"target_c": 1285}]` + more + `}` }
	seen := answer[[]storedProfile](c, "GET", ofMain+"/profiles", "")[0].Revision
	stale := fmt.Sprint(`, "revision": `, seen)
	latest := answer[storedProfile](c, "PUT", ofMain+"/profiles/1", save(stale)).Revision

	c.ask(409, "POST", ofMain+"/start", `{"profile": 1`+stale+`}`)
	c.ask(409, "POST", ofMain+"/start", `{"delay_s": 60`+stale+`}`)
	c.ask(409, "PUT", ofMain+"/profiles/1", save(stale))
	c.wantActivity(param.Idle)
	c.ask(200, "PUT", ofMain+"/profiles/7", save(`, "number": 1`+stale)) // a copy
	c.ask(200, "PUT", ofMain+"/profiles/1", save(""))
	c.powerCut(0)
	c.ask(200, "POST", ofMain+"/start", fmt.Sprintf(`{"profile": 1, "revision": %d}`, latest))
	c.want(param.SegmentTarget, 1285, 0)
}

func TestThePanelStartsOnlyTheProfileThatItShowed(t *testing.T) {
	k := newKiln(t)
	k.press("left+enter")
	k.wantShown(ramp.Name)
	check(t, k.app.instruments[0].SetProfile(1, demoProfile))
	k.app.front.press(enterKey)
	k.wantShown("Profile changed")
	k.wantActivity(param.Idle)
}

func TestProfilesThatAreSavedAtOnceAllGetANumber(t *testing.T) {
	c := newClient(t, web.Access{})
	other := *c // as the socket is, beside the network
	other.Handler = web.Handler(webOptions(c.app.served, web.Access{Local: true}))
	const each = 20
	var clients sync.WaitGroup
	for _, by := range []*client{c, &other} {
		clients.Go(func() {
			for range each {
				by.ask(200, "POST", ofMain+"/profiles", `{"segments": [{"target_c": 100}]}`)
			}
		})
	}
	clients.Wait()
	if got := len(c.view().Profiles); got != 2+2*each {
		t.Errorf("%d profiles are stored, want %d", got, 2+2*each)
	}
}
