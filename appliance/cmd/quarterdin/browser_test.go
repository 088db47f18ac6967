//go:build long

package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

// tab is a page in headless Chromium, whose user says yes to every question.
type tab struct {
	t   *testing.T
	ctx context.Context
}

func openTab(t *testing.T, url string) tab {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.NoSandbox)...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	b := tab{t, ctx}
	b.do(chromedp.EmulateViewport(1100, 800), chromedp.Navigate(url))
	b.await(`window.confirm = () => true, window.alert = () => window.failure = 'a script ran',
		addEventListener('error', e => window.failure = e.message), true`)
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	check(b.t, chromedp.Do(b.ctx, steps...))
}

// await evaluates an expression until it is true.
func (b tab) await(expression string) {
	b.t.Helper()
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		if ok, _ := chromedp.Run(b.ctx, chromedp.Evaluate[bool]("!!("+expression+") && !window.failure")); ok {
			return
		}
	}
	text, _ := chromedp.Run(b.ctx, chromedp.Evaluate[string]("window.failure + '\\n' + document.body.innerText"))
	b.t.Fatalf("never true: %s\n%s", expression, text)
}

func (b tab) see(text string) {
	b.t.Helper()
	b.await(fmt.Sprintf("document.body.innerText.includes(%q)", text))
}

func (b tab) click(text string) {
	b.t.Helper()
	b.await(fmt.Sprintf("!void [...document.querySelectorAll('a, button, summary')].find(e => e.textContent === %q).click()", text))
}

func (b tab) enter(selector, text string) {
	b.t.Helper()
	b.await(fmt.Sprintf("Object.assign(document.querySelector(%q), {value: %q}).dispatchEvent(new Event('input'))", selector, text))
}

// look checks that nothing is wider than the screen. With SCREENSHOTS set to a folder, it leaves pictures there.
func (b tab) look(name string) {
	b.t.Helper()
	for _, screen := range []struct {
		width  int64
		scheme string
	}{{390, "dark"}, {1100, "light"}} {
		_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia,
			emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: screen.scheme}}})
		check(b.t, err)
		b.do(chromedp.EmulateViewport(screen.width, 800))
		b.await("document.documentElement.scrollWidth <= innerWidth")
		if dir := os.Getenv("SCREENSHOTS"); dir != "" {
			time.Sleep(time.Second)
			picture, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
			check(b.t, err)
			check(b.t, os.WriteFile(filepath.Join(dir, fmt.Sprint(name, "-", screen.width, ".png")), picture, 0o644))
		}
	}
}

func TestAPotterPlansWatchesAndReviewsAFiringInABrowser(t *testing.T) {
	const name = "<script>alert(1)</script>"
	d, downloads := startDemo(t, "--speed", "1500"), t.TempDir()
	b := openTab(t, d.url)
	_, err := chromedp.CallBrowser(b.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: downloads})
	check(t, err)
	b.see("3 of 4")
	b.look("live")
	b.click("Stop")
	b.see("Stopped")
	b.look("idle")

	b.click("Schedules")
	b.see("1. Demo glaze")
	b.click("Fire to a cone")
	b.click("Build it")
	b.see("It ends early if cone 04")
	b.click("Dry run")
	b.see("run autotune first")
	d.request("PATCH", "/api/v1/instruments/main/parameters", `{"model.rise": 12, "model.loss": 0.2}`)
	b.click("Dry run")
	b.see("The kiln can keep up")
	b.look("dry-run")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("input[type=file]"), []string{file(t, "glaze.csv", "Rate;Temp;Hold\n20;1050;0:10\n5;1060;1:30\n")}))
	b.click("°C")
	b.see("Peak 1060 °C")
	b.enter("[aria-label='Target 2']", "1100")
	b.enter("[name=name]", name)
	b.see("Peak 1100 °C")
	b.look("schedules")
	b.click("Save and start")
	b.see("main · " + name)
	b.await("window.points = +document.querySelector('.chart').dataset.points")
	b.await("document.querySelector('.chart').dataset.points > window.points + 2")

	d.calibrate(`{"fault": "open"}`)
	b.see("the heat is off")
	b.see("Check the sensor and its wiring for a break")
	b.look("fault")
	b.click("Settings")
	b.see("Holdback when")
	b.enter("[name='profile.holdback']", "12,5")
	b.look("settings")
	b.click("Save")
	b.click("Panel")
	b.see("Sensor open")
	b.look("panel")
	b.click("History")
	b.see("profile.holdback: 10°C to 12.5°C by the page")
	b.look("history")
	b.click(name)
	b.click("Download CSV")
	b.look("run")
	eventually(t, "the download", func() bool {
		text, _ := os.ReadFile(filepath.Join(downloads, "run-2-script-alert-1-script.csv"))
		return strings.Contains(string(text), "time,pv_c,setpoint_c") && strings.Count(string(text), "\n") > 10
	})
	b.do(chromedp.Navigate(d.url + "/api/v1/runs/2/report"))
	b.see(name)
	b.look("report")
	d.calibrate(`{"fault": ""}`)
	b.do(chromedp.Navigate(d.url))
	b.click("Acknowledge")
	b.see("Go to it")
	b.see("Failed")
	d.kill()
	b.see("Connection lost")
}

func TestABrowserShowsEachZoneAndOneThatHasLostItsSensor(t *testing.T) {
	d := startDemo(t, "--zones", "3", "--speed", "300")
	b := openTab(t, d.url)
	b.see("Zone 3 ·")
	d.calibrate(`{"fault": "open"}`)
	b.see("Zone 1: Sensor open")
	b.see("following its neighbour")
	b.look("zones")
}

func TestABrowserAsksAboutTheScheduleThatItFiresAndShowsAFreeze(t *testing.T) {
	const main = "/api/v1/instruments/main"
	d := startDemo(t, "--speed", "1")
	b := openTab(t, d.url)
	b.click("Stop")
	b.see("Demo glaze")
	b.see("Stopped")
	d.request("PUT", main+"/profiles/1", `{"name": "Cone 10", "segments": [{"target_c": 1285, "rate_c_per_h": 150}]}`)
	b.await("window.confirm = question => window.asked = question")
	b.click("Start")
	b.await("window.asked.includes('“Cone 10” to 1285')")
	b.see("main · Cone 10")

	d.request("PATCH", main+"/parameters", `{"freeze": "on"}`)
	b.see("The reading is frozen")
	b.look("frozen")
}

func TestABrowserResumesAStartThatWaitsAfterALongCut(t *testing.T) {
	const main = "/api/v1/instruments/main"
	d := startDemo(t, "--speed", "1500")
	b := openTab(t, d.url)
	b.see("Demo glaze")
	d.request("POST", main+"/stop", "")
	d.request("POST", main+"/start", `{"profile": 1, "delay_s": 300000}`)
	b.see("Waiting to start")
	d.calibrate(`{"fault": "power-cut"}`)
	time.Sleep(10 * time.Second) // four simulated hours, or still over half an hour on a machine that cannot keep up
	d.calibrate(`{"fault": ""}`)
	b.see("The power was cut: the heat is off")
	b.look("waiting")
	b.await("!void document.querySelector('.severe button').click()")
	b.await("!document.body.innerText.includes('the heat is off')")
	b.see("Waiting to start")
}
