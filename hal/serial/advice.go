package serial

import (
	"fmt"
	"path/filepath"
	"strings"

	"quarterdin/controller/param"
)

// Pitfalls lists what would keep a Pi's port from working though it opens, given the kernel's command line.
func Pitfalls(device string, parity param.Parity, cmdline string) (found []error) {
	resolve := func(path string) string {
		if target, err := filepath.EvalSymlinks(path); err == nil {
			path = target
		}
		return filepath.Base(path)
	}
	name := resolve(device)
	if name == "ttyS0" && parity != param.ParityNone {
		found = append(found, fmt.Errorf("%s is the Pi's mini UART, which has no parity; add dtoverlay=disable-bt "+
			"to /boot/firmware/config.txt and use /dev/ttyAMA0, or set host.parity to none", device))
	}
	for option := range strings.FieldsSeq(cmdline) {
		console, isConsole := strings.CutPrefix(option, "console=")
		if console, _, _ = strings.Cut(console, ","); isConsole && resolve(filepath.Join(filepath.Dir(device), console)) == name {
			found = append(found, fmt.Errorf("%s is also the login console; turn that off in raspi-config, under Serial Port", device))
		}
	}
	return found
}
