package tune

import "math"

// What the observer estimates: a heat, and two things that this firing may have changed.
const (
	iValue = iota
	iFirst
	iSecond
	iLoss
	iGrowth // of the loss with each degree; radiation raises it
	iRate   // a heavier load lowers it
	states
)

type vector [states]float64

// observer is a Kalman filter that takes one mean reading a second.
type observer struct {
	model  Model
	second stride
	x      vector
	p      [states]vector
	// noise is the deviation that is assumed of a reading, and wander that of the loss's change in a second.
	noise, wander float64
}

// How much the observer lets things change. None depends on the plant.
const (
	// quickness is its bandwidth times the plant's lag. More is less patient with a wrong lag.
	quickness = 1.2
	// growthDrift and rateDrift are relative variances, per degree climbed and per second.
	growthDrift, rateDrift = 1e-3, 1e-8
	// surprise is how many deviations off a reading must be to count as an upset, such as an open lid.
	surprise = 5
	// upsetLoss is the share of an upset's variance that is put down to the loss, per second squared.
	upsetLoss = 1e-3
)

func newObserver(m Model, value, power, load float64) observer {
	lagS := m.lagS()
	o := observer{model: m, second: m.stride(1), noise: max(m.Noise/2, m.Rate*lagS/1000)}
	o.wander = o.noise * quickness * quickness / (lagS * lagS)
	o.x = vector{value, m.Rate * power, m.Rate * power, m.Rate * load, m.LossPerS, m.Rate}
	for i, deviation := range (vector{2 * o.noise, m.Rate / 4, m.Rate / 4, m.Rate / 4, m.LossPerS/2 + 1e-5, m.Rate / 4}) {
		o.p[i][i] = deviation * deviation
	}
	return o
}

func (o *observer) heat() heat { return heat{o.x[iValue], o.x[iFirst], o.x[iSecond], o.x[iLoss]} }

// advance is linear in x, so it serves for the covariance too.
func (o *observer) advance(x vector, power, climb float64) vector {
	h := o.second.step(heat{x[iValue], x[iFirst], x[iSecond], x[iLoss]}, x[iRate]*power)
	return vector{h.value, h.first, h.second, h.loss + x[iGrowth]*climb, x[iGrowth], x[iRate]}
}

// predict lets a second pass.
func (o *observer) predict(power float64) {
	climb := o.x[iSecond] - o.x[iLoss]
	o.x = o.advance(o.x, power, climb)
	for range 2 {
		var turned [states]vector
		for i, row := range o.p {
			for j, v := range o.advance(row, power, climb) {
				turned[j][i] = v
			}
		}
		o.p = turned
	}
	o.p[iLoss][iLoss] += o.wander * o.wander
	growth := o.x[iGrowth] + 1e-5
	o.p[iGrowth][iGrowth] += growth * growth * math.Abs(climb) * growthDrift
	o.p[iRate][iRate] += o.x[iRate] * o.x[iRate] * rateDrift
}

// correct takes the mean reading of the second that has just passed.
func (o *observer) correct(mean float64) {
	const readingAgeS = 0.55
	miss := mean + readingAgeS*(o.x[iSecond]-o.x[iLoss]) - o.x[iValue]
	if excess := miss*miss/(surprise*surprise) - o.p[iValue][iValue] - o.noise*o.noise; excess > 0 {
		// Put an upset down to the value and the loss, so that it does not spoil what was learnt.
		o.p[iValue][iValue] += excess * surprise * surprise
		o.p[iLoss][iLoss] += excess * upsetLoss
	}
	along, spread := o.p[iValue], o.p[iValue][iValue]+o.noise*o.noise
	for i := range o.x {
		o.x[i] += along[i] / spread * miss
		for j := range o.x {
			o.p[i][j] -= along[i] * along[j] / spread
		}
	}
	o.x[iRate] = min(max(o.x[iRate], o.model.Rate/4), o.model.Rate*4)
	o.x[iGrowth] = min(max(o.x[iGrowth], 0), 20*o.model.LossPerS+1e-3)
}
