package appliance

import (
	"maps"
	"testing"

	"quarterdin/ui/web"
)

func TestAProfileComesInOnlyWithLimitsThatItsAlarmsCouldHave(t *testing.T) {
	c := newClient(t, web.Access{})
	c.ask(200, "PATCH", ofMain+"/parameters", `{"model.rise": 10}`)
	for limits, want := range map[string]int{
		`{"1": 9999, "4": -9999}`: 200, `{"-3": 1}`: 400, `{"0": 1}`: 400, `{"1": 1, "5": 1}`: 400, `{"2": 1e308}`: 400, `{"2": -10000}`: 400,
	} {
		body := `{"segments": [{"target_c": 100}], "alarm_limits": ` + limits + `}`
		c.ask(want, "POST", "/schedules/export?to=toml", body)
		if want != 200 {
			want = 409
		}
		c.ask(want, "PUT", ofMain+"/profiles/3", body)
		c.ask(want, "POST", ofMain+"/dry-run", body)
	}
	refusal := c.ask(400, "POST", "/schedules/import", "units = 'C'\n[[segment]]\ntarget = 100\n[[alarm]]\nnumber = 1\nlimit_c = 1e308")
	wantAll(t, refusal.Body.String(), "alarm 1 must be from -9999 to 9999")
}

func TestAStoredProfileWithBadAlarmLimitsStillOpensWhole(t *testing.T) {
	from, into, old := newKiln(t), newKiln(t), *ramp
	old.AlarmLimits = map[int]float64{}
	for n := -3; n < 100000; n++ {
		old.AlarmLimits[n] = 1e308
	}
	check(t, from.app.instruments[0].SetProfile(1, &old))
	from.powerCut(0)
	backup, err := served{from.app}.Backup()
	check(t, err)
	check(t, served{into.app}.Restore("old.json", backup))
	if got := into.view().Profiles[1].AlarmLimits; !maps.Equal(got, old.AlarmLimits) {
		t.Errorf("%d limits came back", len(got))
	}
	into.set(start)
}
