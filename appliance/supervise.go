package appliance

import (
	"errors"
	"fmt"
	"time"

	"github.com/coreos/go-systemd/v22/daemon"

	"quarterdin/appliance/internal/config"
	"quarterdin/appliance/internal/task"
	"quarterdin/controller"
	"quarterdin/hal"
	"quarterdin/storage/textfile"
)

// DefaultConfig is the service's configuration file.
const DefaultConfig = "/etc/quarterdin/quarterdin.toml"

// watchdog tells systemd of readiness, and then of each stretch in which a scan has finished.
// It is a task of its own, so that the scan never waits for a socket.
func (a *appliance) watchdog() *task.Task {
	timeout, _ := daemon.SdWatchdogEnabled(false) // a bad value is no watchdog
	fed := int64(-1)
	return task.New("the watchdog", func(now time.Duration) time.Duration {
		scan, message := a.lastScan.Load(), daemon.SdNotifyWatchdog
		if fed < 0 {
			if message = daemon.SdNotifyReady; !a.scanning() {
				return now + controller.ScanPeriod/5
			}
		}
		if scan != fed {
			_, _ = daemon.SdNotify(false, message) // systemd acts on the silence
		}
		if fed = scan; timeout == 0 {
			return task.Never
		}
		return now + min(timeout/4, time.Second)
	})
}

// SafeOff turns off every output in a configuration file. It needs no database, and does what it can if a device is missing.
func SafeOff(configPath string) error { return onMachine(configPath, false, safeOff) }

func safeOff(cfg *config.Config, host hal.Host) error {
	w := wireOutputs(cfg, host)
	for i, s := range cfg.Serials {
		if s.RTSPin != "" { // left high, it would jam the bus
			w.relay(fmt.Sprint("serial.", i, ".rts_pin"), &config.Output{Pin: s.RTSPin})
		}
	}
	return errors.Join(textfile.Join(w.errs), w.turnOff())
}
