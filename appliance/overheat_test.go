package appliance

import (
	"strings"
	"testing"
	"time"

	"quarterdin/appliance/protocol/modbus"
	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/hal/sim"
)

func TestALooseContactHidesNeitherAWeldNorADeadHeater(t *testing.T) {
	t.Parallel()
	for fault, want := range map[sim.Fault]guard.Fault{sim.SSRWelded: guard.Welded, sim.HeaterDead: guard.HeaterDead} {
		for _, every := range []time.Duration{20 * time.Second, time.Minute, 3 * time.Minute} {
			k := newKiln(t)
			k.set(start)
			k.run(time.Hour)
			k.Inject(fault)
			for passed := time.Duration(0); passed < 10*time.Minute; passed += every {
				k.Inject(sim.Open)
				k.run(2 * time.Second)
				k.Clear(sim.Open)
				k.run(every - 2*time.Second)
			}
			if got := k.snapshot().Fault; got != want {
				t.Errorf("%v with a dropout every %v: %q after ten minutes", fault, every, got)
			}
		}
	}
}

func TestALongRestHidesNoWeld(t *testing.T) {
	k := newKiln(t)
	k.set(param.To(param.Mode, param.ModeManual), param.To(param.Output, 20), param.To(param.MinOffTime, 600))
	k.run(4 * time.Minute) // a pulse is 150 s
	k.Inject(sim.SSRWelded)
	k.run(7 * time.Minute)
	if got := k.snapshot().Fault; got != guard.Welded {
		t.Errorf("the fault is %q", got)
	}
}

func TestALongPulseIsNoFault(t *testing.T) {
	t.Parallel()
	for _, timing := range []param.Change{param.To(param.MinOnTime, 200), param.To(param.CycleTime, 600)} {
		k := newKiln(t)
		k.set(timing, start)
		k.run(time.Hour)
		if got := k.snapshot().Fault; got != guard.None {
			t.Errorf("%v: the fault is %q", timing, got)
		}
	}
}

func TestALooseContactAloneLetsAFiringComplete(t *testing.T) {
	t.Parallel()
	k := newKiln(t)
	k.set(start)
	for range 140 {
		k.Inject(sim.Open)
		k.run(3 * time.Second)
		k.Clear(sim.Open)
		k.run(time.Minute)
	}
	k.wantActivity(param.Completed)
}

func TestAWeldAfterTheFiringIsLatchedAndNotified(t *testing.T) {
	k := newKiln(t, `outputs.contactor`, `outputs.fault`)
	k.set(param.To(param.SetpointHigh, 200))
	told := k.noticesAfterCut(func() {})
	k.Inject(sim.SSRWelded)
	k.run(30 * time.Minute)
	if !k.coil(k.cfg.Instruments[0].Outputs.Fault).On() || !strings.Contains(told.String(), "Overheated at 22") {
		t.Errorf("the fault is %q, and the notices %q", k.snapshot().Fault, told)
	}
}

func TestARestoreNeedsControlToBeOff(t *testing.T) {
	k := newKiln(t)
	k.set(param.To(param.Setpoint, 1200))
	backup, err := served{k.app}.Backup()
	check(t, err)
	k.set(param.To(param.Setpoint, 90), auto)
	for _, suspend := range []int{param.Off, param.On} {
		k.set(param.To(param.Suspend, suspend))
		if err := (served{k.app}).Restore("b.json", backup); err == nil || !strings.Contains(err.Error(), "needs control to be off") {
			t.Errorf("got %v", err)
		}
	}
	k.want(param.Setpoint, 90, 0)
	k.set(param.To(param.Stop, param.On))
	check(t, served{k.app}.Restore("b.json", backup))
	k.want(param.Setpoint, 1200, 0)
}

func TestAnOldModelKeepsAWriteToASettingThatItAlsoDerives(t *testing.T) {
	k := newModel(t, "cn2040")
	k.set(param.To(param.OutputHigh, 40), param.To(param.SetpointLow, 0), param.To(param.SetpointHigh, 1000))
	k.want(param.HeatBand, 50, 0) // 5 % of the new span
	k.powerCut(time.Second)
	k.want(param.OutputHigh, 40, 0)
	k.want(param.HeatBand, 50, 0)
}

// The manuals' sections: PR-69 13 and 11.1; DCP 50 1.8, 1.12 and 4.1.

func TestPR69StopsTuningAtANewSetpointLimitControlTypeOrRamp(t *testing.T) {
	for _, write := range [][2]int{{prSP1, 0}, {prSPhL, 600}, {prCont, 0}, {prRmP1, 100}} {
		b := newModel(t, "pr69")
		b.write(prSP1, 500)
		b.powerCut(time.Second)
		b.run(90 * time.Second)
		b.want(param.Output, 100, 0)
		b.want(param.Tune, param.On, 0)
		b.write(write[0], write[1])
		b.want(param.Tune, param.Off, 0)
		switch b.run(time.Second); write[0] {
		case prSP1:
			b.want(param.Output, 0, 0)
		case prRmP1:
			b.want(param.Firing, param.On, 0)
		}
	}
}

func TestDCP50PreTuneObeysThePowerLimitAndANewSetpoint(t *testing.T) {
	b := newDCP(t)
	b.write(2, 400)
	b.setBit(nil, 4, true)
	b.run(80 * time.Second)
	b.wantWords(3, 100)
	b.write(20, 20)
	b.wantWords(3, 20)
	b.write(2, 0)
	b.wantWords(3, 0)
}

func TestDCP50sBitsUndoNeitherAStopNorManualControl(t *testing.T) {
	b := newDCP(t)
	b.write(2, 400)
	b.hold("mode", 2100*time.Millisecond)
	b.setBit(modbus.IllegalValue, 4, true)
	b.setBit(nil, 2, false) // which is what it reads
	if heat := b.heatIn(time.Minute); heat > 0 {
		t.Errorf("it heated for %v", heat)
	}
	b.setBit(nil, 2, true)
	b.setBit(modbus.IllegalValue, 4, true)
	b.wantActivity(param.ByHand)
	b.setBit(nil, 2, false)
	b.wantActivity(param.AtSetpoint)
}
