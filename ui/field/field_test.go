package field

import (
	"math"
	"testing"

	"quarterdin/controller/param"
)

func fresh() *View {
	v := &View{Table: param.Standard()}
	v.Values = v.Table.Defaults()
	v.Values[param.DisplayScale] = float64(param.Fahrenheit)
	return v
}

func TestEveryNumberReadsBackExactlyAndOnlyWithinItsLimits(t *testing.T) {
	for name, c := range map[string]struct {
		f         Field
		low, high int
	}{
		"tenths of °F": {Number(param.Setpoint, Fixed(1)), 320, 24080},
		"repeats":      {Reciprocal(param.IntegralTime, 6000, 2).Within(0, 9999), 0, 9999},
		"minutes":      {Number(param.DerivativeTime, Per(60, 2)), 0, 16665},
	} {
		v := fresh()
		for n := c.low - 1; n <= c.high+1; n++ {
			err := c.f.Write(v, n)
			if inside := n >= c.low && n <= c.high; (err == nil) != inside || inside && c.f.Get(v) != n {
				t.Fatalf("%s: wrote %d, read %d, %v", name, n, c.f.Get(v), err)
			}
		}
	}
}

func TestAPackedWordSetsOnlyWhatChanged(t *testing.T) {
	word := Packed(Bit(0, Named(param.Action, "up", "down")), Bit(1, Constant(1)),
		Part{Shift: 8, Bits: 8, Signed: true, Field: Whole(param.ManualReset)})
	v := fresh()
	if err := word.Write(v, 0xFB00); err != nil || len(v.changes) != 1 || v.Values[param.ManualReset] != -5 || word.Get(v) != 0xFB02 {
		t.Errorf("changes %v, reads %04X, %v", v.changes, word.Get(v), err)
	}
	if word.Write(v, 0x7F00) == nil {
		t.Error("a part took 127 %")
	}
}

func TestKeepingHoldsANumberWhileItsMeaningChanges(t *testing.T) {
	limit := Number(param.AlarmLimit.Of(1), Fixed(0))
	kind := Named(param.AlarmType.Of(1), "off", "high", "low", "band", "deviation").Keeping(limit)
	v := fresh()
	if err := kind.Write(v, 4); err != nil || limit.Get(v) != 212 || math.Abs(v.Values[param.AlarmLimit.Of(1)]-212/1.8) > 1e-9 {
		t.Errorf("reads %d, is %g, %v", limit.Get(v), v.Values[param.AlarmLimit.Of(1)], err)
	}
}
