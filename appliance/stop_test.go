package appliance

import (
	"errors"
	"testing"

	"quarterdin/appliance/protocol/modbus"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/ui/web"
)

func TestAStopInABlockActsWhateverIsBesideIt(t *testing.T) {
	for name, write := range map[string]func(modbus.Device) error{
		"read-only coils": func(d modbus.Device) error {
			return d.WriteBits(0, []bool{true, false, false, true, false, false, false, false})
		},
		"a read-only word after":  func(d modbus.Device) error { return d.WriteWords(17, []uint16{1, 0}) },
		"a read-only word before": func(d modbus.Device) error { return d.WriteWords(16, []uint16{0, 1}) },
		"unmapped coils": func(d modbus.Device) error {
			return d.WriteBits(3, append([]bool{true}, make([]bool, 100)...))
		},
	} {
		k := newSlave(t)
		k.set(start)
		if err := write(k.device()); !errors.Is(err, modbus.IllegalAddress) || k.snapshot().Mode != param.ModeOff {
			t.Errorf("%s: %v, and the mode is %d", name, err, k.snapshot().Mode)
		}
	}
}

func TestOnlyTheStopOfARefusedBlockActsAndOnlyIfTheHostMayWrite(t *testing.T) {
	k := newSlave(t)
	k.set(start, param.To(param.HostWrites, param.Off))
	block := []uint16{5000, uint16(param.ModeOff), 2, param.On, 0, 0, 0} // from the setpoint to the read-only status
	k.wantWrite(modbus.IllegalFunction, 3, block...)
	k.want(param.Firing, param.On, 0)
	k.set(param.To(param.HostWrites, param.On))
	k.wantWrite(modbus.IllegalAddress, 3, block...)
	k.wantActivity(param.Stopped)
	k.want(param.Setpoint, 20, 0)
	k.want(param.ProfileNumber, 1, 0)
}

func TestAStopGatheredWithAProfileActsWhetherOrNotThatIsStored(t *testing.T) {
	bad := &profile.Profile{Segments: []profile.Segment{{TargetC: 100, Soak: -1}}}
	for _, p := range []*profile.Profile{bad, ramp} {
		k := newKiln(t)
		k.set(start)
		v := k.view()
		v.PutProfile(3, p)
		v.Put(param.Mode, float64(param.ModeAuto))
		v.Put(param.Stop, param.On)
		if err := v.Commit(); (err != nil) != (p == bad) {
			t.Errorf("profile %q: %v", p.Name, err)
		}
		k.wantActivity(param.Stopped)
	}
}

func TestAStopInAPatchActsWhateverIsBesideIt(t *testing.T) {
	c := newClient(t, web.Access{})
	for body, status := range map[string]int{
		`{"stop": true, "no.such": 1}`:                404,
		`{"mode": "off", "control.band": "wide"}`:     400,
		`{"firing": false, "setpoint.value": 1e9}`:    400,
		`{"stop": true, "relay1.fail_safe": "on"}`:    403,
		`{"stop": true, "a": 1, "control.band": 123}`: 404,
	} {
		c.set(start)
		c.ask(status, "PATCH", ofMain+"/parameters", body)
		if snap := c.snapshot(); snap.Mode != param.ModeOff || snap.Values[param.HeatBand] == 123 {
			t.Errorf("%s: the mode is %d, and the band %g", body, snap.Mode, snap.Values[param.HeatBand])
		}
	}
}
