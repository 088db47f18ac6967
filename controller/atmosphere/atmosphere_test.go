package atmosphere

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func celsius(f float64) float64 { return (f - 32) / 1.8 }

func TestWorkedValues(t *testing.T) {
	marathon, physics := Endothermic(), Endothermic()
	physics.FirstPrinciples = true
	for name, c := range map[string]struct{ got, want, within float64 }{
		"Marathon":              {marathon.DewPointC(1100, celsius(1700)), celsius(36.16), 0.005 / 1.8},
		"Marathon, dry":         {marathon.DewPointC(1200, celsius(1500)), celsius(-5.39), 0.005 / 1.8},
		"first principles":      {physics.DewPointC(1100, celsius(1700)), celsius(40.30), 0.3 / 1.8},
		"first principles, wet": {physics.DewPointC(1050, celsius(1500)), celsius(80.69), 0.3 / 1.8},
		"water boils":           {saturationC(101325), 100, 0.05},
		"carbon":                {marathon.CarbonPct(1100, celsius(1500)), 0.7398, 0.00005},
		"air":                   {OxygenPct(0, 650), 20.95, 1e-12},
		"oxygen":                {OxygenPct(100, 650), 0.1372313, 0.1372313 * 0.0002},
	} {
		if !(math.Abs(c.got-c.want) <= c.within) {
			t.Errorf("%s: %g, want %g", name, c.got, c.want)
		}
	}
}

func TestGasCompensationActsLikeTheProcessFactor(t *testing.T) {
	// Half the hydrogen or monoxide doubles 29 PF + 400.
	thin, doubled := Gas{150, 20, 10, false}, Gas{(2*4750.0 - 400) / 29, 40, 20, false}
	if math.Abs(thin.DewPointC(1100, 900)-doubled.DewPointC(1100, 900)) > 1e-9 ||
		math.Abs(thin.CarbonPct(1100, 900)-doubled.CarbonPct(1100, 900)) > 1e-9 {
		t.Error("they differ")
	}
}

func TestEachEquationInvertsAndNoneGivesNaN(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		between := func(name string, low, high float64) float64 { return rapid.Float64Range(low, high).Draw(t, name) }
		g := Gas{between("pf", 0, 1999), between("h2", 1, 100), between("co", 1, 100), rapid.Bool().Draw(t, "method")}
		tempC, dewC, pct := between("temp", 500, 1300), between("dew", MinDewPointC, MaxDewPointC), between("pct", 0.01, 5)
		worst := max(math.Abs(g.DewPointC(g.DewPointMV(dewC, tempC), tempC)-dewC),
			math.Abs(g.CarbonPct(g.CarbonMV(pct, tempC), tempC)-pct), math.Abs(OxygenPct(OxygenMV(pct, tempC), tempC)-pct))
		mV, anyC := between("mV", -200, 2000), between("any temp", -270, 2320)
		if !(worst < 1e-6) || math.IsNaN(g.DewPointC(mV, anyC)+g.CarbonPct(mV, anyC)) {
			t.Fatalf("out by %g", worst)
		}
	})
}
