package tune

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"
)

const scan = 100 * time.Millisecond

// plant is a model's equations, integrated the plain way.
type plant struct {
	Model
	first, second, value float64
	noise                *rand.Rand
}

func newPlant(m Model) *plant { return &plant{Model: m, value: 20, noise: rand.New(rand.NewPCG(1, 1))} }

func (p *plant) step(power float64) (reading float64) {
	const dt = 0.1
	p.first += (p.Rate*power - p.first) * dt / p.Lag1S
	p.second += (p.first - p.second) * dt / p.Lag2S
	p.value += (p.second - p.LossPerS*(p.value-20)) * dt
	return p.value + p.Noise*p.noise.NormFloat64()
}

var kiln = Model{Rate: 0.2, Lag1S: 60, Lag2S: 25, LossPerS: 1e-4, Noise: 0.2}

func experiment(m Model, upset func(p *plant, at time.Duration)) (Model, Result) {
	p, e := newPlant(m), NewExperiment(Plan{FullPower: 1, Rise: 40, Ceiling: 200}, 20)
	for at := time.Duration(0); ; at += scan {
		if upset != nil {
			upset(p, at)
		}
		if found, result := e.Step(p.step(e.Power()), scan); result != Running {
			return found, result
		}
	}
}

func TestTheExperimentFindsThePlant(t *testing.T) {
	for _, want := range []Model{kiln, {0.6, 20, 5, 4e-4, 0}, {0.05, 200, 90, 3e-5, 0.3}, {0.5, 30, 10, 5e-3, 0.1}} {
		got, result := experiment(want, nil)
		if result != Tuned || math.Abs(got.Rate/want.Rate-1) > 0.05 || math.Abs(got.lagS()/want.lagS()-1) > 0.05 ||
			math.Abs(got.LossPerS/want.LossPerS-1) > 0.3 || math.Abs(got.Noise-want.Noise) > 0.05 {
			t.Errorf("%v: found %+v in %+v", result, got, want)
		}
	}
}

func TestHeatAlreadyOnItsWayDoesNotSpoilTheExperiment(t *testing.T) {
	got, result := experiment(kiln, func(p *plant, at time.Duration) {
		if at == 0 {
			p.first, p.second = p.Rate, p.Rate/2
		}
	})
	if result != Tuned || math.Abs(got.Rate/kiln.Rate-1) > 0.05 || math.Abs(got.lagS()/kiln.lagS()-1) > 0.05 {
		t.Errorf("%v: found %+v", result, got)
	}
}

func TestAnImplausibleResultIsRefusedWithItsReason(t *testing.T) {
	for want, upset := range map[Result]func(*plant, time.Duration){
		NoResponse: func(p *plant, _ time.Duration) { p.Rate = 0 },
		WrongWay:   func(p *plant, _ time.Duration) { p.Rate = -0.2 },
		TooNoisy:   func(p *plant, _ time.Duration) { p.Noise = 4 },
		TooHot:     func(p *plant, _ time.Duration) { p.Rate = 30 },
		PoorFit: func(p *plant, at time.Duration) {
			if at == 10*time.Minute { // someone lifts the lid
				p.value -= 15
			}
		},
	} {
		if _, got := experiment(kiln, upset); got != want || got.Advice() == "" || len(got.Brief()) > 16 {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

// follow returns the worst errors above and below a schedule, from the twentieth minute on.
func follow(believed, truth Model, schedule func(seconds float64) float64, span time.Duration) (above, below float64) {
	var c Predictor
	c.Start(believed, 2*time.Second, 20, 0, 0)
	p, power := newPlant(truth), 0.0
	for at := time.Duration(0); at < span; at += scan {
		if at%(2*time.Second) == 0 {
			var future [Horizon]float64
			for i := range future {
				future[i] = schedule((at + time.Duration(i+1)*c.Spacing()).Seconds())
			}
			power = c.Plan(schedule(at.Seconds()), &future, 0, 1)
		}
		c.Observe(p.step(power), true, power, scan)
		if miss := p.value - schedule((at + scan).Seconds()); at > 20*time.Minute {
			above, below = max(above, miss), max(below, -miss)
		}
	}
	return above, below
}

func TestThePredictorTurnsACornerWithAnotherLoadAndOtherLags(t *testing.T) {
	rampAndSoak := func(s float64) float64 { return 20 + min(s, 10800)*200/3600 }
	for _, c := range [][2]float64{{1, 1}, {0.7, 1}, {1.5, 1}, {1, 0.7}, {1, 1.4}} {
		truth := kiln
		truth.Rate, truth.Lag1S, truth.Lag2S = kiln.Rate*c[0], kiln.Lag1S*c[1], kiln.Lag2S*c[1]
		if above, below := follow(kiln, truth, rampAndSoak, 4*time.Hour); above > 1.5 || below > 2.5 {
			t.Errorf("rate and lags times %v: %.2f above, %.2f below", c, above, below)
		}
	}
}

func TestASoakIsNotCutShortForAFallThatTheKilnCannotMake(t *testing.T) {
	const end = 4 * time.Hour
	crashCool := func(s float64) float64 {
		if s > end.Seconds() {
			return 20
		}
		return 20 + min(s, 10800)*200/3600
	}
	if _, below := follow(kiln, kiln, crashCool, end); below > 2.5 {
		t.Errorf("%.2f below the soak", below)
	}
}
