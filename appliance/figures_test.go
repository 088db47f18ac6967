//go:build long

package appliance

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"quarterdin/appliance/internal/task"
	"quarterdin/appliance/protocol/modbus"
	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/controller/record"
	"quarterdin/hal/serial"
	"quarterdin/storage/history"
	"quarterdin/ui/web"
)

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

func quantile(spans []time.Duration, share float64) time.Duration {
	return slices.Sorted(slices.Values(spans))[int(share*float64(len(spans)-1))]
}

func launch(b *testing.B, cmd *exec.Cmd) {
	check(b, cmd.Start())
	b.Cleanup(func() { _ = errors.Join(cmd.Process.Kill(), cmd.Wait()) })
}

// builtDemo runs the binary of make build in real time, and returns once it has scanned.
func builtDemo(b *testing.B, args ...string) (process *os.Process, url string) {
	cmd := exec.CommandContext(b.Context(), "../bin/quarterdin", append([]string{"demo", "--speed", "1", "--http", "127.0.0.1:0"}, args...)...)
	out, err := cmd.StdoutPipe()
	check(b, err)
	launch(b, cmd)
	title, err := bufio.NewReader(out).ReadString('\n')
	check(b, err)
	go func() { _, _ = io.Copy(io.Discard, out) }()
	return cmd.Process, regexp.MustCompile(`http://\S+`).FindString(title)
}

// fetch reads an answer to its end, which the live stream never reaches.
func fetch(b *testing.B, url string) {
	request, _ := http.NewRequestWithContext(b.Context(), http.MethodGet, url, nil)
	response, err := http.DefaultClient.Do(request)
	if err == nil {
		_, _ = io.Copy(io.Discard, response.Body) // the end of the benchmark cuts it short
		if _ = response.Body.Close(); response.StatusCode != http.StatusOK {
			err = errors.New(response.Status)
		}
	}
	if err != nil && b.Context().Err() == nil {
		b.Errorf("%s: %v", url, err)
	}
}

// pageLoad is the heavier part of what a browser asks for when it opens the page.
var pageLoad = []string{"/", "/page/app.js", "/page/uplot/uPlot.iife.min.js", "/api/v1/instruments", "/api/v1/instruments/main/parameters", "/api/v1/instruments/main/trend?seconds=3600"}

// readTen times a read of ten registers. It is 0 if no reply came.
func readTen(l line) time.Duration {
	began := time.Now()
	if len(exchange(l, modbus.Seal([]byte{1, 3, 0, 0, 0, 10}), 25, 200*time.Millisecond)) < 25 {
		return 0
	}
	return time.Since(began)
}

func openLine(b *testing.B, path string) line {
	device, err := serial.OpenUART(path, false)
	check(b, err)
	b.Cleanup(func() { check(b, device.Close()) })
	return device
}

func BenchmarkRTUReply(b *testing.B) {
	dir := b.TempDir()
	check(b, exec.CommandContext(b.Context(), "gcc", "-O2", "-o", dir+"/slave", "testdata/slave.c", "-lmodbus").Run())
	peer := openPTY(b)
	launch(b, exec.CommandContext(b.Context(), dir+"/slave", peer.Path))
	process, _ := builtDemo(b, "--serial", dir+"/port")
	own := openLine(b, dir+"/port")
	var ours, theirs []time.Duration
	busyNS, began := procNumber(b, process, "task/*/schedstat", ""), time.Now()
	for range 1000 {
		ours, theirs = append(ours, readTen(own)), append(theirs, readTen(peer))
	}
	if quantile(ours, 0.01) == 0 || quantile(theirs, 0.01) == 0 {
		b.Fatal("replies are missing")
	}
	b.ReportMetric(milliseconds(quantile(ours, 0.5)-modbus.ReplyGap(11*time.Second/19200)), "ms-less-silence")
	b.ReportMetric(milliseconds(quantile(theirs, 0.5)), "ms-libmodbus")
	b.ReportMetric(100*(procNumber(b, process, "task/*/schedstat", "")-busyNS)/float64(time.Since(began)), "%-of-a-core")
}

func BenchmarkScanLateness(b *testing.B) {
	const scans, clients = 2000, 50
	cfg := testConfig(b, builtInWiring)
	cfg.Instruments[0].Serial = "bus"
	r, late := newRig(cfg, studio, task.RealClock(), 1), make(chan time.Duration, 2*scans)
	var a *appliance
	a, err := assemble(cfg, setting{host: r.board, date: time.Now, stamp: r.calendar.Now, clock: r.clock, log: slog.New(slog.DiscardHandler), pinned: func(int) (none [param.Inputs]bool) {
		late <- r.clock() - a.nextScan // this is called from each scan
		return none
	}})
	check(b, err)
	pty, err := serial.OpenPTY()
	check(b, err)
	listener, err := web.Listen(b.Context(), "127.0.0.1:0", web.Access{})
	check(b, err)
	group := task.NewGroup(b.Context())
	b.Cleanup(func() { check(b, a.stop(group)) })
	group.Run(a.clock, a.controlTasks()...)
	a.startServices(group, a.clock)
	a.startLink(group, "bus", port{device: pty})
	group.Go("web", func(ctx context.Context) error { return web.Serve(ctx, listener, webOptions(a.served, web.Access{})) })
	await(b.Context(), a.scanning)
	check(b, a.instruments[0].Set(start))
	master := openLine(b, pty.Path)
	group.Go("the master", func(ctx context.Context) error {
		for ctx.Err() == nil {
			readTen(master)
		}
		return nil
	})
	for range clients {
		url := "http://" + listener.Addr().String()
		go fetch(b, url+"/api/v1/live")
		go func() {
			for n := rand.IntN(1000); b.Context().Err() == nil; n++ {
				time.Sleep(rand.N(2 * time.Second))
				fetch(b, url+pageLoad[n%len(pageLoad)])
			}
		}()
	}
	var spans []time.Duration
	for <-late; len(spans) < scans; { // the first is due at 0, before the appliance exists
		spans = append(spans, <-late)
	}
	b.ReportMetric(milliseconds(quantile(spans, 0.999)), "ms-99.9%")
	b.ReportMetric(float64(len(slices.DeleteFunc(spans, func(d time.Duration) bool { return d < controller.ScanPeriod }))), "missed")
}

func BenchmarkStartWithAFullHistory(b *testing.B) {
	dir := b.TempDir()
	db, err := history.Open(dir, 256<<20, true)
	check(b, err)
	for at := int64(0); at < 80e6; {
		var batch history.Batch
		for ; len(batch.Samples) < 50000; at += 10 {
			batch.Samples = append(batch.Samples, history.Sample{Instrument: "main", Step: 10, Point: record.Point{At: at}})
		}
		check(b, db.Write(&batch))
	}
	check(b, db.Close())
	check(b, exec.CommandContext(b.Context(), "sync", filepath.Join(dir, "history.db")).Run())
	var toScan, toReading []time.Duration
	for range 5 {
		began, scanned := time.Now(), make(chan time.Duration)
		go func() {
			// The socket is opened once the scan has been started.
			for b.Context().Err() == nil {
				if conn, err := Dial(b.Context(), dir); err == nil {
					scanned <- time.Since(began)
					_ = conn.Close()
					return
				}
				time.Sleep(time.Millisecond)
			}
		}()
		process, _ := builtDemo(b, "--state", dir)
		toReading, toScan = append(toReading, time.Since(began)), append(toScan, <-scanned)
		check(b, process.Signal(os.Interrupt))
		time.Sleep(time.Second)
	}
	info, err := os.Stat(filepath.Join(dir, "history.db"))
	check(b, err)
	b.ReportMetric(float64(info.Size())/1e6, "MB-of-history")
	b.ReportMetric(milliseconds(quantile(toScan, 0.5)), "ms-to-first-scan")
	b.ReportMetric(milliseconds(quantile(toReading, 0.5)), "ms-to-first-reading")
}

// procNumber is the number after a label in one of a process's files, or with no label the sum of its threads' first.
func procNumber(b *testing.B, p *os.Process, file, label string) (sum float64) {
	paths, err := filepath.Glob(fmt.Sprint("/proc/", p.Pid, "/", file))
	check(b, err)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		check(b, err)
		_, after, _ := strings.Cut(string(text), label)
		n, err := strconv.ParseFloat(strings.Fields(after)[0], 64)
		check(b, err)
		sum += n
	}
	return sum
}

func BenchmarkFootprint(b *testing.B) {
	const span = 10 * time.Minute // one period of an idle history
	firing, url := builtDemo(b, "--state", b.TempDir())
	idle, _ := builtDemo(b, "--state", b.TempDir(), "--serial", filepath.Join(b.TempDir(), "port"))
	for _, path := range pageLoad {
		fetch(b, url+path)
	}
	go fetch(b, url+"/api/v1/live")
	time.Sleep(10 * time.Second)
	counters := func() [3]float64 {
		return [3]float64{procNumber(b, firing, "task/*/schedstat", ""), procNumber(b, firing, "io", "\nwrite_bytes:"), procNumber(b, idle, "io", "\nwrite_bytes:")}
	}
	before := counters()
	time.Sleep(span)
	after, daily := counters(), 24/span.Hours()/1e6
	b.ReportMetric(100*(after[0]-before[0])/float64(span), "%-of-a-core")
	b.ReportMetric(procNumber(b, firing, "status", "VmHWM:")*1024/1e6, "MB-resident")
	b.ReportMetric((after[1]-before[1])*daily, "MB/day-firing")
	b.ReportMetric((after[2]-before[2])*daily, "MB/day-idle")
}
