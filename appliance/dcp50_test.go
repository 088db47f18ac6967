package appliance

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"quarterdin/appliance/protocol/modbus"
	"quarterdin/controller/param"
	"quarterdin/hal/sim"
	"quarterdin/ui/field"
	"quarterdin/ui/panel"
)

const dcpInput = `input_a = { chip = "max31856", spi = "SPI0.0" }`

// dcp is a DCP 50 on the bench.
type dcp struct{ *bench }

func newDCP(t *testing.T, edits ...string) dcp {
	t.Helper()
	b := dcp{newModel(t, "dcp50", append(edits, "20x4", "16x2")...)}
	b.watch(time.Second)
	return b
}

// choose sets the menu item with a legend to the option with a name.
func (b dcp) choose(legend, name string) error {
	b.t.Helper()
	for _, menu := range b.cfg.Instruments[0].Model.Menus {
		if i := slices.IndexFunc(menu.Items, func(it panel.Item) bool { return strings.HasPrefix(it.Label, legend+" ") }); i >= 0 {
			f := menu.Items[i].Field
			at := slices.IndexFunc(f.Options, func(o field.Option) bool { return o.Name == name })
			return field.Store(b.app.instruments[0], f, f.Options[at].Code)
		}
	}
	return errors.New("no menu has " + legend)
}

func (b dcp) configure(pairs string) {
	b.t.Helper()
	for pair := range slices.Chunk(strings.Fields(pairs), 2) {
		check(b.t, b.choose(pair[0], pair[1]))
	}
}

// pin holds the sensor at a value, with the filter off.
func (b dcp) pin(value float64) {
	b.write(23, 0)
	b.sensors[0][0].Pin(value)
	b.run(time.Second)
}

// refuses takes pairs of address and number.
func (b dcp) refuses(pairs ...int) {
	b.t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		b.wantWrite(modbus.IllegalValue, uint16(pair[0]), uint16(pair[1]))
	}
}

func (b dcp) setBit(want error, address uint16, on bool) {
	b.t.Helper()
	if err := b.device().WriteBits(address, []bool{on}); !errors.Is(err, want) {
		b.t.Errorf("writing bit %d: %v, want %v", address, err, want)
	}
}

func (b dcp) wantOutputs(second, third bool) {
	b.t.Helper()
	b.run(200 * time.Millisecond)
	outputs := b.cfg.Instruments[0].Outputs
	if got := [...]bool{b.coil(outputs.Relay2).On(), b.coil(outputs.Relay3).On()}; got != [...]bool{second, third} {
		b.t.Errorf("Outputs 2 and 3 are %v, want %t and %t", got, second, third)
	}
}

func TestDCP50DefaultsAreTheManualsAndFollowTheRangeCode(t *testing.T) {
	b := newDCP(t)
	want := func(low, high int) {
		t.Helper()
		b.wantWords(2, low)
		b.wantWords(5, 100, 100)
		b.wantWords(8, 300, 75, 320, low, high, high, low, 25, 0, 5)
		b.wantWords(19, 320, 100, 0, 0, 20, 0, high, low, 1, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0)
	}
	want(0, 761)
	b.wantWords(121, 231, 6400)
	for base := uint16(1100); base <= 1400; base += 100 {
		b.wantWords(base, slices.Concat([]int{0, 1, 0, 0}, make([]int, 16), slices.Repeat([]int{100}, 32), []int{0})...)
	}
	b.write(6, 55, 13, 300, 24, 3, 1104, 100)
	b.configure("inPt 1416")
	want(320, 4017)
	b.wantWords(18, 1)
	b.wantWords(1104, 2120)
	b.want(param.HeatBand, 20.54, 0.01)
	if err := b.choose("inPt", "7220"); err == nil {
		t.Error("a thermocouple chip took an RTD's code")
	}
	want(320, 4017)
}

func TestDCP50KeepsTheManualsLimits(t *testing.T) {
	b := newDCP(t)
	for address, ends := range map[int][2]int{
		2: {0, 761}, 5: {0, 9999}, 6: {0, 9999}, 8: {0, 5999}, 9: {0, 5999}, 10: {5, 5120}, 13: {0, 761}, 15: {0, 100}, 16: {-20, 20},
		17: {1, 100}, 20: {0, 100}, 23: {0, 1000}, 24: {-761, 761}, 25: {-1999, 9999}, 27: {1, 250}, 36: {0, 2},
		1401: {1, 10000}, 1403: {0, 761}, 1419: {0, 761}, 1435: {-1, 10000}, 1451: {0, 9959},
	} {
		for _, n := range ends {
			b.write(address, n)
			b.wantWords(uint16(address), n)
		}
		b.refuses(address, ends[0]-1, address, ends[1]+1)
	}
	b.refuses(6, 4, 10, 30, 23, 7, 1136, 160, 1100, 60, 34, 0, 34, 4, 34, 1, 1, 0, 3, 0, 11, 0, 12, 700, 18, 1, 22, 0, 31, 2)
	for _, address := range []uint16{0, 38, 120, 123, 1099, 1153, 1453} {
		b.wantWrite(modbus.IllegalAddress, address, 0)
	}
}

func TestDCP50SpeaksItsDialectOfModbus(t *testing.T) {
	b := newDCP(t)
	hear := b.station()
	ask := func(request, reply string) {
		t.Helper()
		if reply != "" {
			reply = string(modbus.Seal([]byte(reply)))
		}
		if got := hear(string(modbus.Seal([]byte(request)))); got != reply {
			t.Errorf("% X got % X, want % X", request, got, reply)
		}
	}
	ask("\x01\x04\x00\x79\x00\x02", "\x01\x04\x04\x00\xE7\x19\x00")
	ask("\x01\x03\x00\x01\x00\x0B", "\x01\x83\x03")
	ask("\x01\x05\x00\x02\xFF\x00", "\x01\x05\x00\x02\xFF\x00")
	ask("\x01\x02\x00\x01\x00\x10", "\x01\x02\x02\x03\x00")
	ask("\x01\x01\x00\x11\x00\x01", "\x01\x81\x02")
	ask("\x01\x08\x00\x00\x12\x34", "\x01\x08\x00\x00\x12\x34")
	ask("\x01\x11", "\x01\x91\x01")
	ask("\x01\x0F\x00\x02\x00\x01\x01\x00", "\x01\x8F\x01")
	ask("\x01\x10\x00\x08\x00\x01\x02\x00\x3C", "\x01\x10\x00\x08\x00\x01")
	ask("\x01\x10\x00\x08\x00\x02\x04\x00\x01\x00\x01", "")
	ask("\x00\x06\x00\x09\x00\x0A", "")
	b.wantWords(7, 3, 60, 10)
	b.set(param.To(param.HostAddress, 255))
	b.configure("CoEn diSA")
	ask("\xFF\x06\x00\x09\x00\x0B", "\xFF\x86\x03")
	ask("\xFF\x01\x00\x01\x00\x01", "\xFF\x01\x01\x00")
}

func TestDCP50BandsAreSharesOfTheSpan(t *testing.T) {
	b := newDCP(t)
	b.configure("inPt 1417 USE2 Out2") // 450 °C
	settles := func(at float64, power int) {
		t.Helper()
		b.pin(at)
		b.run(40 * time.Second)
		b.wantWords(3, power)
	}
	b.write(2, 200, 8, 0, 9, 0, 5, 200)
	settles(191, 25+20)
	b.write(20, 30)
	settles(191, 30)
	b.write(15, 0, 19, 5)
	settles(218, -20)
	b.write(16, -20) // 27 °C of deadband
	settles(213, 0)
	settles(182, 10)
	b.write(16, 0, 5, 0, 6, 0, 17, 40) // 18 °C across, and the power limit still binds
	for _, step := range []struct {
		at    float64
		power int
	}{{190, 30}, {208, 30}, {210, -100}, {192, -100}} {
		settles(step.at, step.power)
	}
	b.wantOutputs(true, false)
	b.setBit(modbus.IllegalValue, 3, true)
	b.write(7, 2, 3, -40)
	b.wantWords(3, -40)
	b.refuses(3, 31)
}

func TestDCP50AlarmsDriveTheOutputsAsTheirUsesSay(t *testing.T) {
	b := newDCP(t)
	b.configure("USE2 Or_d USE3 Ad_r ALA1 dE ALA2 bAnd")
	b.wantWords(13, 5, 5)
	b.write(2, 200, 13, -20, 14, 10, 27, 5)
	b.wantWords(13, -20)
	for _, step := range []struct {
		at            float64
		status        int
		either, unmet bool
	}{{200, 0x01, false, true}, {230, 0x21, true, true}, {179, 0x31, true, false}, {184, 0x31, true, false}, {186, 0x21, true, true}} {
		b.pin(step.at)
		b.wantWords(7, step.status)
		b.wantOutputs(step.either, step.unmet)
	}
	b.configure("Inhi ALA2")
	b.pin(100)
	b.powerCut(0)
	b.run(time.Second)
	b.wantWords(7, 0x11)
}

func TestDCP50RecordsAndTakesABrokenThermocoupleAsHot(t *testing.T) {
	b := newDCP(t)
	b.configure("USE3 rEcP")
	b.write(26, 100, 25, 500, 24, -10, 2, 400)
	b.pin(210)
	b.run(2 * time.Minute)
	b.wantWords(1, 200, 400, 100, -200)
	b.wantMilliamps(2, 8)
	b.configure("USE3 rEcS")
	b.write(25, 800)
	b.run(time.Second)
	b.wantMilliamps(2, 12)
	b.configure("USE3 A1_d")
	b.Inject(sim.Open)
	b.run(2 * time.Second)
	b.wantWords(1, 0xF800, 400, 0)
	b.wantOutputs(false, true)
	b.wantShown("OPEN")
}

func TestDCP50ScalesALinearInputAndKeepsDigitsWhenThePointMoves(t *testing.T) {
	b := newDCP(t, dcpInput, `input_a = { chip = "ads1115", channel = "0-1" }`+"\n"+`initial.input_a.type = "0-50mV"`)
	b.configure("inPt 4443")
	b.wantWords(11, 0, 1000)
	b.wantWords(18, 1)
	b.write(12, -1999, 11, 9999, 2, 1234, 6, 9999, 1104, 4321, 1120, 7, 1103, 9)
	b.refuses(11, -1999, 11, 10000, 12, -2000, 18, 4)
	for _, point := range []int{3, 0, 2} {
		b.write(18, point)
		b.powerCut(0)
		b.wantWords(2, 1234)
		b.wantWords(5, 100, 9999)
		b.wantWords(11, 9999, -1999)
		b.wantWords(1103, 9, 4321)
		b.wantWords(1120, 7)
	}
	b.write(12, 0, 11, 2000)
	b.pin(25) // % of the signal
	b.wantWords(1, 1500)
	b.wantShown("15.00")
}

func TestDCP50PreTunesAndThenLooksAhead(t *testing.T) {
	b := newDCP(t)
	b.write(2, 55, 10, 20)
	b.setBit(modbus.IllegalValue, 4, true) // within 38 °C
	b.write(2, 300, 7, 0x0C)
	b.wantWords(7, 0x0D)
	b.run(40 * time.Minute)
	b.wantWords(7, 0x05)
	b.wantWords(1, 300)
	b.want(param.MaxPV, 300, 2)
	if terms := b.read(8, 2); terms[0] == 300 || b.value(param.ModelRise) == 0 {
		t.Errorf("the terms are %v, and the model rises by %g", terms, b.value(param.ModelRise))
	}
}

func TestDCP50PanelLocksItsMenusAndDefinesAProgram(t *testing.T) {
	b := newDCP(t)
	b.pin(100)
	b.press("up left left up enter")
	b.wantScreen("100          100", "SP setpoint")
	b.openMenu("Program")
	b.press("enter")
	b.wantShown("Wrong code")
	b.press("enter left up enter up enter enter enter")
	b.wantScreen("01_F final SP", "000")
	b.press("left left up up enter down enter")
	b.wantShown("cycl")
	b.press("setup left+enter")
	b.wantWords(1204, 200, -16384)
	b.wantWords(30, 1, 2, 1, 100)
	b.wantShown("R ^")
	b.press("left+enter")
	b.wantWords(30, 3)
	b.press("mode down enter")
	b.wantWords(30, 0)

	b.hold("mode", 2100*time.Millisecond)
	b.wantShown("OFF: press MODE")
	b.press("mode enter")
	b.wantActivity(param.AtSetpoint)
	b.write(21, 1)
	b.press("up setpoint")
	b.wantShown("Prog number")
	b.press("setup")
	b.hold("mode+enter", 5100*time.Millisecond)
	b.wantScreen("dEFn hardware", "2111")
	b.press("enter enter up enter setup")
	b.wantWords(11, 32, 1401)
	b.openMenu("Set-up")
	b.press("left up enter")
	b.wantShown("Set-up was reset")

	b.configure("POEn EnAb")
	b.press("setup mode down enter")
	was := int(b.read(3, 1)[0])
	b.press("right up")
	b.wantWords(3, was+11)
	b.wantShown("P manual power")
}
