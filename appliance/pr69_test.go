package appliance

import (
	"slices"
	"testing"
	"time"

	"quarterdin/appliance/protocol/modbus"
	"quarterdin/controller/param"
	"quarterdin/hal/sim"
)

// The PR-69's registers, by the manual's names.
const (
	prPv, prCoP, prAlarms, prSP, prStAt, prMvEr, prRFLg, prAout = 0x1001, 0x1002, 0x1003, 0x1004, 0x1005, 0x1006, 0x1008, 0x1009

	prSPLL, prSPhL, prNSP, prEFSP, prSP1, prSP2, prSP3   = 0x2001, 0x2002, 0x2003, 0x2004, 0x2005, 0x2006, 0x2007
	prSEnS, prIScL, prISch, prRAtE, prOFSt, prOPP, prDP  = 0x2009, 0x200A, 0x200B, 0x200C, 0x200D, 0x200E, 0x200F
	prUnIt, prRFSh, prPvhi, prCoLo                       = 0x2010, 0x2011, 0x2013, 0x2014
	prOPcF, prO1cF, prOP1, prOP2, prOP3, prLboP, prBrkt  = 0x2016, 0x2017, 0x2018, 0x2019, 0x201A, 0x201B, 0x201C
	prA1tY, prA1Fn, prA1Lo, prA1th, prA1hi, prA1hY       = 0x201D, 0x201E, 0x201F, 0x2020, 0x2021, 0x2022
	prO1Lv, prO1hv, prA1dL                               = 0x2023, 0x2024, 0x2026
	prCont, prFunc, prHESt, prAuto, prPb, prInt, prRS    = 0x2031, 0x2032, 0x2033, 0x2034, 0x2035, 0x2036, 0x2038
	prHct, prCoEF, prCdtY, prPrmd, prRmP1, prRmP2        = 0x2039, 0x203B, 0x203C, 0x203D, 0x203E, 0x203F
	prSok1, prSok2, prSok3, prHbck, prSSP, prSSt, prSSth = 0x2041, 0x2042, 0x2043, 0x2044, 0x2045, 0x2046, 0x2047
	prKey, prDisp, prLEd                                 = 0x2048, 0x2049, 0x204A

	prInf = 10000
)

// pr69Relays turns the demo's 151B13B1 into a 151A13B1.
var pr69Relays = []string{`outputs.analog1 = { chip = "mcp4725", address = 0x60 }`, `outputs.relay1 = { pin = "GPIO22" }`}

// newPR69 has had the error of its first autotune cleared.
func newPR69(t *testing.T, edits ...string) *bench {
	t.Helper()
	b := newModel(t, "pr69", append(edits, "20x4", "16x2")...)
	b.watch(time.Second)
	b.press("enter")
	return b
}

func (b *bench) pr69At(tempC float64) *bench {
	b.sensors[0][0].Pin(tempC)
	b.run(time.Second)
	return b
}

// pr69Outputs checks which of oP1 to oP3 are energised.
func (b *bench) pr69Outputs(want string) {
	b.t.Helper()
	got, o := "", &b.cfg.Instruments[0].Outputs
	for i, coil := range []sim.Coil{b.coil(o.Relay1), b.coil(o.Relay2), b.coil(o.Relay3)} {
		if coil.Pin != nil && coil.On() {
			got += "123"[i : i+1]
		}
	}
	if got != want {
		b.t.Errorf("at %.1f °C the outputs %q are on, want %q", b.value(param.PV), got, want)
	}
}

func (b *bench) pr69Refuses(pairs ...int) {
	b.t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		b.wantWrite(modbus.IllegalValue, uint16(pair[0]), uint16(pair[1]))
	}
}

func TestPR69DefaultsAreTheManuals(t *testing.T) {
	b := newPR69(t, `"max31856"`, `"max31865", wires = 3, reference_ohms = 430`, `initial.input_a.type = "K"`, "", `initial.op2 = "coP"`, "")
	b.wantWords(prPv, 20, 0, 0, 0, 6, 6, 1, 0, 7)
	b.wantWords(prSPLL, -1999, 9999, 4, 1, 0, 0, 0, 0)
	b.wantWords(prSEnS, 5, 0, 100, 1000, 0, 0, 0, 0, 150, 0, 100, 0, 1000)
	b.wantWords(prOPcF, 0, 0, 1, 7, 7, 0, 0)
	for _, first := range []uint16{0x201D, 0x2027} {
		b.wantWords(first, 0, 0, -1999, 0, 9999, 1, 0, 1000, 10, 0)
	}
	b.wantWords(prCont, 2, 0, 1, 2, 10, 120, 0, 0, 20, 20, 10, 0, 0, prInf, prInf, prInf, prInf, prInf, prInf, 0, 0, 0, 0, 7, 0, 0)
	if line := b.cfg.Instruments[0].Model.LineFor(&b.snapshot().Values); line.Baud != 9600 || line.Parity != param.ParityNone || line.StopBits != 1 {
		t.Errorf("the line is %+v", line)
	}
}

func TestPR69LimitsAreTheManuals(t *testing.T) {
	b := newPR69(t)
	for address, ends := range map[int][2]int{
		prSPLL: {-1999, 0}, prSPhL: {0, 9999}, prNSP: {1, 4}, prEFSP: {1, 4}, prSP1: {-1999, 9999}, prIScL: {-1999, 100}, prISch: {0, 9999},
		prRAtE: {1, 2000}, prOFSt: {-1999, 9999}, prOPP: {-1000, 1000}, prDP: {0, 0}, prRFSh: {150, 5000}, prPvhi: {0, 9999},
		prCoLo: {-1000, 1000}, prOPcF: {0, 1}, prOP1: {0, 2}, prOP2: {0, 7}, prLboP: {0, 1}, prBrkt: {0, 9999}, prA1tY: {0, 7},
		prA1Fn: {0, 31}, prA1Lo: {-1999, 0}, prA1th: {-1999, 9999}, prA1hi: {0, 9999}, prA1hY: {0, 9999}, prO1Lv: {-1000, 1000},
		prO1hv: {0, 1000}, prA1dL: {0, 9999}, prCont: {0, 3}, prHESt: {0, 9999}, prAuto: {0, 4}, prPb: {0, 9999}, prInt: {0, 9999},
		prRS: {-1000, 1000}, prHct: {1, 130}, prCoEF: {1, 100}, prCdtY: {0, 9999}, prPrmd: {0, 2}, prRmP2: {0, prInf}, prSok2: {0, prInf},
		prHbck: {0, 9999}, prSSP: {-1000, 1000}, prSSt: {0, 759}, prSSth: {-1999, 9999}, prKey: {0, 7}, prDisp: {0, 4}, prLEd: {0, 9999},
	} {
		was := int(b.read(uint16(address), 1)[0])
		b.pr69Refuses(address, ends[0]-1, address, ends[1]+1)
		b.write(address, ends[0], address, ends[1], address, was)
	}
	b.write(prEFSP, 4, prNSP, 2, prSP2, 50, prSPhL, 60, prA1th, 30)
	b.wantWords(prEFSP, 2)
	b.pr69Refuses(prEFSP, 3, prSP1, 61, prSPLL, 51, prSPhL, 49, prA1Lo, 31, prA1hi, 29, prSok1, 160, prSSt, 60, prSEnS, 10)
}

func TestPR69AnswersOnlyFunctions3And6AtItsOwnAddress(t *testing.T) {
	hear := newPR69(t).station()
	for request, reply := range map[string]string{
		"\x01\x04\x10\x01\x00\x01": "\x01\x84\x01", "\x01\x10\x20\x05\x00\x01\x02\x00\x01": "\x01\x90\x01",
		"\x01\x03\x20\x4A\x00\x02": "\x01\x83\x02", "\x01\x03\x10\x00\x00\x01": "\x01\x83\x02", "\x01\x06\x10\x04\x00\x01": "\x01\x86\x02",
		"\x01\x06\x20\x03\x00\x05": "\x01\x86\x03", "\x01\x06\x20\x09\x00\x05": "\x01\x86\x06",
	} {
		if got := hear(string(modbus.Seal([]byte(request)))); got != string(modbus.Seal([]byte(reply))) {
			t.Errorf("% X got % X, want % X", request, got, reply)
		}
	}
	got := hear(string(modbus.Seal([]byte("\x00\x06\x20\x01\xFF\xFF")))) + hear("\x01\x03\x20\x01\x00\x01\xDE\x0A")
	if got != string(modbus.Seal([]byte("\x01\x03\x02\xF8\x31"))) {
		t.Errorf("after a broadcast, SPLL is % X", got)
	}
}

func TestPR69VariantsHaveTheirOwnRegisters(t *testing.T) {
	b := newPR69(t, pr69Relays...)
	b.wantWords(prMvEr, 5)
	b.wantWords(prOP1, 7, 0, 7, 1)
	b.wantWrite(modbus.IllegalAddress, prRFSh, 200)
	b.write(prOP1, 0, prOP3, 0, prCont, 0, prSP1, 100)
	for code, heater := range []string{"1", "1", "2", "3", "2", "3"} {
		b.write(prOPcF, code)
		b.pr69At(20).pr69Outputs(heater)
	}
	b = newPR69(t, "initial.op2", "initial.series = \"12B\"\ninitial.op3_kind = \"relay\"\ninitial.op2")
	b.wantWords(prMvEr, 3)
	b.wantWrite(modbus.IllegalAddress, prRmP1, 100)
	b.pr69Refuses(prEFSP, 3, prCont, 3, prKey, 6, prOPP, -1, prOP1, 2, prDisp, 4)
	b.write(prKey, 7)
}

func TestPR69ScalesItsInputAndNamesItsErrors(t *testing.T) {
	b := newPR69(t)
	b.pr69At(1310).wantWords(prPv, 0xC001)
	b.pr69At(-5).wantWords(prPv, 0xC002)
	b.write(prSP1, 100, prRmP2, 100, prUnIt, 1, prRAtE, 1500, prOFSt, -18)
	b.pr69At(100).wantWords(prPv, 300)
	b.wantWords(prSPLL, -1999, 9999, 4, 1, 212)
	b.wantWords(prRmP2, 180)
	b.write(prUnIt, 0, prRAtE, 1000, prOFSt, 0, prSEnS, 0, prDP, 1)
	b.wantWords(prSP1, 1000)
	b.pr69Refuses(prDP, 2)
	b.write(prSEnS, 1, prOP3, 5, prOPP, 500, prCont, 0, prHct, 2)
	b.wantWords(prDP, 0)
	b.Inject(sim.Open)
	b.run(3 * time.Second)
	b.wantWords(prPv, 0xC000, 500, 4)
	b.pr69Outputs("23")
	if heat := b.heatIn(40 * time.Second); (heat - 20*time.Second).Abs() > time.Second {
		t.Errorf("oPP of 50 %% heated for %v in 40 s", heat)
	}
	b.wantShown("SEnb")
}

func TestPR69OnOffTypesSwitchWhereTheManualSays(t *testing.T) {
	type step struct {
		tempC float64
		on    string
	}
	for _, c := range []struct {
		cont, function, status int
		steps                  []step
	}{
		{0, 0, 2, []step{{94, "2"}, {104, "2"}, {106, ""}, {96, ""}}},
		{1, 0, 3, []step{{94, "2"}, {99, "2"}, {101, ""}, {96, ""}}},
		{0, 1, 2, []step{{106, "3"}, {96, "3"}, {94, ""}, {104, ""}}},
		{3, 1, 4, []step{{94, "2"}, {99, "2"}, {101, ""}, {106, "3"}, {101, "3"}, {99, ""}}},
	} {
		b := newPR69(t)
		b.write(prOP3, 0, prSP1, 100, prHESt, 5, prCont, c.cont, prFunc, c.function)
		b.wantWords(prStAt, c.status)
		for _, s := range c.steps {
			b.pr69At(s.tempC).pr69Outputs(s.on)
		}
		if c.cont == 3 {
			b.write(prCdtY, 30)
			b.pr69At(110).pr69Outputs("")
			b.run(30 * time.Second)
			b.pr69Outputs("3")
		}
	}
}

func TestPR69DualPIDAndTheAnalogOutput(t *testing.T) {
	b := newPR69(t)
	b.pr69At(50).wantMilliamps(1, 12)
	b.write(prRFSh, 5000, prO1cF, 1)
	b.run(200 * time.Millisecond)
	b.pr69At(80).wantWords(prAout, 5)
	b.run(5 * time.Second)
	b.wantWords(prAout, 8)
	b.write(prRFSh, 150, prO1cF, 0, prOP1, 0, prCoLo, -1000, prOP3, 0, prSP1, 100, prInt, 0, prPb, 40, prCoEF, 20)
	for tempC, output := range map[float64]float64{90: 25, 110: -50} {
		b.pr69At(tempC).run(time.Minute)
		b.want(param.Output, output, 0.3)
		b.wantWords(prAout, 12+int(output*8/100))
	}
}

func TestPR69AlarmTypesActAndClearAtTheirLevels(t *testing.T) {
	// With SP 100, Lo 10, th 20, hi 30, hysteresis 4, and an output of 1 % a degree with levels of 20 and 60 %.
	for kind, at := range [][4]float64{ // clear, acting, still acting, clear
		{21, 19, 23, 25}, {19, 21, 17, 15}, {29, 31, 27, 25}, {81, 79, 83, 85},
		{119, 121, 117, 115}, {91, 89, 93, 95}, {78, 81, 79.5, 78}, {42, 39, 40.5, 42},
	} {
		b := newPR69(t)
		b.write(prSP1, 100, prInt, 0, prPb, 100, prA1tY, kind, prA1th, 20, prA1Lo, 10, prA1hi, 30, prA1hY, 4, prO1Lv, 200, prO1hv, 600,
			prOP2, 1, prOP3, 2)
		b.pr69At(at[3]).run(40 * time.Second)
		for i, on := range []string{"3", "2", "2", "3"} {
			b.pr69At(at[i]).pr69Outputs(on)
		}
	}
}

func TestPR69AlarmFunctionBits(t *testing.T) {
	b := newPR69(t)
	b.write(prKey, 2, prA1tY, 4, prA1th, 10, prSP1, 100, prA1dL, 10, prA1Fn, 1)
	b.pr69At(120).wantWords(prAlarms, 1)
	b.press("mode")
	b.wantWords(prAlarms, 0)

	b.pr69At(100).write(prA1Fn, 2)
	b.pr69At(120).wantWords(prAlarms, 0)
	b.run(10 * time.Second)
	b.wantWords(prAlarms, 1)

	b.write(prA1Fn, 4)
	b.pr69At(100).wantWords(prAlarms, 1)
	b.press("mode")
	b.wantWords(prAlarms, 0)

	b.write(prA1Fn, 24, prSP1, 50)
	b.pr69At(100).wantWords(prAlarms, 0)
	b.powerCut(time.Second)
	b.pr69At(100).wantWords(prAlarms, 0)
	b.pr69At(50).pr69At(100).wantWords(prAlarms, 1)
}

func TestPR69LoopBreakLastsUntilControlIsTurnedOff(t *testing.T) {
	b := newPR69(t)
	b.write(prKey, 3, prOP3, 6, prBrkt, 60, prSP1, 300)
	b.run(55 * time.Second)
	b.pr69Outputs("2")
	b.run(10 * time.Second)
	b.pr69At(400).wantWords(prAlarms, 8)
	b.pr69Outputs("3")
	b.write(prOP2, 2)
	b.press("mode")
	b.wantWords(prStAt, 0)
	b.pr69Outputs("")
	b.wantMilliamps(1, 0)
	b.press("mode")
	b.wantWords(prAlarms, 0, 300, 6)
}

func TestPR69PanelHasTheCodeTheLampsAndTheKey(t *testing.T) {
	b := newPR69(t)
	b.pr69At(200).openMenu("SP")
	b.press("enter")
	b.wantShown("Wrong code")
	b.press("enter down left down down down down enter enter enter enter enter left left up enter setup")
	b.wantWords(prSP1, 100)
	b.wantScreen("200 +        100", "SP")
	b.write(prLEd, 100, prDisp, 2, prA1th, 7, prKey, 5)
	b.press("mode up enter")
	b.wantWords(prSP, 101)
	b.wantShown("200 =          7", "A1th")
	b.write(prKey, 4, prSP2, 400)
	b.press("mode up enter")
	b.wantShown("200 - 2")

	b.write(prKey, 1)
	b.run(time.Minute)
	b.press("mode")
	b.wantWords(prCoP, 1000, 0, 400, 1)
	b.write(prRS, 250)
	b.press("up")
	b.wantWords(prCoP, 260)
	b.write(prKey, 7)
	b.hold("mode", 2100*time.Millisecond)
	b.wantShown("oFF: MODE starts")
	b.press("mode enter")
	b.wantWords(prStAt, 6)
}
