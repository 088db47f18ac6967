package appliance

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"quarterdin/appliance/model"
)

// boards are the lines of /boot/firmware/config.txt that give each its full UART on GPIO14 and GPIO15.
var boards = map[string]string{
	"zero": "dtoverlay=disable-bt", "zero2": "dtoverlay=disable-bt", "pi3": "dtoverlay=disable-bt", "pi4": "dtoverlay=disable-bt",
	"pi5": "dtparam=uart0=on",
}

// Boards lists what StarterConfig takes.
func Boards() string { return strings.Join(slices.Sorted(maps.Keys(boards)), ", ") }

// ModelNames lists the models.
func ModelNames() string {
	var names []string
	for _, m := range models {
		names = append(names, m.Name)
	}
	return strings.Join(names, ", ")
}

func findModel(name string) (*model.Model, error) {
	if i := slices.IndexFunc(models, func(m *model.Model) bool { return m.Name == name }); i >= 0 {
		return models[i], nil
	}
	return nil, fmt.Errorf("unknown model %q; use one of %s", name, ModelNames())
}

const starter = `# quarterdin as a %[1]s on a %[2]s. Make this file match your wiring, and remove what you have not fitted.
# Then check it with: quarterdin doctor --config THIS-FILE
#
# /boot/firmware/config.txt needs these lines, and a reboot:
#   dtparam=spi=on
#   dtparam=i2c_arm=on
#   dtparam=strict_gpiod
#   enable_uart=1
#   %[3]s
# Remove console=serial0,115200 from cmdline.txt beside it, or a login prompt shares the RS-485 line.
format = 1

# Toggled by every scan, for a watchdog relay that cuts the outputs if quarterdin dies.
%[5]s

# For a phone, listen on 0.0.0.0:8080 and add the line that "quarterdin password" prints.
[http]
listen = "127.0.0.1:8080"

# An HD44780 on an I2C backpack, and eight keys that each join their pin to ground.
%[4]s# RS-485 on the board's UART, with the transceiver turned round by a pin. For a USB
# adapter, give its path under /dev/serial/by-id and remove rts_pin.
[[serial]]
name = "rs485"
device = "/dev/ttyAMA0"
rts_pin = "GPIO18"

[[instrument]]
name = "main"
model = %[1]q
serial = "rs485"
`

const kilnStarter = `
input_a = { chip = "max31856", spi = "SPI0.0", mains_hz = 50 }
outputs.heat = { pin = "GPIO17" }
outputs.contactor = { pin = "GPIO27" }
outputs.fault = { pin = "GPIO22" }
outputs.relay1 = { pin = "GPIO23" }
initial.input_a.type = "K"
initial.setpoint.high = 1300 # the kiln's limit, in °C
initial.display.scale = "C"
initial.energy.heater_kw = 0 # from its rating plate
`

var starterComments = map[string]string{
	"input":   "The sensors' converters. Set mains_hz to 50 or 60.",
	"switch":  "A dry contact to ground.",
	"outputs": "Add active_low = true for a relay that a low level turns on.",
	"initial": "These hold until a setting is first changed. Check each one.",
}

// StarterConfig is a commented configuration file for a model on a board.
func StarterConfig(modelName, board string) (string, error) {
	m, err := findModel(modelName)
	if err != nil {
		return "", err
	}
	if boards[board] == "" {
		return "", fmt.Errorf("unknown board %q; use one of %s", board, Boards())
	}
	front, _, _ := strings.Cut(strings.TrimLeft(builtInWiring, "\n"), "[[instrument]]")
	heartbeat := `heartbeat = { pin = "GPIO24" }` // as on the hardware page
	if m.Demo.Wiring != "" {
		heartbeat = `# heartbeat = { pin = "GPIO4" }`
	}
	text, told := fmt.Sprintf(starter, m.Name, board, boards[board], front, heartbeat), map[string]bool{}
	for line := range strings.Lines(strings.TrimLeft(cmp.Or(m.Demo.Wiring, kilnStarter), "\n")) {
		for key, comment := range starterComments {
			if strings.HasPrefix(line, key) && !told[key] {
				text, told[key] = text+"\n# "+comment+"\n", true
			}
		}
		text += line
	}
	return text, nil
}
