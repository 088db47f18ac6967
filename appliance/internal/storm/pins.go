package storm

import (
	"fmt"
	"time"

	"quarterdin/appliance/internal/config"
	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/hal/sim"
)

// pins is the outputs, as a meter on the wires sees them. Those that are not wired have no Pin.
type pins struct {
	heat, contactor, fault sim.Coil
	all                    [controller.Contacts]sim.Coil
}

// meters is how long each has been on in all.
type meters [controller.Contacts]time.Duration

func (w *world) findPins() {
	for contact, o := range w.Config.Instruments[0].Outputs.ByContact() {
		if o != nil {
			w.pins.all[contact] = sim.Coil{Pin: w.Board.GPIO(o.Pin)}
		}
	}
	all := &w.pins.all
	w.pins.heat, w.pins.contactor, w.pins.fault = all[controller.Heat], all[controller.Contactor], all[controller.FaultSignal]
}

func (p *pins) read() (m meters) {
	for contact, coil := range p.all {
		if coil.Pin != nil {
			m[contact] = coil.OnTime()
		}
	}
	return m
}

func (p *pins) levels() (on [controller.Contacts]bool) {
	for contact, coil := range p.all {
		on[contact] = coil.Pin != nil && coil.On()
	}
	return on
}

// carriesDemand reports whether a contact is one that heats, cools or lets either have power.
func carriesDemand(v *param.Values, contact controller.Contact) bool {
	switch n := int(contact-controller.FirstRelay) + 1; {
	case contact == controller.FaultSignal, contact == controller.Shunt, contact == controller.BurnoffAir:
		return false
	case n >= 1 && n <= param.Relays:
		use := param.Use(v.Int(param.RelayUse.Of(n)))
		return use == param.UseHeat || use == param.UseCool
	default:
		return true
	}
}

// analogDemandPct is the power that the first analog output asks for, if it is wired and carries the demand.
func (w *world) analogDemandPct(v *param.Values) (pct float64, carries bool) {
	switch param.Carried(v.Int(param.AnalogSource.Of(1))) {
	case param.CarryOutput, param.CarryOutputRange, param.CarryHeat, param.CarryCool:
		carries = w.DACs[0] != nil
	}
	if !carries {
		return 0, false
	}
	share, _ := w.DACs[0].State()
	if v.Bool(param.AnalogLiveZero.Of(1)) {
		share = (share - 0.2) / 0.8
	}
	return 100 * share, true
}

// powered names an output that has carried demand since the last look, or is "".
func (w *world) powered(v *param.Values, now *meters) string {
	for contact := range controller.Contacts {
		if now[contact] > w.meters[contact] && carriesDemand(v, contact) {
			return config.ContactNames[contact]
		}
	}
	if pct, carries := w.analogDemandPct(v); carries && pct > dacStepPct {
		return fmt.Sprintf("analog1, at %.1f %%,", pct)
	}
	return ""
}

// dacStepPct is a little more than one step of the converter.
const dacStepPct = 0.05
