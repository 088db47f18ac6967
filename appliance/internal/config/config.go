// Package config reads the wiring file: which chip and pin does what. Whatever
// an operator or a host can change is a setting instead, and lives in storage.
package config

import (
	"path/filepath"

	"quarterdin/appliance/internal/chip"
	"quarterdin/appliance/model"
	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/storage/textfile"
	"quarterdin/storage/tomlfile"
)

// Format is the version of the file that this build reads.
const Format = 1

// MaxInstruments is how many instruments one appliance runs.
const MaxInstruments = 16

// Config is a checked wiring file, with its defaults filled in and its names in periph's spelling.
type Config struct {
	Format      int          `toml:"format"`
	StateDir    string       `toml:"state_dir"`
	Heartbeat   *Output      `toml:"heartbeat"`
	HTTP        *HTTP        `toml:"http"`
	LCD         *LCD         `toml:"lcd"`
	Keypad      *Keypad      `toml:"keypad"`
	Serials     []Serial     `toml:"serial"`
	Instruments []Instrument `toml:"instrument"`

	// Doc points later errors, such as a missing device, at their line.
	Doc *tomlfile.Doc `toml:"-"`
}

// HTTP is the web server.
type HTTP struct {
	Listen string `toml:"listen"`
}

// Output is a relay or an SSR.
type Output struct {
	Pin       string `toml:"pin"`
	ActiveLow bool   `toml:"active_low"`
}

// LCD is a character display on a PCF8574 backpack.
type LCD struct {
	Size    string `toml:"size"`
	I2C     string `toml:"i2c"`
	Address int    `toml:"address"`

	Columns, Rows int `toml:"-"`
}

// Keypad is the pin of each key.
type Keypad struct {
	Up       string `toml:"up"`
	Down     string `toml:"down"`
	Left     string `toml:"left"`
	Right    string `toml:"right"`
	Enter    string `toml:"enter"`
	Setup    string `toml:"setup"`
	Setpoint string `toml:"setpoint"`
	Mode     string `toml:"mode"`
}

// KeyNames are the keys of [keypad], in the order of panel.Keys' bits.
var KeyNames = [...]string{"up", "down", "left", "right", "enter", "setup", "setpoint", "mode"}

// Pins lists the pins in the order of KeyNames.
func (k *Keypad) Pins() [len(KeyNames)]*string {
	return [...]*string{&k.Up, &k.Down, &k.Left, &k.Right, &k.Enter, &k.Setup, &k.Setpoint, &k.Mode}
}

// The ways of turning an RS-485 transceiver round.
const (
	DirectionAdapter = "adapter"
	DirectionKernel  = "kernel"
	DirectionPin     = "pin"
)

// Serial is a port that a master polls.
type Serial struct {
	Name      string `toml:"name"`
	Device    string `toml:"device"`
	Protocol  string `toml:"protocol"`
	Direction string `toml:"direction"`
	RTSPin    string `toml:"rts_pin"`
	Echo      bool   `toml:"echo"`
}

// Instrument is one controller.
type Instrument struct {
	Name      string        `toml:"name"`
	ModelName string        `toml:"model"`
	Serial    string        `toml:"serial"`
	InputA    *chip.Input   `toml:"input_a"`
	Outputs   Outputs       `toml:"outputs"`
	Initial   tomlfile.Free `toml:"initial"`

	Model *model.Model `toml:"-"`
	// Factory is the model's defaults with the initial settings over them.
	Factory param.Values `toml:"-"`
}

// Outputs is an instrument's contacts.
type Outputs struct {
	Heat      *Output `toml:"heat"`
	Contactor *Output `toml:"contactor"`
	Fault     *Output `toml:"fault"`
	Alarm1    *Output `toml:"alarm1"`
	Alarm2    *Output `toml:"alarm2"`
	Alarm3    *Output `toml:"alarm3"`
}

// ContactNames are the keys of [instrument.outputs], by controller.Contact.
var ContactNames = [controller.Contacts]string{"heat", "contactor", "fault", "alarm1", "alarm2", "alarm3"}

// ByContact lists the outputs in the order of ContactNames.
func (o *Outputs) ByContact() [controller.Contacts]*Output {
	return [...]*Output{o.Heat, o.Contactor, o.Fault, o.Alarm1, o.Alarm2, o.Alarm3}
}

// Read loads and checks a file, and reports all that is wrong with it.
func Read(path string, models []*model.Model) (*Config, error) {
	file, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	return Parse(file, models)
}

// Parse is Read for a file that is already loaded.
func Parse(file textfile.File, models []*model.Model) (*Config, error) {
	cfg := &Config{Format: Format, StateDir: "/var/lib/quarterdin"}
	doc, err := tomlfile.Decode(file, cfg)
	if err != nil {
		return nil, err
	}
	cfg.Doc = doc
	c := &checker{Config: cfg, models: models, claims: map[string]claim{}}
	c.check()
	if !filepath.IsAbs(cfg.StateDir) {
		cfg.StateDir = filepath.Join(filepath.Dir(file.Name), cfg.StateDir)
	}
	if err := textfile.Join(c.errs); err != nil {
		return nil, err
	}
	return cfg, nil
}
