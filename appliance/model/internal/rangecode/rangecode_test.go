package rangecode

import (
	"math"
	"testing"
)

func TestCodesReadAsTheManualsPrintThem(t *testing.T) {
	for code, want := range map[int]struct {
		input, ends string
		hardware    int
	}{
		1419: {"J", "0 to 761 °C", 2}, 1416: {"J", "32.0 to 401.7 °F", 2}, 1541: {"T", "0.0 to 260.6 °C", 2},
		6710: {"K", "-328 to 2503 °F", 2}, 1934: {"B", "211 to 3315 °F", 2}, 7223: {"Pt100", "-149.7 to 999.1 °F", 1},
		4499: {"10-50mV", "as scaled", 1}, 3414: {"4-20mA", "as scaled", 3}, 4446: {"0-10V", "as scaled", 4},
	} {
		r, ok := UDI1500().Find(code)
		if !ok || r.Type.String() != want.input || r.Ends() != want.ends || r.Hardware() != want.hardware {
			t.Errorf("%d is %v, %s, hardware %d; want %v", code, r.Type, r.Ends(), r.Hardware(), want)
		}
	}
}

func TestOnlyTheProgrammerHasTypeC(t *testing.T) {
	if _, ok := UDI1500().Find(TypeCCelsius); ok || len(UDI1500()) != 48 {
		t.Errorf("the indicator has %d ranges; type C: %v", len(UDI1500()), ok)
	}
	r, _ := DCP50().Find(TypeCFahrenheit)
	if low, high := r.Kept(); r.Name() != "C/W5 °F" || low != 0 || math.Abs(high-2316.1) > 0.1 {
		t.Errorf("%s is %g to %g °C", r.Name(), low, high)
	}
}

func TestNoCodeIsUsedTwice(t *testing.T) {
	for _, r := range DCP50() {
		if first, _ := DCP50().Find(r.Code); first != r || r.Low >= r.High {
			t.Errorf("%+v and %+v", first, r)
		}
	}
}
