// Package calendar says what the machine knows of the time across a restart: which
// boot this is, how long it has been up, and whether its date can be believed.
package calendar

import (
	"os"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sys/unix"

	"quarterdin/appliance/internal/task"
	"quarterdin/controller"
)

const (
	// checkPeriod is how often a date that cannot be believed is looked at again.
	checkPeriod = 5 * time.Second
	// rtcSlack is how far a hardware clock may be from the date that it vouches for.
	rtcSlack = 5 * time.Second
)

// Machine is the calendar of the machine that this runs on.
type Machine struct {
	// Watcher finds out when the date has been set, which may take a read from a slow bus.
	Watcher *task.Task

	root     string
	boot     string
	believed atomic.Bool
}

// Open reads the machine whose /proc, /run and /sys are under root, which is "" for this one.
func Open(root string) *Machine {
	m := &Machine{root: root}
	m.boot = m.read("/proc/sys/kernel/random/boot_id")
	m.Watcher = task.New("the calendar", m.poll)
	m.poll(0)
	return m
}

// read gives "" for a file that is not there.
func (m *Machine) read(path string) string {
	text, _ := os.ReadFile(m.root + path)
	return strings.TrimSpace(string(text))
}

func (m *Machine) poll(now time.Duration) time.Duration {
	if m.Synchronised() || m.hardwareClockAgrees() {
		m.believed.Store(true)
		return task.Never
	}
	return now + checkPeriod
}

// Synchronised reports whether a time server has set the date since the boot.
func (m *Machine) Synchronised() bool {
	if _, err := os.Stat(m.root + "/run/systemd/timesync/synchronized"); err == nil || m.root != "" {
		return err == nil
	}
	state, err := unix.Adjtimex(&unix.Timex{}) // which the service's sandbox may refuse
	return err == nil && state != unix.TIME_ERROR
}

// hardwareClockAgrees is false for a clock without a battery, which starts again from 1970 while the system takes a saved date.
func (m *Machine) hardwareClockAgrees() bool {
	seconds, err := strconv.ParseInt(m.read("/sys/class/rtc/rtc0/since_epoch"), 10, 64)
	return err == nil && time.Since(time.Unix(seconds, 0)).Abs() < rtcSlack
}

// Now never waits.
func (m *Machine) Now() controller.Stamp {
	var now controller.Stamp
	if up := (unix.Timespec{}); unix.ClockGettime(unix.CLOCK_BOOTTIME, &up) == nil {
		now.Boot, now.Uptime = m.boot, time.Duration(up.Nano())
	}
	if m.believed.Load() {
		now.UnixS = time.Now().Unix()
	}
	return now
}
