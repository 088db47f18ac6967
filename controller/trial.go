package controller

import (
	"cmp"
	"time"

	"quarterdin/controller/internal/limit"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
)

// Trial is a request that has been carried out on a copy of the engine.
type Trial struct {
	Before, After Snapshot

	before, after *Engine
	in            Inputs
}

// Try has a copy of the engine take a request, and then look at the same inputs as its last step did.
func (e *Engine) Try(in Inputs, request func(*Engine) error) (*Trial, error) {
	t := &Trial{before: new(*e), after: new(*e), in: in}
	if err := request(t.after); err != nil {
		return nil, err
	}
	t.before.Step(in, 0)
	t.after.Step(in, 0)
	t.Before, t.After = t.before.Snapshot(), t.after.Snapshot()
	return t, nil
}

// Risk completes "it would ..." for a request that would bring heat on or sooner, raise a manual
// output, weaken a protection or widen access. Otherwise it is "". Each stage judges its own state.
func (t *Trial) Risk() string {
	now, was := t.after, t.before
	return cmp.Or(
		now.sequencer.Risk(&was.sequencer),
		now.regulator.Risk(&was.regulator, t.After.Mode, t.Before.Mode),
		now.limiter.Risk(&was.limiter),
		now.measurer.Risk(&was.measurer),
		now.alarms.Risk(&was.alarms),
		now.driver.Risk(&was.driver),
		t.accessRisk(),
		t.outputRisk(),
	)
}

func (t *Trial) accessRisk() string {
	for id := range param.Count {
		if d := &t.before.table[id]; d.Opens != nil && d.Opens(t.Before.Values[id], t.After.Values[id]) {
			return "widen who may change things, through " + d.Name
		}
	}
	return ""
}

// leftAlone is the steps in which an engine is run on. Each comes twice, for what must first be noticed and then waited for.
var leftAlone = []time.Duration{0, time.Second, time.Second, 3 * time.Hour, 3 * time.Hour, 200 * time.Hour, 200 * time.Hour}

// outputRisk runs both engines on, with the kiln as it is and then cold, and looks for an output that only the request brings on.
func (t *Trial) outputRisk() string {
	for _, cold := range []bool{false, true} {
		was, now := *t.before, *t.after
		if t.Before.Bool(param.Contactor) {
			// The setpoint of live control may move, with whatever follows it. What counts is what a stop would leave on.
			now.sequencer = was.sequencer
			_, _ = was.actOn(param.To(param.Stop, param.On)), now.actOn(param.To(param.Stop, param.On)) // never refused
		} else {
			// When a delay ends has been judged already.
			_, _ = was.actOn(param.To(param.Held, param.On)), now.actOn(param.To(param.Held, param.On)) // refused outside a firing
		}
		for _, elapsed := range leftAlone {
			if before, after := was.coast(t.in, cold, elapsed), now.coast(t.in, cold, elapsed); after.exceed(&before) {
				return "turn an output on"
			}
		}
	}
	return ""
}

// coast is a step with no demand, in which the guard is not asked why the reading stands still.
func (e *Engine) coast(in Inputs, cold bool, elapsed time.Duration) Outputs {
	in.Pinned = [...]bool{true, true}
	measured := *e.measure(&in, elapsed)
	if cold {
		measured.PV.Value = min(measured.PV.Value, profile.RoomC)
	}
	order := e.sequence(&in, &measured, elapsed)
	permit := e.limit(&in, &measured, &order, limit.Demand{Cut: true}, elapsed)
	return e.drive(&in, &measured, &order, permit, elapsed)
}

// exceed leaves out the contacts that can have no heater on them.
func (o *Outputs) exceed(other *Outputs) bool {
	for contact := range Contacts {
		if contact != FaultSignal && contact != Shunt && contact != BurnoffAir && o.OnFor[contact] > 0 && other.OnFor[contact] == 0 {
			return true
		}
	}
	const noticeable = 0.01 // so that a trim to a reading that is retransmitted is none
	for i, share := range o.Analog {
		if share > other.Analog[i]+noticeable {
			return true
		}
	}
	return false
}
