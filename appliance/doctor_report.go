package appliance

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"quarterdin/appliance/internal/config"
	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
	"quarterdin/hal"
	"quarterdin/hal/lcd"
	"quarterdin/hal/serial"
)

func (d *doctor) checkPorts() {
	cmdline, _ := os.ReadFile("/proc/cmdline") // without it, one check is lost
	for i, s := range d.cfg.Serials {
		first := d.engines[slices.IndexFunc(d.cfg.Instruments, func(in config.Instrument) bool { return in.Serial == s.Name })].Snapshot()
		pitfalls := serial.Pitfalls(s.Device, param.Parity(first.Int(param.HostParity)), string(cmdline))
		for _, err := range pitfalls {
			d.bad("%v", d.cfg.Doc.Errorf(fmt.Sprint("serial.", i, ".device"), "%w", err))
		}
		if pitfalls == nil && d.ports[i].device != nil {
			d.good("serial port %s opens", s.Device)
		}
	}
}

func (d *doctor) checkDisplay() {
	if d.lcd == nil {
		return
	}
	if err := d.lcd.Show([]string{"quarterdin", "doctor"}, lcd.Cursor{}, 0); err != nil {
		d.bad("display: %v", d.explain(err, d.cfg.LCD.I2C, d.cfg.LCD.Address))
	} else {
		d.good(`display: it should read "quarterdin doctor"; if it is blank, turn its contrast trimmer`)
	}
}

func (d *doctor) explain(err error, busName string, address int) error {
	if bus, busErr := d.host.I2C(busName); busName != "" && busErr == nil {
		return hal.ExplainI2C(err, bus, uint16(address))
	}
	return err
}

func (d *doctor) report() {
	for i := range d.cfg.Instruments {
		d.reportInstrument(i)
	}
	if d.keys == nil {
		return
	}
	down, err := d.keys.Read()
	var names []string
	for n, name := range config.KeyNames {
		if down&(1<<n) != 0 {
			names = append(names, name)
		}
	}
	switch {
	case err != nil:
		d.bad("keypad: %v", err)
	case names != nil:
		d.say("note", "keypad: %s down; with no finger on it, that is a short to ground", strings.Join(names, " and "))
	default:
		d.good("keypad: no key is down")
	}
}

func (d *doctor) reportInstrument(i int) {
	in, wired, snap := &d.cfg.Instruments[i], &d.instruments[i], d.engines[i].Snapshot()
	show := func(label string, id param.ID) string {
		value, known := snap.Value(id)
		if !known {
			return ""
		}
		unit := snap.Display(in.Model.Table.Unit(&snap.Values, id))
		return strings.TrimRight(fmt.Sprintf("%s%.*f %s", label, in.Model.Table.Decimals(&snap.Values, id), unit.Show(value), unit.Symbol), " ")
	}
	for at, input := range in.Inputs() {
		if wired.Inputs[at] == nil {
			continue
		}
		n := config.SettingsOf(at)
		what := fmt.Sprintf("%s %s (%s, type %v)", in.Name, config.InputNames[at], input.Chip, snap.Type(n))
		value, faultID := param.InputValue.Of(n), param.InputFault.Of(n)
		if zone := controller.ChannelZone(at); at >= param.Inputs {
			value, faultID = param.ZoneValue.Of(zone), param.ZoneFault.Of(zone)
		} else {
			what += show(": ", param.InputSignal.Of(n)) + show(", terminals at ", param.ColdJunction.Of(n))
		}
		switch fault := sensor.Fault(snap.Int(faultID)); {
		case fault == sensor.OK:
			d.good("%s%s", what, show(", reads ", value))
		case fault == sensor.BusFault && input.I2C != "":
			d.bad("%s: %v", what, d.explain(errors.New("its settings do not read back"), input.I2C, input.Address))
		case fault == sensor.Open && snap.Type(n).IsThermocouple():
			d.bad("%s: thermocouple open. %s", what, fault.Advice())
		default:
			d.bad("%s: %s. %s", what, strings.ToLower(fault.Brief()), fault.Advice())
		}
	}
	if source := snap.Values[param.ProcessSource]; param.Source(source).IsGas() && snap.SensorFault() == sensor.OK {
		d.good("%s %s: %s", in.Name, in.Model.Table[param.ProcessSource].Format(source), show("", param.PV))
	}
	for at, state := range wired.Read(d.clock()).Switches {
		switch {
		case wired.Switches[at] == nil:
		case state == controller.Unknown:
			d.bad("%s switch%d cannot be read; check its expander", in.Name, at+1)
		default:
			d.good("%s switch%d is %s", in.Name, at+1, map[controller.Switch]string{controller.Open: "open", controller.Closed: "closed"}[state])
		}
	}
}
