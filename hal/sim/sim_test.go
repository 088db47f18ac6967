package sim

import (
	"bytes"
	"math"
	"testing"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"
)

type rig struct {
	*Board
	*Kiln
	now time.Duration
}

func newRig(plant Plant) *rig {
	r := &rig{}
	r.Board = NewBoard(func() time.Duration { return r.now })
	r.Kiln = r.AddKiln(plant, Coil{Pin: r.GPIO("heat")}, Coil{Pin: r.GPIO("contactor"), ActiveLow: true})
	return r
}

func (r *rig) drive(heat, contactor bool) {
	_ = r.GPIO("heat").Out(gpio.Level(heat))
	_ = r.GPIO("contactor").Out(gpio.Level(!contactor))
}

func (r *rig) after(span time.Duration) KilnState {
	r.now += span
	return r.State()
}

var linear = Plant{HeaterW: 1000, ElementJPerK: 100, ElementKPerW: 0.1, ChamberJPerK: 1000, WallKPerW: 0.5, AmbientC: 20}

func TestTheKilnSettlesWherePowerMeetsLoss(t *testing.T) {
	radiating := linear
	radiating.RadiationWPerK4 = 200 / (math.Pow(693.15, 4) - math.Pow(293.15, 4)) // 200 W at 420 °C
	for name, c := range map[string]struct {
		plant           Plant
		faults          []Fault
		heat, contactor bool
		wantC           float64
	}{
		"full power":             {linear, nil, true, true, 520},
		"radiating":              {radiating, nil, true, true, 420},
		"contactor open":         {linear, nil, true, false, 20},
		"weak":                   {linear, []Fault{HeaterWeak}, true, true, 270},
		"dead":                   {linear, []Fault{HeaterDead}, true, true, 20},
		"lid open":               {linear, []Fault{LidOpen}, true, true, 120},
		"welded":                 {linear, []Fault{SSRWelded}, false, true, 520},
		"welded, contactor open": {linear, []Fault{SSRWelded}, false, false, 20},
		"detached":               {linear, []Fault{Detached}, true, true, 20},
	} {
		r := newRig(c.plant)
		r.drive(c.heat, c.contactor)
		for _, f := range c.faults {
			r.Inject(f)
		}
		if got := r.after(3 * time.Hour).SensorC; math.Abs(got-c.wantC) > 0.001 {
			t.Errorf("%s: %.4f °C, want %g", name, got, c.wantC)
		}
	}
}

func TestAnInsulatedKilnRampsByItsHeatCapacityAndTheSensorLags(t *testing.T) {
	plant := linear
	plant.WallKPerW, plant.SensorLagS = math.Inf(1), 30
	r := newRig(plant)
	r.drive(true, true)
	first, second := r.after(1000*time.Second), r.after(110*time.Second)
	if rise := second.ChamberC - first.ChamberC; math.Abs(rise-100) > 1e-6 {
		t.Errorf("110 kJ into 1100 J/K gave %g K", rise)
	}
	if behind := second.ChamberC - second.SensorC; math.Abs(behind-30/1.1) > 0.001 {
		t.Errorf("the sensor is %g K behind, want 30 s of the ramp", behind)
	}
	r.CutPower()
	if got := r.after(time.Hour); got.Powered != 1110*time.Second || got.EnergyJ != 1110e3 {
		t.Errorf("meters after the power went: %+v", got)
	}
}

func exchange(t *testing.T, r *rig, mode spi.Mode, out ...byte) []byte {
	t.Helper()
	port, err := r.SPI("SPI0.0")
	if err != nil {
		t.Fatal(err)
	}
	conn, _ := port.Connect(physic.MegaHertz, mode, 8)
	in := make([]byte, len(out))
	if err := conn.Tx(out, in); err != nil {
		t.Fatal(err)
	}
	return in
}

func TestTheMAX31855ReadsLowAsTheRealOneDoes(t *testing.T) {
	r := newRig(linear)
	s := r.AddSensor(Transducer{}, 1)
	r.AddMAX31855(Select{Port: "SPI0.0"}, s)
	s.Pin(1200)
	r.now += time.Second
	want := []byte{0x4A, 0x00, 0x19, 0x00} // 1184 °C and 25 °C
	if got := exchange(t, r, spi.Mode0, 0, 0, 0, 0); !bytes.Equal(got, want) {
		t.Errorf("frame % X", got)
	}
	if got := exchange(t, r, spi.Mode1, 0, 0, 0, 0); bytes.Equal(got, want) {
		t.Error("the wrong SPI mode went unnoticed")
	}
}

func TestTheMAX31856ConvertsOnlyWhenAskedAndTakesItsTime(t *testing.T) {
	r := newRig(linear)
	s := r.AddSensor(Transducer{}, 1)
	r.AddMAX31856(Select{Port: "SPI0.0"}, s)
	s.Pin(-250)
	result := func(after time.Duration) []byte {
		r.now += after
		return exchange(t, r, spi.Mode1, 0x0C, 0, 0, 0, 0)[1:]
	}
	idle := result(time.Second)
	exchange(t, r, spi.Mode1, 0x80, 0x40)
	early, done := result(154*time.Millisecond), result(time.Millisecond)
	if zeros := make([]byte, 4); !bytes.Equal(idle, zeros) || !bytes.Equal(early, zeros) ||
		!bytes.Equal(done, []byte{0xF0, 0x60, 0x00, 0x00}) {
		t.Errorf("idle % X, early % X, done % X", idle, early, done)
	}
	r.Inject(Open)
	for cr0, wantStatus := range map[byte]byte{0x40: 0, 0x50: 1} {
		exchange(t, r, spi.Mode1, 0x80, cr0)
		if got := result(time.Second)[3]; got != wantStatus {
			t.Errorf("open sensor with CR0 %02X: status %02X", cr0, got)
		}
	}
}

func TestNoiseHasTheStatedDeviation(t *testing.T) {
	plant := linear
	plant.SensorNoiseC, plant.AmbientC = 0.5, terminalsC
	s := newRig(plant).AddSensor(Transducer{}, 1)
	sum := 0.0
	for range 10000 {
		sum += math.Pow(s.convert().value/0.0405, 2) // 40.5 µV/°C at 25 °C
	}
	if got := math.Sqrt(sum / 10000); math.Abs(got-0.5) > 0.02 {
		t.Errorf("deviation %g °C", got)
	}
}
