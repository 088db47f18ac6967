package appliance

import (
	"math"
	"strings"
	"testing"
	"time"

	"quarterdin/appliance/protocol/mmi"
	"quarterdin/appliance/protocol/modbus"
	"quarterdin/controller/atmosphere"
	"quarterdin/controller/param"
	"quarterdin/hal/sim"
)

// Register 17 for a dew point controller in automatic, and its other bits.
const conmd, dual, onOff, reverse, remoteBit, holdBit = 0x0504, 0x20, 0x40, 0x80, 0x200, 0x800

const filterSettled = 4 * time.Second

func newVersaPro(t *testing.T, edits ...string) *bench {
	t.Helper()
	b := newModel(t, "versapro", append(edits, "20x4", "16x2")...)
	b.watch(filterSettled)
	return b
}

func (b *bench) pinProbe(tempC, mV float64) {
	b.sensors[0][0].Pin(tempC)
	b.sensors[0][1].Pin(mV)
	b.watch(filterSettled)
}

func (b *bench) pinDewPoint(degreesF float64) {
	b.pinProbe(926.7, atmosphere.Endothermic().DewPointMV((degreesF-32)/1.8, 926.7))
}

// wantContacts names the outputs that should be on, of those that the demo's VersaPro has.
func (b *bench) wantContacts(want string) {
	b.t.Helper()
	var on []string
	for i, o := range b.cfg.Instruments[0].Outputs.ByContact() {
		if o != nil && b.coil(o).On() {
			on = append(on, []string{"gas", "air", "", "", "shunt", "burnoff", "alarm1", "alarm2"}[i])
		}
	}
	if got := strings.Join(on, " "); got != want {
		b.t.Errorf("the contacts %q are on, want %q", got, want)
	}
}

func (b *bench) wantMilliamps(n int, want float64) {
	b.t.Helper()
	if share, _ := b.dacs[0][n-1].State(); math.Abs(20*share-want) > 0.02 {
		b.t.Errorf("analog %d is %.3f mA, want %.3f", n, 20*share, want)
	}
}

func (b *bench) closeEvent(span time.Duration) {
	b.board.GPIO("GPIO26").Ground(true)
	b.watch(span)
	b.board.GPIO("GPIO26").Ground(false)
	b.watch(time.Second)
}

func TestVersaProDefaultsAreTheMemoryMaps(t *testing.T) {
	b := newVersaPro(t, `initial.input_a.type = "S"`, "", "initial.input_a.compensation = true", "")
	b.wantWords(0, 0, 0, 0, 0)
	b.wantWords(5, 0, 0, 0, 0, 0, 20, 0, 0, 30, 0, 100, 0, conmd, 0)
	b.wantWords(20, 0, 0)
	b.wantWords(23, 40, 0x0104, -999, 2120, 0, 2000, 1000, 1000, 2)
	b.wantWords(35, 0xA101, 150)
	b.wantWords(39, 20<<8|3, 0, 0, 0, 0, 0, 0, 0, 3, 0, 30, 30, 30, 30, 5, 2, 30, 30, 1400)
	b.wantWords(62, 800, 3200, 800, 3200, 0, 1000, 0, 1000, 0, 0)
	b.wantWrite(modbus.IllegalAddress, 72, 0)
	b.wantWrite(modbus.IllegalAddress, 2, 0)
	b.wantWrite(modbus.IllegalValue, 17, conmd|0x30)
	b.wantWrite(modbus.IllegalValue, 18, 8)
	if got, want := b.station()("\x01\x10\x00\x01\x00\x01\x02\x00\x01\x66\x41"), string(modbus.Seal([]byte{1, 0x90, 1})); got != want {
		t.Errorf("function 16 got % X", got)
	}
}

func TestVersaProShowsEachSourceAndItsDisplayCycle(t *testing.T) {
	b := newVersaPro(t)
	b.pinProbe(926.7, 1100)
	b.wantScreen("36.2 A       0.0", "DEWPT / SETPT")
	b.wantWords(4, 362)
	b.wantWords(32, 77, 1700, 11000)
	b.wantMilliamps(1, 4+16*(36.2+99.9)/311.9)
	b.wantMilliamps(2, 4+16*0.85)
	for _, legend := range []string{
		"DEWPT / TEMP", "DEWPT / %OUT", "PROBE MILLIVOLT", "BOFF MILLIVOLT", "PROBE IMPEDANCE", "PROBE IMP RECVRY",
		"NEXT PROBE TEST", "REMAINING TIME", "DEWPT / SETPT",
	} {
		b.press("enter")
		b.wantShown(legend)
	}
	b.write(18, 0x66, 6, 150)
	b.wantWords(4, 23) // 36.16 °F
	b.wantWords(2, -178)
	for source, want := range map[int]int{1: 927, 2: 1100, 6: 1100} {
		b.write(17, conmd&^7|source)
		b.watch(filterSettled)
		b.wantWords(4, want, 0, 150)
	}
	b.write(17, conmd&^7|2, 31, 1<<5)
	b.wantShown("HHHH")
	b.wantWords(22, 1<<3)
	b.write(69, -1000)
	b.wantShown("LLLL")

	// The handbook's example: 53.2 mV at a slope of 1.879 is 100.0.
	b.write(17, conmd&^7|2, 69, 1879)
	b.pinProbe(926.7, 53.25)
	b.wantWords(4, 1001) // the converter's nearest step

	// Ten times less oxygen than air gives 0.0496 mV a kelvin.
	b.write(17, conmd&^7|5, 31, 2<<5|2)
	b.pinProbe(734.85, 50)
	b.wantWords(4, 210)
}

func TestVersaProOnOffFollowsTheHandbooksExample(t *testing.T) {
	b := newVersaPro(t)
	b.write(1, 500, 10, 5, 13, 0, 16, -100, 17, conmd|remoteBit|onOff|dual)
	for _, step := range []struct {
		degreesF float64
		contacts string
	}{{50, ""}, {45.2, ""}, {44.8, "gas"}, {48.8, "gas"}, {49.2, ""}, {54.8, ""}, {55.2, "air"}, {51.2, "air"}, {50.8, ""}} {
		b.pinDewPoint(step.degreesF)
		b.wantContacts(step.contacts)
	}
}

func TestVersaProRemKeyManualOutputAndAnalogControl(t *testing.T) {
	b := newVersaPro(t)
	b.pinDewPoint(40)
	b.write(13, 10, 16, -100, 17, conmd|dual, 24, 0x0907)
	b.press("setpoint left up up up up right up up up up setpoint")
	b.wantScreen("40.0 A      44.0")
	b.run(time.Minute)
	b.wantWords(19, 200) // 4 of a band of 20
	b.press("mode right up up up up")
	b.wantShown("DEWPT / %OUT", "40.0 AR       34")
	b.wantMilliamps(1, 12+8*0.34)
	b.wantMilliamps(2, 4)
	b.run(20 * time.Second)
	if on := b.heatIn(100 * time.Second); (on - 34*time.Second).Abs() > time.Second/2 {
		t.Errorf("gas was on for %v of 100 s", on)
	}
	b.press("mode setpoint")
	b.wantScreen("40.0 AR      0.0", "DEWPT / SETPT")
	b.wantWords(17, conmd|dual|remoteBit)
	b.write(24, 0x0B0B, 37, 2048, 38, 4096, 17, conmd&^0x400)
	b.watch(time.Second)
	b.wantMilliamps(1, 12)
	b.wantWords(37, 2048, 4096)
	if b.heatIn(time.Minute) != 0 {
		t.Error("a monitor opened the gas")
	}
}

func TestVersaProAlarmsArmLatchAndDelay(t *testing.T) {
	b := newVersaPro(t)
	b.pinDewPoint(20)
	b.write(15, 0, 6, 300, 8, 6, 7, 500, 9, 0x37, 21, 10)
	b.watch(time.Second)
	b.wantContacts("alarm2") // the low alarm has not armed, and the reverse one is closed while all is well
	b.pinDewPoint(35)
	b.pinDewPoint(25)
	b.wantContacts("alarm1 alarm2")
	b.wantShown("LOW ALARM")
	b.press("enter")
	b.wantScreen("25.0 A       0.0", "DEWPT / SETPT")
	b.pinDewPoint(55)
	b.wantContacts("alarm2")
	b.watch(10 * time.Second)
	b.press("enter")
	b.wantContacts("")
	b.pinDewPoint(40)
	b.wantShown("HIGH ALARM")
	b.write(70, 3)
	b.closeEvent(300 * time.Millisecond)
	b.wantContacts("")
	b.closeEvent(time.Second)
	b.wantContacts("alarm2")
}

func TestVersaProAnEventOfSixTenthsOfASecondCounts(t *testing.T) {
	b := newVersaPro(t)
	b.write(70, 2)
	b.closeEvent(500 * time.Millisecond)
	b.wantWords(17, conmd)
	b.closeEvent(600 * time.Millisecond)
	b.wantWords(17, conmd|remoteBit)
}

func TestVersaProABandAlarmNeverNamesTheWrongSide(t *testing.T) {
	b := newVersaPro(t)
	b.pinDewPoint(40)
	b.write(1, 400, 17, conmd|remoteBit, 6, 50, 8, 0x21)
	b.watch(time.Second)
	b.pinProbe(926.7, 50)
	b.wantShown("HHHH", "HIGH ALARM")
	b.pinDewPoint(30)
	b.wantShown("LOW ALARM")
	b.pinDewPoint(42)
	b.wantShown("LATCHED ALARM")
}

func TestVersaProBreaksAndFaultBits(t *testing.T) {
	b := newVersaPro(t)
	b.pinDewPoint(40)
	b.write(1, 500, 17, conmd|remoteBit, 8, 15)
	b.Inject(sim.Open)
	b.watch(2 * time.Second)
	b.wantWords(19, 0, 0, 0, 1)
	b.wantContacts("alarm1")
	b.wantShown("TEMP OPEN", "HHHH")
	b.ClearAll()
	b.write(17, conmd|remoteBit|holdBit)
	b.watch(10 * time.Second)
	b.sensors[0][1].Pin(900)
	b.watch(3 * time.Second)
	b.wantWords(4, 400) // the jump is held
	b.sensors[0][1].Inject(sim.Open)
	b.wantShown("MV OPEN", "40.0")
	b.want(param.Output, 50, 0.3)
	b.sensors[0][1].ClearAll()
	b.Inject(sim.BusZeros)
	b.wantShown("ADC FAULT")
	b.wantWords(22, 0x8000)
	b.ClearAll()

	b.board.GPIO("GPIO5").Ground(true)
	b.powerCut(time.Second)
	b.wantShown("KEYBOARD FAULT")
	b.wantWords(22, 1<<10)
}

func TestVersaProTimerByRegistersKeysAndEvent(t *testing.T) {
	b := newVersaPro(t)
	b.pinDewPoint(40)
	b.write(8, 14, 70, 0x8000, 3, 2, 70, 0x8100)
	b.run(61 * time.Second)
	b.wantWords(70, 0x8300)
	b.wantWords(5, 1)
	b.run(time.Minute)
	b.wantWords(70, 34560)
	b.wantContacts("alarm1")
	b.wantShown("TIMER END")
	b.press("enter")
	b.wantWords(70, 0x8000)
	b.wantContacts("")

	// A guaranteed soak, 10 degrees about 60.
	b.write(15, 0, 1, 600, 17, conmd|remoteBit, 8, 13, 6, 100, 70, 0x8004)
	b.press("left+enter")
	b.wantWords(70, 0x8B04)
	b.pinDewPoint(55)
	b.wantWords(70, 0x8304)
	b.board.GPIO("GPIO26").Ground(true)
	b.run(time.Hour)
	b.wantWords(70, 0x8B04)
	b.board.GPIO("GPIO26").Ground(false)
	b.pinDewPoint(75)
	b.wantWords(70, 0x8B04)
	b.write(8, 12) // a guaranteed start does not wait again
	b.run(time.Second)
	b.wantWords(70, 0x8304)
	b.press("down+enter up up enter")
	b.powerCut(time.Minute)
	b.wantWords(5, 4)
	b.press("left+enter")
	b.wantWords(70, 0x8004)
}

func TestVersaProTimerAnswersAtTheNextAddress(t *testing.T) {
	b := newVersaPro(t)
	b.write(8, 14, 35, 0x2101)
	hear := b.station()
	for _, exchange := range [][2]string{
		{"2Al", ""}, {"1UX0046$8000", "1UX0046$8000"}, {"2Ux0003", ""}, {"2AI0045", "2AI0045"}, {"2Ah", "2Ah0045"}, {"2Am", "2Am0001"},
		{"2AI-002", "2AI-002"}, {"2Am", "2Am0131"}, {"2Al", "2Al0045"}, {"2AI-001", "2AI-001"}, {"2Al", "2Al0000"},
		{"1AJ-015", "1AJ-015"}, {"1Ah", "1Ah-015"}, {"1Ao", "1AoA"}, {"1APB", "1APB"}, {"2Ap", "2ApB"}, {"1Am", "1Am0000"},
		{"1UX0002$0001", "E3"}, {"1UX000F$0065", "E2"},
	} {
		want := ""
		if exchange[1] != "" {
			want = string(mmi.Seal([]byte(map[bool]string{false: "\x06", true: "\x15"}[len(exchange[1]) == 2] + exchange[1])))
		}
		if got := hear(string(mmi.Seal([]byte(exchange[0])))); got != want {
			t.Errorf("%s got %q, want %q", exchange[0], got, want)
		}
	}
}

func TestVersaProLockLevelsAndTheMinusSign(t *testing.T) {
	b := newVersaPro(t)
	b.press("setpoint left up left down setpoint")
	b.wantWords(2, -100)
	b.write(39, 20<<8|1)
	b.hold("setup", 5100*time.Millisecond)
	b.press("right")
	b.wantShown("< InFO >")
	b.write(39, 20<<8)
	b.press("setup setpoint up setpoint mode")
	b.wantWords(2, -100)
	b.wantWords(17, conmd)
}

func TestVersaProCalibrationFromThePanel(t *testing.T) {
	b := newVersaPro(t)
	b.write(1, 900, 17, conmd|remoteBit)
	b.pinProbe(926.7, 2)
	b.openMenu("CAL")
	b.press("up enter enter enter down down")
	b.wantScreen("PROBE mV ZERO", "0000.0")
	b.press("enter")
	b.pinProbe(926.7, 1502)
	b.press("left up enter enter up enter")
	b.wantWords(60, -20, 10067) // 1510 for 1500
	b.wantMilliamps(1, 4)
	b.press("left left down down down down down down down down")
	b.wantMilliamps(1, 0)
	b.press("enter")
	b.wantMilliamps(1, 16)
	b.wantWords(62, 0, 3200)
	b.wantContacts("")
	b.press("setup")
	b.pinProbe(926.7, 1100)
	b.wantContacts("gas")
}

func TestVersaProMonitorModeLoadsTheDefaults(t *testing.T) {
	b := newVersaPro(t)
	b.write(10, 0x1234, 1, 900, 17, conmd|remoteBit)
	b.hold("mode+enter", 5100*time.Millisecond)
	b.wantScreen("MONITOR MODE")
	b.wantContacts("")
	hear := b.station()
	wantAll(t, hear(""), "Marathon Monitors, Inc.", ">")
	wantAll(t, hear("d 0810\r"), "\r\n0810 00 00 00 00 12 34 00 00", "\r\n0900 00 00")
	wantAll(t, hear("W 0815 0035\rJ\r"), "12 34")
	wantAll(t, hear("W 0100 0001\rS\rQ\r"), "outside", "Thumb Twiddler", "The commands")
	hear("K\r")
	b.wantWords(10, 0x1235)
	wantAll(t, hear("L\r"), "\r\n0810 00 00 00 00 00 14")
	b.wantWords(10, 0x1235)
	hear("K\rX\r")
	b.wantWords(10, 20)
	b.wantShown("DEWPT / SETPT")
}

func FuzzVersaProMonitor(f *testing.F) {
	b := newModel(f, "versapro")
	console := b.cfg.Instruments[0].Model.Console
	f.Add([]byte("W 0823 FF\rD FFFF\r\b\bL\r"))
	f.Fuzz(func(t *testing.T, typed []byte) {
		var out string
		console.Open(b.app.instruments[0]).Hear(append(typed, '\r'), func(reply []byte) { out += string(reply) })
		if !strings.HasSuffix(out, "\r\n>") {
			t.Errorf("no prompt after %q", out)
		}
	})
}
