package appliance

import (
	"testing"
	"time"

	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/ui/panel"
	"quarterdin/ui/web"
)

var enterKey = panel.Event{Keys: panel.Enter}

const week = 7 * 24 * time.Hour

func TestADelayedStartWaitsAfterAWeekWithoutPowerAndOneKeyCarriesOn(t *testing.T) {
	k := newKiln(t)
	k.set(param.To(param.StartDelay, 7200), start)
	k.run(time.Hour)
	told := k.noticesAfterCut(func() { k.calendar.Jump(week, true) })
	wantAll(t, told.String(), "The delay before the firing was interrupted by a power cut of about 168 h", "The heat stays off")
	k.powerCut(time.Second) // a brief one does not make the first look brief
	if heat := k.heatIn(3 * time.Hour); heat > 0 || k.contactorClosed() {
		t.Errorf("it heated for %v", heat)
	}
	k.wantShown("Power was cut", "ENTER resumes")
	k.press("enter")
	k.wantActivity(param.Delayed)
	k.run(61 * time.Minute)
	k.wantActivity(param.Ramping)
}

func TestACoolFiringGoesOnAfterARestartButWaitsAfterACutWithNoClock(t *testing.T) {
	c := newClient(t, web.Access{AllowStart: true})
	c.calendar.Jump(0, false)
	c.set(start)
	c.run(20 * time.Minute)

	check(t, stormed{c.stepped}.Shutdown())
	c.run(10 * time.Second)
	c.switchOn()
	c.wantActivity(param.Ramping)
	wantAll(t, c.ask(200, "GET", ofMain, "").Body.String(), "The controller was restarted", "a restart of about 10 s")

	c.powerCut(10 * time.Second)
	c.wantActivity(param.Paused)
	wantAll(t, c.ask(200, "GET", ofMain, "").Body.String(), "a power cut of unknown length", `"resume":true`)
	c.ask(200, "POST", ofMain+"/resume", "")
	c.run(time.Second)
	c.wantActivity(param.Ramping)
}

func TestAutomaticControlIsDatedOftenEnoughToOutlastABriefCut(t *testing.T) {
	k := newKiln(t)
	k.set(param.To(param.Setpoint, 80), auto)
	k.run(3 * time.Hour)
	k.powerCut(10 * time.Minute)
	k.wantActivity(param.AtSetpoint)
	k.powerCut(time.Hour)
	k.wantActivity(param.Paused)
}

func TestTheLimitersSettingsAndALatchedAlarmOutlastAPowerCut(t *testing.T) {
	k := newKiln(t)
	k.set(param.To(param.SetpointHigh, 300), param.To(param.Setpoint, 300), auto,
		param.To(param.AlarmType.Of(1), param.AlarmLow), param.To(param.AlarmLatch.Of(1), param.On))
	k.run(time.Hour)
	k.set(param.To(param.AlarmLimit.Of(1), -200), param.To(param.InputOffset.Of(param.A), -200))
	k.powerCut(time.Second)
	k.want(param.AlarmActive.Of(1), param.On, 0)
	k.run(10 * time.Minute)
	k.wantActivity(param.Faulted)
	const coastC = 48 // of this kiln at full power
	if peakC := k.State().PeakC; peakC > 320+coastC {
		t.Errorf("it reached %.0f °C", peakC)
	}
}

func TestTheSetpointThatACommandLeavesIsOnTheDiskWhenItIsAnswered(t *testing.T) {
	k := newKiln(t)
	check(t, k.app.instruments[0].SetProfile(1, &profile.Profile{StartC: 20, Segments: []profile.Segment{{TargetC: 25}}}))
	k.set(param.To(param.Setpoint, 900), param.To(param.EndAction, param.EndHolding), param.To(param.Holdback, 0))
	check(t, k.app.instruments[0].Set(start))
	k.want(param.Setpoint, 25, 0)
	check(t, k.powerOff())
	check(t, k.powerOn())
	k.want(param.Setpoint, 25, 0)
}
