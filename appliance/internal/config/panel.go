package config

import (
	"fmt"
	"slices"
)

// LCD is a character display: on a PCF8574 backpack, or on six pins if it has Data.
type LCD struct {
	Size    string   `toml:"size"`
	I2C     string   `toml:"i2c"`
	Address int      `toml:"address"`
	RS      string   `toml:"rs"`
	Enable  string   `toml:"enable"`
	Data    []string `toml:"data"`

	Columns, Rows int `toml:"-"`
}

// Keypad is the pin of each key, or a matrix if it has Rows.
type Keypad struct {
	Up       string `toml:"up"`
	Down     string `toml:"down"`
	Left     string `toml:"left"`
	Right    string `toml:"right"`
	Enter    string `toml:"enter"`
	Setup    string `toml:"setup"`
	Setpoint string `toml:"setpoint"`
	Mode     string `toml:"mode"`

	Rows    []string `toml:"rows"`
	Columns []string `toml:"columns"`
	Keys    []string `toml:"keys"` // row by row; "" where there is none
}

// KeyNames are the keys of [keypad], in the order of panel.Keys' bits.
var KeyNames = [...]string{"up", "down", "left", "right", "enter", "setup", "setpoint", "mode"}

// Pins lists the pins in the order of KeyNames.
func (k *Keypad) Pins() [len(KeyNames)]*string {
	return [...]*string{&k.Up, &k.Down, &k.Left, &k.Right, &k.Enter, &k.Setup, &k.Setpoint, &k.Mode}
}

func (c *checker) lcd(l *LCD) {
	l.Columns, l.Rows = 20, 4
	if c.oneOf("lcd.size", &l.Size, "20x4", "16x2") && l.Size == "16x2" {
		l.Columns, l.Rows = 16, 2
	}
	if l.RS == "" && l.Enable == "" && l.Data == nil {
		c.i2c("lcd", &l.I2C, &l.Address, 0x27, "")
		return
	}
	c.onlyKeys("lcd", "a display on pins", []string{"size", "rs", "enable", "data"})
	c.nativePin("lcd.rs", &l.RS)
	c.nativePin("lcd.enable", &l.Enable)
	if len(l.Data) != 4 {
		c.fail("lcd.data", "data must list the four pins of D4 to D7")
	}
	for i := range l.Data {
		c.nativePin(fmt.Sprint("lcd.data.", i), &l.Data[i])
	}
}

func (c *checker) keypad(k *Keypad) {
	if c.LCD == nil {
		c.fail("keypad", "keys with no display could start a firing unseen; add an [lcd] table")
	}
	if k.Rows == nil && k.Columns == nil && k.Keys == nil {
		for i, pin := range k.Pins() {
			c.pin("keypad."+KeyNames[i], pin)
		}
		return
	}
	c.onlyKeys("keypad", "a matrix", []string{"rows", "columns", "keys"})
	for i := range k.Rows {
		c.pin(fmt.Sprint("keypad.rows.", i), &k.Rows[i])
	}
	for i := range k.Columns {
		c.pin(fmt.Sprint("keypad.columns.", i), &k.Columns[i])
	}
	if want := len(k.Rows) * len(k.Columns); len(k.Keys) != want {
		c.fail("keypad.keys", `keys must name all %d crossings, row by row, with "" where there is no key`, want)
	}
	for i := range k.Keys {
		if k.Keys[i] != "" {
			c.oneOf(fmt.Sprint("keypad.keys.", i), &k.Keys[i], KeyNames[:]...)
		}
	}
	for _, name := range KeyNames {
		if !slices.Contains(k.Keys, name) {
			c.fail("keypad.keys", "keys lacks %q; the panel needs all eight", name)
		}
	}
}
