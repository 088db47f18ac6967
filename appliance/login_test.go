//go:build long

package appliance

import (
	"context"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"quarterdin/ui/web"
)

func TestABrowserLogsInOverTLS(t *testing.T) {
	donor := httptest.NewTLSServer(nil) // of a certificate
	donor.Close()
	hash, err := web.HashPassword("correct horse")
	check(t, err)
	k, access := newKiln(t), web.Access{PasswordHash: hash, Certificate: &donor.TLS.Certificates[0]}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	listener, err := web.Listen(ctx, "127.0.0.1:0", access)
	check(t, err)
	served := make(chan error)
	go func() { served <- web.Serve(ctx, listener, webOptions(k.app.served, access)) }()
	defer func() { cancel(); check(t, <-served) }()

	browser, closeBrowser := chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.NoSandbox, chromedp.IgnoreCertErrors)...)
	defer closeBrowser()
	tab, closeTab := chromedp.NewContext(browser)
	defer closeTab()
	see := func(text string) chromedp.Action[chromedp.Void] {
		return chromedp.Poll[chromedp.Void]("document.body.innerText.includes('" + text + "')")
	}
	password, submit := chromedp.CSS("input[type=password]"), chromedp.CSS("form button")
	check(t, chromedp.Do(tab, chromedp.Navigate("https://"+listener.Addr().String()),
		chromedp.SendKeys(password, "correct"), chromedp.Click(submit), see("Wrong password"),
		chromedp.SendKeys(password, " horse"), chromedp.Click(submit), see("Starting from here is off")))
}
