package appliance

import (
	"errors"
	"fmt"

	"periph.io/x/conn/v3/gpio"

	"quarterdin/appliance/internal/config"
	"quarterdin/appliance/internal/instrument"
	"quarterdin/controller"
	"quarterdin/hal"
	"quarterdin/hal/keypad"
	"quarterdin/hal/lcd"
	"quarterdin/hal/relay"
	"quarterdin/hal/serial"
	"quarterdin/storage/textfile"
)

// wiring is the drivers for everything in a configuration file.
type wiring struct {
	cfg  *config.Config
	host hal.Host
	errs []error

	bank      relay.Bank
	heartbeat *relay.Relay
	relays    [][controller.Contacts]*relay.Relay // by instrument
	readers   []*instrument.Reader
	lcd       *lcd.Dev
	keys      keypad.Contacts
	ports     []port
}

// port is a serial device, until a link takes it over.
type port struct {
	device  serial.Device
	open    func() (serial.Device, error)
	options serial.Options
}

// wire opens every device, and reports all that are missing. The outputs come
// first, as a process that died may have left them on.
func wire(cfg *config.Config, host hal.Host) (*wiring, error) {
	w := &wiring{cfg: cfg, host: host}
	for i := range cfg.Instruments {
		var relays [controller.Contacts]*relay.Relay
		for contact, o := range cfg.Instruments[i].Outputs.ByContact() {
			relays[contact] = w.output(fmt.Sprintf("instrument.%d.outputs.%s.pin", i, config.ContactNames[contact]), o)
		}
		w.relays = append(w.relays, relays)
	}
	w.heartbeat = w.output("heartbeat.pin", cfg.Heartbeat)
	for i, in := range cfg.Instruments {
		converter, err := in.InputA.Open(host)
		w.ok(fmt.Sprintf("instrument.%d.input_a.spi", i), err)
		w.readers = append(w.readers, instrument.NewReader("the input of "+in.Name, converter))
	}
	w.panel()
	for i := range cfg.Serials {
		w.port(fmt.Sprint("serial.", i), &cfg.Serials[i])
	}
	if err := textfile.Join(w.errs); err != nil {
		return nil, errors.Join(err, w.close())
	}
	return w, nil
}

// ok notes an error against its line. A board with no GPIO at all is said once.
func (w *wiring) ok(path string, err error) bool {
	if err != nil && (!errors.Is(err, hal.ErrNoGPIO) || !errors.Is(errors.Join(w.errs...), hal.ErrNoGPIO)) {
		w.errs = append(w.errs, w.cfg.Doc.Errorf(path, "%w", err))
	}
	return err == nil
}

func (w *wiring) output(path string, o *config.Output) *relay.Relay {
	if o == nil {
		return nil
	}
	pin, err := w.host.Pin(o.Pin)
	if !w.ok(path, err) {
		return nil
	}
	r, err := w.bank.Add(pin, o.ActiveLow)
	w.ok(path, err)
	return r
}

func (w *wiring) panel() {
	if l := w.cfg.LCD; l != nil {
		if bus, err := w.host.I2C(l.I2C); w.ok("lcd.i2c", err) {
			w.lcd = lcd.New(lcd.NewBackpack(bus, uint16(l.Address)), l.Columns, l.Rows, w.host.Sleep)
		}
	}
	if w.cfg.Keypad == nil {
		return
	}
	keys := &keypad.Direct{}
	for n, name := range w.cfg.Keypad.Pins() {
		path := "keypad." + config.KeyNames[n]
		if pin, err := w.host.Pin(*name); w.ok(path, err) {
			w.ok(path, keys.Wire(n, pin))
		}
	}
	w.keys = keys
}

func (w *wiring) port(path string, s *config.Serial) {
	p := port{
		open:    func() (serial.Device, error) { return serial.OpenUART(s.Device, s.Direction == config.DirectionKernel) },
		options: serial.Options{Echo: s.Echo},
	}
	if s.Direction == config.DirectionPin {
		if pin, err := w.host.Pin(s.RTSPin); w.ok(path+".rts_pin", err) {
			p.options.RTSPin = pin
			w.ok(path+".rts_pin", pin.Out(gpio.Low))
		}
	}
	var err error
	p.device, err = p.open()
	w.ok(path+".device", err)
	w.ports = append(w.ports, p)
}

// close turns the outputs off for good, and closes the ports that no link took.
func (w *wiring) close() error {
	errs := []error{w.bank.Close()}
	for _, p := range w.ports {
		if p.device != nil {
			errs = append(errs, p.device.Close())
		}
	}
	w.ports = nil
	return errors.Join(errs...)
}
