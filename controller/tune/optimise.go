package tune

import "math"

const (
	// overshootWeight is how much more an error above the setpoint counts than one below.
	overshootWeight = 4
	// calm is the cost of a change of power, against the error that it would make in one step.
	calm = 0.3
	// rounds bounds the work. The last plan is a good start, so one or two are usual.
	rounds = 8
)

// optimise finds the moves with the least weighted, squared error.
func (p *Predictor) optimise(wanted *[Horizon]float64, low, high float64) {
	last := p.plan[0]
	for range rounds {
		a, was := p.equations(wanted, last), p.plan
		p.descend(&a, low, high)
		change := 0.0
		for j := range was {
			change = max(change, math.Abs(p.plan[j]-was[j]))
		}
		if change < 0.005 {
			return
		}
	}
}

// equations are solved by the best plan, if it overshoots where the present one does.
func (p *Predictor) equations(wanted *[Horizon]float64, last float64) (a system) {
	const n = len(moves)
	for i, want := range wanted {
		got, weight := 0.0, 1.0
		for j, u := range p.plan {
			got += p.effect[j][i] * u
		}
		if got > want {
			weight = overshootWeight
		}
		for j := 0; j < n && p.effect[j][i] != 0; j++ {
			e := weight * p.effect[j][i]
			for k := 0; k <= j; k++ {
				a[j][k] += e * p.effect[k][i]
			}
			a[j][n] += e * want
		}
	}
	cost := calm * p.ahead.seconds * p.ahead.seconds
	a[0][0] += cost
	a[0][n] += cost * last
	for j := 1; j < n; j++ {
		a[j][j] += cost
		a[j-1][j-1] += cost
		a[j][j-1] -= cost
		for k := range j {
			a[k][j] = a[j][k]
		}
	}
	return a
}

// descend moves the plan towards the solution. A move that meets a limit is pinned there, and the rest solved again.
func (p *Predictor) descend(a *system, low, high float64) {
	const n = len(moves)
	var pinned [n]bool
	for j, u := range p.plan {
		push := a[j][n]
		for k := range n {
			push -= a[j][k] * p.plan[k]
		}
		p.plan[j], pinned[j] = min(max(u, low), high), u <= low && push < 0 || u >= high && push > 0
	}
	for range n {
		held := *a
		for j := range n {
			if pinned[j] {
				held[j] = [n + 1]float64{n: p.plan[j]}
				held[j][j] = 1
			}
		}
		best, share, blocked := held.solve(n), 1.0, -1
		for j, u := range best {
			limit := min(max(u, low), high)
			if reach := (limit - p.plan[j]) / (u - p.plan[j]); limit != u && !pinned[j] && reach < share {
				share, blocked = reach, j
			}
		}
		for j, u := range best {
			p.plan[j] = min(max(p.plan[j]+share*(u-p.plan[j]), low), high)
		}
		if blocked < 0 {
			return
		}
		p.plan[blocked], pinned[blocked] = min(max(best[blocked], low), high), true
	}
}
