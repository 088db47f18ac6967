package appliance

import (
	"math"
	"testing"
	"time"

	"quarterdin/controller/atmosphere"
	"quarterdin/controller/param"
	"quarterdin/hal/sim"
)

func TestVersaProTheHandbooksProbeTestProcedure(t *testing.T) {
	b := newVersaPro(t)
	b.openMenu("PrOb")
	b.press("down")
	for _, screen := range [][]string{
		{"PROBE TEST", "BOTH"}, {"START TEST", "NO"}, {"TEST INTERVAL", "00.0"}, {"PROBE IMP LIMIT", "020"},
		{"IMP RECVRY TIME", "030"}, {"BURNOFF DELAY", "030"}, {"BURNOFF RECOVERY", "030"},
	} {
		b.wantScreen(screen...)
		b.press("enter")
	}
	b.press("left left down down down")
	b.wantScreen("MIN PROBE TEMP", "1100")
	b.press("enter setup right+enter")
	b.wantScreen("36.1 A         2", "IMPEDANCE TEST")
	b.wantContacts("shunt")
	b.wantWords(47, 0x0200)
	b.run(40 * time.Second)
	b.wantShown("36.1 A         1", "BURNOFF TEST")
	b.wantContacts("burnoff")
	b.run(time.Minute)
	b.wantShown("DEWPT / SETPT")
	b.wantContacts("")
	b.press("enter enter enter enter")
	b.wantScreen("36.1 A       200", "BOFF MILLIVOLT")
	b.press("enter")
	b.wantShown("2.0", "PROBE IMPEDANCE")
	b.wantWords(42, 200, 1727)
	b.want(param.BurnoffRecovered, 3*math.Log(900/22.0), 0.7) // to 98 % with a lag of 3 s
	b.wantWords(22, 0)
}

func TestVersaProAWornProbeRaisesTheFaultUntilAGoodTest(t *testing.T) {
	b := newVersaPro(t)
	b.furnaces[0].AgeProbe(60)
	b.write(8, 8, 47, 2)
	b.run(2 * time.Minute)
	b.powerCut(time.Minute)
	b.want(param.ProbeKOhms, 60, 0.02*60)
	t.Logf("60 kΩ measures %.2f", b.value(param.ProbeKOhms))
	b.wantShown("PROBE CARE FAULT")
	b.wantWords(22, 1<<5)
	b.wantContacts("alarm1")
	b.furnaces[0].AgeProbe(5)
	b.write(47, 2)
	b.run(2 * time.Minute)
	b.wantWords(40, 50)
	b.wantWords(22, 0)
	b.openMenu("InFO")
	b.press("enter enter enter enter enter enter enter enter enter enter enter")
	b.wantScreen("EARLIER KOHMS", "60.0")
}

func TestVersaProHoldsItsDewPointThroughScheduledBurnoffs(t *testing.T) {
	b := newVersaPro(t)
	b.write(1, 300, 10, 20, 11, 25, 13, 10, 16, -100, 17, conmd|remoteBit|dual|reverse, 48, 5)
	b.run(time.Hour)
	b.set(param.To(param.ProbeTests, 3), param.To(param.ProbeStart, param.On))
	var worstF, biggestStepPct float64
	burns, burning, lastPct := 0, false, b.value(param.Output)
	for range 4000 {
		b.run(time.Second)
		worstF = max(worstF, math.Abs(b.furnaces[0].State().DewPointC*1.8+32-30), math.Abs(b.value(param.PV)*1.8+32-30))
		biggestStepPct, lastPct = max(biggestStepPct, math.Abs(b.value(param.Output)-lastPct)), b.value(param.Output)
		was := burning
		if burning = b.coil(b.cfg.Instruments[0].Outputs.Burnoff).On(); burning && !was {
			burns++
		}
	}
	t.Logf("within %.2f °F; the output's biggest step was %.2f %%", worstF, biggestStepPct)
	if burns != 3 || worstF > 1 || biggestStepPct > 1 {
		t.Errorf("%d burnoffs, %.2f °F out, a step of %.2f %%", burns, worstF, biggestStepPct)
	}
}

func TestVersaProAlwaysReleasesTheShuntAndTheAir(t *testing.T) {
	for name, interrupt := range map[string]func(*bench){
		"the host":       func(b *bench) { b.write(47, 0x80) },
		"the keys":       func(b *bench) { b.press("right+enter") },
		"a sensor fault": func(b *bench) { b.Inject(sim.Open) },
		"a stop":         func(b *bench) { b.set(param.To(param.Stop, param.On)) },
		"a power cut":    func(b *bench) { b.powerCut(0) },
		"a stalled scan": func(b *bench) { b.stepper.Take(b.app.wiring.driving...) },
	} {
		t.Run(name, func(t *testing.T) {
			for code, contact := range map[int]string{2: "shunt", 1: "burnoff"} {
				b := newVersaPro(t)
				b.write(47, code)
				b.run(5 * time.Second)
				b.wantContacts(contact)
				interrupt(b)
				b.run(2 * time.Second)
				b.wantContacts("")
			}
		})
	}
}

func TestVersaProVerifiesOxygenAndLeavesAColdProbeAlone(t *testing.T) {
	b := newVersaPro(t)
	b.write(17, conmd&^7|5, 15, 0, 70, 7)
	b.set(param.To(param.ProbeTests, 2))
	b.pinProbe(700, 50)
	b.write(47, 1)
	b.wantWords(47, 3)
	for gasPct, fault := range map[float64]int{3.4: 0, 3.6: 1 << 5} {
		b.pinProbe(800, 50)
		b.closeEvent(time.Second)
		b.wantContacts("burnoff")
		b.pinProbe(800, atmosphere.OxygenMV(gasPct, 800))
		b.run(time.Minute)
		b.wantWords(46, int(math.Round(10*gasPct)), 3)
		b.wantWords(22, fault)
	}
}

func TestVersaProRepeatsTheTestsThatAHostStarted(t *testing.T) {
	b := newVersaPro(t)
	b.write(48, 1, 47, 1)
	b.run(5 * time.Minute)
	b.wantContacts("")
	b.run(65 * time.Second) // a tenth of an hour from the start
	b.wantContacts("burnoff")
	b.write(47, 0x80, 47, 2) // a choice that has been made stands
	b.want(param.ProbeTests, 2, 0)
}

func TestVersaProTestsNoProbeOnALinearInput(t *testing.T) {
	b := newVersaPro(t)
	b.write(17, conmd&^7|2)
	b.run(filterSettled)
	for code := range 3 {
		b.write(47, code)
		b.run(time.Second)
		b.wantContacts("")
	}
}

func TestVersaProTheKeysCancelAHostsTestAndSpareTheTimer(t *testing.T) {
	b := newVersaPro(t)
	b.write(8, 14, 3, 10, 70, 0x8100, 47, 1)
	b.press("right+enter")
	b.wantWords(47, 3)
	b.wantWords(70, 0x8300)
	b.press("right+enter")
	b.wantWords(70, 0x8000)
}

func TestVersaProACancelledVerificationWaitsForTheTestGasToClear(t *testing.T) {
	b := newVersaPro(t)
	b.write(17, conmd&^7|5, 56, 120)
	b.pinProbe(800, atmosphere.OxygenMV(10, 800))
	b.write(47, 1)
	b.pinProbe(800, atmosphere.OxygenMV(3, 800))
	b.write(47, 0x80)
	b.run(115 * time.Second)
	b.wantWords(4, 10)
	b.run(10 * time.Second)
	b.wantWords(4, 3)
}

func TestVersaProHoldKeepsTheRetransmittedValueAndTheAlarms(t *testing.T) {
	b := newVersaPro(t)
	b.pinDewPoint(40)
	b.write(17, conmd|holdBit)
	b.set(param.To(param.AlarmType.Of(1), param.AlarmHigh), param.To(param.AlarmLimit.Of(1), 50))
	b.sensors[0][1].Inject(sim.Open)
	b.watch(filterSettled)
	b.wantMilliamps(1, 4+16*(40+99.9)/311.9)
	b.want(param.AlarmActive.Of(1), param.Off, 0)
}

func TestVersaProGoesOnControllingUnderHHHH(t *testing.T) {
	b := newVersaPro(t)
	b.set(param.To(param.Action, 1)) // gas lowers the dew point
	b.pinProbe(926.7, 700)
	b.wantShown("HHHH")
	b.run(5 * time.Minute) // a change of action is bumpless
	b.wantContacts("gas")
}

func TestVersaProAlarmsActBeyondTheirLimitsAndNotAtThem(t *testing.T) {
	b := newVersaPro(t)
	b.set(param.To(param.Mode, param.ModeManual), param.To(param.AlarmType.Of(1), param.OutputBelow), param.To(param.AlarmLimit.Of(1), 20))
	for pct, want := range map[int]float64{20: param.Off, 19: param.On} {
		b.set(param.To(param.Output, pct))
		b.watch(time.Second)
		b.want(param.AlarmActive.Of(1), want, 0)
	}
}
