package appliance

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/spi"

	"quarterdin/appliance/internal/chip"
	"quarterdin/appliance/internal/config"
	"quarterdin/appliance/internal/instrument"
	"quarterdin/appliance/internal/task"
	"quarterdin/hal"
	"quarterdin/hal/contact"
	"quarterdin/hal/keypad"
	"quarterdin/hal/lcd"
	"quarterdin/hal/mcp4725"
	"quarterdin/hal/relay"
	"quarterdin/hal/serial"
	"quarterdin/storage/textfile"
)

// wiring is the drivers for everything in a configuration file. What could not be opened is nil, and has its error.
type wiring struct {
	cfg    *config.Config
	host   hal.Host
	errs   []error
	causes []string

	instruments []instrument.Wiring
	heartbeat   *relay.Relay
	lcd         *lcd.Dev
	keys        keypad.Contacts
	ports       []port

	// Each device has its own task, so that one hung bus holds up no other.
	sensing, driving []*task.Task
	drivers          []io.Closer

	banks     map[string]*relay.Bank // by expander; "" is the board's own pins
	expanders map[string]expanderPort
	spiBuses  map[string]*hal.SPIBus
	spiPorts  map[string]spi.Port
	chips     chip.Opener
}

// port is a serial device, until a link takes it over.
type port struct {
	device  serial.Device
	open    func() (serial.Device, error)
	options serial.Options
}

// wire opens every device, and fails with all that are missing.
func wire(cfg *config.Config, host hal.Host) (*wiring, error) {
	w := tryWiring(cfg, host)
	if err := textfile.Join(w.errs); err != nil {
		return nil, errors.Join(err, w.close())
	}
	return w, nil
}

// wireOutputs takes the outputs over, which turns them off.
func wireOutputs(cfg *config.Config, host hal.Host) *wiring {
	w := &wiring{
		cfg: cfg, host: host, instruments: make([]instrument.Wiring, len(cfg.Instruments)),
		banks: map[string]*relay.Bank{}, expanders: map[string]expanderPort{},
		spiBuses: map[string]*hal.SPIBus{}, spiPorts: map[string]spi.Port{},
	}
	for _, wireUp := range []func(string, *config.Instrument, *instrument.Wiring){w.relays, w.analogs} {
		for i := range cfg.Instruments {
			wireUp(fmt.Sprint("instrument.", i), &cfg.Instruments[i], &w.instruments[i])
		}
	}
	w.heartbeat = w.relay("heartbeat.pin", cfg.Heartbeat)
	return w
}

// tryWiring does the outputs first, as a process that died may have left them on.
func tryWiring(cfg *config.Config, host hal.Host) *wiring {
	w := wireOutputs(cfg, host)
	for i := range cfg.Instruments {
		w.inputs(fmt.Sprint("instrument.", i), &cfg.Instruments[i], &w.instruments[i])
	}
	w.display(cfg.LCD)
	w.keypad(cfg.Keypad)
	for i := range cfg.Serials {
		w.port(fmt.Sprint("serial.", i), &cfg.Serials[i])
	}
	return w
}

// ok notes an error against its line. One cause, such as a bus that is not there, is told once.
func (w *wiring) ok(path string, err error) bool {
	if err == nil {
		return true
	}
	cause := err.Error()
	if errors.Is(err, hal.ErrNoGPIO) {
		cause = hal.ErrNoGPIO.Error()
	}
	if !slices.Contains(w.causes, cause) {
		w.causes, w.errs = append(w.causes, cause), append(w.errs, w.cfg.Doc.Errorf(path, "%w", err))
	}
	return false
}

func (w *wiring) relays(path string, in *config.Instrument, into *instrument.Wiring) {
	for contact, o := range in.Outputs.ByContact() {
		into.Relays[contact] = w.relay(fmt.Sprintf("%s.outputs.%s.pin", path, config.ContactNames[contact]), o)
	}
}

func (w *wiring) relay(path string, o *config.Output) *relay.Relay {
	if o == nil {
		return nil
	}
	pin := w.pin(path, o.Pin)
	if pin == nil {
		return nil
	}
	owner := o.Pin[:max(strings.IndexByte(o.Pin, '.'), 0)]
	if w.banks[owner] == nil {
		w.banks[owner] = &relay.Bank{}
		w.drive("the outputs "+owner, w.banks[owner])
	}
	r, err := w.banks[owner].Add(pin, o.ActiveLow)
	w.ok(path, err)
	return r
}

// driver is a device with outputs, which closing turns off.
type driver interface {
	io.Closer
	Poll(now time.Duration) time.Duration
}

func (w *wiring) drive(name string, d driver) {
	w.driving, w.drivers = append(w.driving, task.New(name, d.Poll)), append(w.drivers, d)
}

func (w *wiring) analogs(path string, in *config.Instrument, into *instrument.Wiring) {
	for i, a := range in.Outputs.Analogs() {
		if a == nil {
			continue
		}
		at := fmt.Sprint(path, ".outputs.analog", i+1)
		bus, err := w.host.I2C(a.I2C)
		if !w.ok(at+".i2c", err) {
			continue
		}
		dac, err := mcp4725.New(bus, uint16(a.Address), w.host.Sleep)
		if w.ok(at+".address", hal.ExplainI2C(err, bus, uint16(a.Address))) {
			into.Analogs[i] = &instrument.Analog{Dev: dac, Reach: 1 + a.HeadroomPct/100}
			w.drive("an analog output of "+in.Name, dac)
		}
	}
}

func (w *wiring) inputs(path string, in *config.Instrument, into *instrument.Wiring) {
	for i, input := range in.Inputs() {
		if input == nil {
			continue
		}
		at := path + "." + config.InputNames[i]
		if bus, found := w.bus(at, input); found {
			if converter, err := w.chips.Open(input, bus); w.ok(at, err) {
				into.Inputs[i] = instrument.NewReader(config.InputNames[i]+" of "+in.Name, converter)
				w.sensing = append(w.sensing, into.Inputs[i].Task)
			}
		}
	}
	for i, e := range in.Switches() {
		if e == nil {
			continue
		}
		at := fmt.Sprint(path, ".switch", i+1, ".pin")
		if pin := w.pin(at, e.Pin); pin != nil {
			if input, err := contact.New(pin, time.Duration(e.DebounceMS)*time.Millisecond); w.ok(at, err) {
				into.Switches[i] = input
				w.sensing = append(w.sensing, task.New("a contact of "+in.Name, input.Poll))
			}
		}
	}
}

func (w *wiring) port(path string, s *config.Serial) {
	p := port{
		open:    func() (serial.Device, error) { return serial.OpenUART(s.Device, s.Direction == config.DirectionKernel) },
		options: serial.Options{Echo: s.Echo, Handshake: s.Handshake},
	}
	if s.Direction == config.DirectionPin {
		if pin := w.pin(path+".rts_pin", s.RTSPin); pin != nil {
			p.options.RTSPin = pin
			w.ok(path+".rts_pin", pin.Out(gpio.Low))
		}
	}
	var err error
	p.device, err = p.open()
	w.ok(path+".device", err)
	w.ports = append(w.ports, p)
}

// wake has the outputs take up what a scan has just asked for.
func (w *wiring) wake() {
	for _, t := range w.driving {
		t.Wake()
	}
}

// turnOff turns every output off for good, side by side in case a bus has hung.
func (w *wiring) turnOff() error {
	group := task.NewGroup(context.Background())
	for _, d := range w.drivers {
		group.Go("turning outputs off", func(context.Context) error { return d.Close() })
	}
	w.drivers = nil
	return group.Stop(stopPatience)
}

// close also closes the ports that no link took.
func (w *wiring) close() error {
	errs := []error{w.turnOff()}
	for _, p := range w.ports {
		if p.device != nil {
			errs = append(errs, p.device.Close())
		}
	}
	w.ports = nil
	return errors.Join(errs...)
}
