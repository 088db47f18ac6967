package appliance

import (
	"slices"

	"periph.io/x/conn/v3/gpio"

	"quarterdin/appliance/internal/config"
	"quarterdin/hal/keypad"
	"quarterdin/hal/lcd"
)

func (w *wiring) display(l *config.LCD) {
	switch {
	case l == nil:
	case l.Data == nil:
		if bus, err := w.host.I2C(l.I2C); w.ok("lcd.i2c", err) {
			w.lcd = lcd.New(lcd.NewBackpack(bus, uint16(l.Address)), l.Columns, l.Rows, w.host.Sleep)
		}
	default:
		if p := w.pins("lcd", append([]string{l.RS, l.Enable}, l.Data...)); p != nil {
			wire := &lcd.Parallel{RS: p[0], Enable: p[1], Data: [...]gpio.PinOut{p[2], p[3], p[4], p[5]}, Sleep: w.host.Sleep}
			w.lcd = lcd.New(wire, l.Columns, l.Rows, w.host.Sleep)
		}
	}
}

func (w *wiring) keypad(k *config.Keypad) {
	switch {
	case k == nil:
	case k.Rows == nil:
		keys := &keypad.Direct{}
		for n, name := range k.Pins() {
			path := "keypad." + config.KeyNames[n]
			if pin := w.pin(path, *name); pin != nil {
				w.ok(path, keys.Wire(n, pin))
			}
		}
		if !slices.Contains(keys[:], nil) {
			w.keys = keys
		}
	default:
		keys := make([]keypad.Keys, len(k.Keys))
		for i, name := range k.Keys {
			if name != "" {
				keys[i] = 1 << slices.Index(config.KeyNames[:], name)
			}
		}
		if rows, columns := w.pins("keypad.rows", k.Rows), w.pins("keypad.columns", k.Columns); rows != nil && columns != nil {
			if matrix, err := keypad.NewMatrix(rows, columns, keys); w.ok("keypad", err) {
				w.keys = matrix
			}
		}
	}
}
