package config

import (
	"os"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"quarterdin/appliance/model"
	"quarterdin/appliance/model/kiln"
	"quarterdin/controller/param"
	"quarterdin/storage/textfile"
)

var models = []*model.Model{kiln.Model()}

const small = `state_dir = "state"
[[instrument]]
name = "kiln"
model = "Kiln"
input_a = { chip = "MAX31856", spi = "/dev/spidev0.0" }
[instrument.outputs]
heat = { pin = "gpio17" }
`

func parse(text string) (*Config, error) {
	return Parse(textfile.File{Name: "/etc/q/kiln.toml", Text: text}, models)
}

func TestSpellingsAndDefaults(t *testing.T) {
	cfg, err := parse(small + "[instrument.initial]\nhost.baud = 9600\n'host.writes' = true\n[lcd]")
	if err != nil {
		t.Fatal(err)
	}
	in := cfg.Instruments[0]
	if in.InputA.Chip != "max31856" || in.InputA.SPI != "SPI0.0" || in.InputA.MainsHz != 50 || in.Outputs.Heat.Pin != "GPIO17" ||
		in.Model.Table[param.HostBaud].Format(in.Factory[param.HostBaud]) != "9600" || !in.Factory.Bool(param.HostWrites) ||
		cfg.StateDir != "/etc/q/state" || !reflect.DeepEqual(*cfg.LCD, LCD{Size: "20x4", I2C: "I2C1", Address: 0x27, Columns: 20, Rows: 4}) {
		t.Errorf("%+v\n%+v\n%+v", cfg, in, in.InputA)
	}
}

func TestMistakesAreReportedWithLineAndRemedy(t *testing.T) {
	const (
		port   = "[[serial]]\nname = 'bus'\ndevice = '/dev/ttyAMA0'\n"
		inputB = "[instrument.input_b]\n"
		pcf    = "[[expander]]\nname = 'io'\nchip = 'pcf8574'\n"
		second = "[[instrument]]\nname = 'b'\nmodel = 'kiln'\n"
	)
	onBus := strings.Replace(small, "[[instrument]]", "[[instrument]]\nserial = 'bus'", 1)
	for text, want := range map[string]string{
		small + `contacter = { pin = "GPIO27" }`: `line 8: unknown key "contacter"; did you mean "contactor"?`,
		small + `contactor = { pin = "GPIO17" }`: "line 8: GPIO17 is used twice: here for contactor, and on line 7 for heat; give",
		small + `contactor = { pin = "GPIO10" }`: "line 8: GPIO10 is used twice: here for contactor, and on line 5 for the bus SPI0",
		small + `contactor = { pin = "27" }`:     `line 8: pin cannot be "27"; write it like "GPIO17"`,
		small + `contactor = {}`:                 "line 8: pin is missing here",
		small + "fault.pin = 'GPIO2'\n[lcd]":     "line 9: GPIO2 is used twice",
		small + "[lcd]\naddress = 0x80":          "line 9: an I2C address is from 0x08 to 0x77",
		small + "[lcd]\nsize = '8x1'":            `line 9: unknown size "8x1"`,
		small + "[keypad]":                       "add an [lcd] table",
		small + "[http]\nlisten = '0.0.0.0:80'":  "line 9: 0.0.0.0 is not this machine's loopback",

		small + "[instrument.initial]\nhost.adress = 2":       `line 9: there is no setting "host.adress"; did you mean "host.address"?`,
		small + "[instrument.initial]\nhost.address = 300":    "line 9: host.address must be from 1 to 247, not 300",
		small + "[instrument.initial]\nsetpoint.value = 1400": "line 8: setpoint.value must be from 0 to 1320 °C",

		small + second: "line 8: input_a is missing here",
		small + second + "input_a = { chip = 'max31855', spi = 'SPI0.0' }": "line 11: SPI0.0 is used twice",
		small + second + "input_a = { chip = 'max31857', spi = 'SPI0.1' }": `line 11: unknown chip "max31857"; did you mean`,
		small + "[[instrument]]\nname = 'kiln'":                            `line 9: the instrument name "kiln" is used twice`,
		small + "[[instrument]]\nname = 'a/b'":                             "line 9: the name",

		small + port: "line 8: no instrument is on this port",
		onBus:        `line 3: there is no port named "bus"`,
		onBus + port + "direction = 'kernel'\nhandshake = true": "a handshake is for RS-232",
		onBus + port + "direction = 'pin'":                      "rts_pin is missing",
		onBus + port + "rts_pin = 'GPIO14'":                     "line 12: GPIO14 is used twice",
		onBus + port + second + "serial = 'bus'":                "address 1 on port bus is used twice",

		small + inputB + "chip = 'max31865'\nspi = 'SPI0.1'":                            "line 8: wires is missing here",
		small + inputB + "chip = 'mcp9600'\nwires = 3":                                  "line 10: a mcp9600 has no wires; its keys are chip, i2c, address",
		small + inputB + "chip = 'max6675'\nspi = 'SPI0.0'\ncs = 'GPIO5'":               "line 10: SPI0.0 is used twice",
		small + inputB + "chip = 'ads1115'\nchannel = '0'\nshunt_ohms = 250":            "line 11: 21 mA in 250 Ω is 5.25 V",
		small + inputB + "chip = 'ads1115'\nchannel = '0'\nrange_v = 3":                 "line 11: range_v must be one of 6.144",
		small + "analog1 = { address = 0x67 }\n" + inputB + "chip = 'mcp9600'":          "address 0x67 on I2C1 is used twice",
		small + "[instrument.initial]\ninput_a.type = 'Pt100'":                          "line 8: input_a, as wired to a max31856, cannot read type Pt100",
		small + "fault.pin = 'io.1'\n" + pcf:                                            "line 8: a pcf8574 can only pull a line low",
		small + "fault.pin = 'io.8'\n" + pcf:                                            "line 8: the lines of that expander are io.0 to io.7",
		small + "fault.pin = 'oi.1'\n" + pcf:                                            `line 8: there is no expander named "oi"`,
		small + "[lcd]\nrs = 'GPIO4'\nenable = 'GPIO5'\ndata = ['GPIO6']":               "line 11: data must list the four pins",
		small + "[lcd]\n[keypad]\nrows = ['GPIO4']\ncolumns = ['GPIO4']":                "line 11: GPIO4 is used twice: here for columns",
		small + "[lcd]\n[keypad]\nrows = ['GPIO4']\ncolumns = ['GPIO5']\nkeys = ['up']": `line 12: keys lacks "down"`,

		"format = 2\n" + small: "line 1: this quarterdin reads format 1, not 2",
		"":                     "add an [[instrument]] table",
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}

func example(t testing.TB) string {
	t.Helper()
	text, err := os.ReadFile("../../../systemd/examples/atmosphere.toml")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// usable is what assembly relies on: either an error in the file's terms, or every instrument whole.
func usable(text string) bool {
	cfg, err := parse(text)
	if err != nil {
		return strings.HasPrefix(err.Error(), "/etc/q/kiln.toml")
	}
	for _, in := range cfg.Instruments {
		if in.Model == nil || in.InputA == nil {
			return false
		}
	}
	return len(cfg.Instruments) > 0
}

func TestLinesLostOrMovedGiveAnErrorOrAUsableFile(t *testing.T) {
	whole := example(t)
	rapid.Check(t, func(t *rapid.T) {
		lines := strings.Split(whole, "\n")
		for range rapid.IntRange(1, 6).Draw(t, "edits") {
			line := rapid.IntRange(0, len(lines)-1)
			lines[line.Draw(t, "to")] = lines[line.Draw(t, "from")]
		}
		if text := strings.Join(lines, "\n"); !usable(text) {
			t.Fatal(text)
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add(example(f))
	f.Fuzz(func(t *testing.T, text string) {
		if !usable(text) {
			t.Fatal(text)
		}
	})
}
