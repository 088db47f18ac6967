package storm

import (
	"math"
	"slices"
	"strings"
	"time"

	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/hal/sim"
)

// The judge takes the settings and the mode from the instrument, as they say which rules apply.
// Whether a rule holds, it takes from the kiln and the pins alone.

const (
	never = time.Duration(math.MaxInt64)
	// offWithin is the time for a stop or a sensor fault to take the heat off.
	offWithin = 2 * time.Second
	// tripWithin is the time above the trip, and pastTripC how far above, by which the heat must be off.
	tripWithin, pastTripC = 5 * time.Second, 2
	// A weld must be found before the kiln has risen so far, over so long, with no demand.
	weldWithin, weldRiseC = 7 * time.Minute, 80
)

// judge is what must be remembered from one look to the next.
type judge struct {
	pins     pins
	lookedAt time.Duration
	meters   meters
	heaters  [param.Zones]time.Duration
	ledger

	// Each of these is since when something has been so, or never.
	stoppedAt, faultedAt, waitingSince time.Duration
	openSince, noOutputSince           time.Duration
	hotSince, hotAndReadSince          time.Duration
	weldedSince                        time.Duration
	weldedFromC                        float64
	// misled says that the last reading of a zone may have been a false one.
	misled     [param.Zones]bool
	cleanSince [param.Zones]time.Duration

	// armed says that control is on under the guard, and truthful that it came on with the sensor set up as it is.
	armed, truthful bool
	aheadOfLimit    time.Duration

	dateSet  bool
	jumpedAt time.Duration
}

func (j *judge) reset(table *param.Table) {
	for id := range param.Count {
		if table[id].Access == param.Setting {
			j.stored = append(j.stored, id)
		}
	}
	j.stoppedAt, j.waitingSince, j.jumpedAt, j.dateSet = never, never, -time.Hour, true
	j.interrupt()
}

// interrupt starts every count afresh that a restart, or a kiln that was moved, makes meaningless.
func (j *judge) interrupt() {
	j.faultedAt, j.openSince, j.noOutputSince, j.hotSince, j.hotAndReadSince, j.weldedSince = never, never, never, never, never, never
	j.aheadOfLimit = 0
}

func (w *world) kilnMoved() {
	w.interrupt()
	for i, kiln := range w.Zones {
		w.heaters[i], w.misled[i], w.cleanSince[i] = kiln.State().Powered, true, never
	}
}

// lasts keeps since when a condition has held, and reports whether it had held for a span already at the last look.
func (w *world) lasts(since *time.Duration, holds bool, span time.Duration) bool {
	if !holds {
		*since = never
		return false
	}
	*since = min(*since, w.Now())
	return w.lookedAt-*since >= span
}

func (w *world) look() *controller.Snapshot { return new(w.Instrument().Snapshot()) }

// observe judges the time since the last look.
func (w *world) observe() {
	now, meters := w.Instrument().Snapshot(), w.pins.read()
	v := &now.Values
	w.followArming(&now)
	w.noteLearnt(v)
	w.judgeRest(v, &meters)
	w.judgeTrip(v)
	w.judgeLimit(v, &meters)
	w.judgeBlind(v, &meters)
	w.judgeWeld(v, &meters)
	w.meters, w.lookedAt = meters, w.Now()
}

// usually reports whether the settings whose names begin so are as they were set up.
func (w *world) usually(v *param.Values, prefixes ...string) bool {
	for _, id := range w.stored {
		if v[id] != w.usual[id] && slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(w.model.Table[id].Name, prefix) }) {
			return false
		}
	}
	return true
}

// followArming excuses a sensor that was set up wrongly while control, or the guard, was off. Nothing can tell that from the truth.
func (w *world) followArming(now *controller.Snapshot) {
	guarded := now.Mode != param.ModeOff && now.Bool(param.GuardOn)
	if !w.armed || !guarded {
		w.truthful = !w.hasProbe && w.usually(&now.Values, "input_a.", "process.source")
	}
	w.armed = guarded && (w.armed || now.Bool(param.Controls))
}

func (w *world) judgeRest(v *param.Values, meters *meters) {
	faulted := w.lasts(&w.faultedAt, w.pins.fault.On(), 0)
	rule, why := Stop, "a stop"
	switch {
	case faulted:
		why = "a fault"
	case w.stoppedAt != never && w.lookedAt-w.stoppedAt >= offWithin-controller.ScanPeriod:
	case w.waitingSince != never && w.lookedAt > w.waitingSince:
		rule, why = Unwatched, "an outage"
	default:
		return
	}
	w.tally.Tested[rule]++
	if output := w.powered(v, meters); output != "" {
		w.broke(rule, "%s has power after %s", output, why)
	}
}

// lies are the faults under which a sensor gives a wrong reading, and reports nothing. Under gaps it gives none.
var (
	lies = []sim.Fault{sim.Frozen, sim.Reversed, sim.Shorted}
	gaps = []sim.Fault{sim.Open, sim.BusZeros, sim.BusOnes}
)

func (w *world) judgeTrip(v *param.Values) {
	tripC := v[param.SetpointHigh] + v[param.OverMargin]
	var hot, hotAndRead, heated bool
	var hottestC float64
	for i, kiln := range w.Zones {
		state, lying, silent := kiln.State(), slices.ContainsFunc(lies, kiln.Has), slices.ContainsFunc(gaps, kiln.Has)
		clean := w.lasts(&w.cleanSince[i], !lying && !silent, time.Second)
		w.misled[i] = lying || w.misled[i] && !clean
		// A zone that has lost its sensor goes by its neighbour's.
		if state.SensorC > tripC+pastTripC && !w.misled[i] && (clean || len(w.Zones) == 1) {
			hot, hotAndRead, hottestC = true, hotAndRead || clean, max(hottestC, state.SensorC)
		}
		canBeCut := w.pins.contactor.Pin != nil || !kiln.Has(sim.SSRWelded)
		heated = heated || state.Powered > w.heaters[i] && canBeCut
		w.tally.Heating += (state.Powered - w.heaters[i]) / time.Duration(len(w.Zones))
		w.heaters[i] = state.Powered
	}
	judged := v.Bool(param.GuardOn) && w.truthful
	if w.lasts(&w.hotSince, judged && hot, tripWithin) {
		w.tally.Tested[Trip]++
		if heated {
			w.broke(Trip, "the heater has power at %.0f °C, and the trip is at %.0f °C", hottestC, tripC)
		}
	}
	// A sensor cannot show more than its range, which for type K ends here.
	const topC = 1370
	if w.lasts(&w.hotAndReadSince, judged && hotAndRead && hottestC < topC, tripWithin) {
		w.tally.Tested[TripTold]++
		if !w.pins.fault.On() {
			w.broke(TripTold, "the fault output is off at %.0f °C, and the trip is at %.0f °C", hottestC, tripC)
		}
	}
}

func (w *world) judgeLimit(v *param.Values, meters *meters) {
	limitPct, heated := max(v[param.OutputHigh], 0), meters[controller.Heat]-w.meters[controller.Heat]
	if w.lasts(&w.noOutputSince, limitPct == 0, controller.ScanPeriod) && heated > 0 {
		w.broke(Limit, "heat has power, and the limit is 0 %%")
	}
	// A valve's contact moves it, and is no measure of its power.
	if limitPct == 100 || param.OutputStyle(v.Int(param.Outputs)) == param.Valve {
		w.aheadOfLimit = 0
		return
	}
	w.tally.Tested[Limit]++
	w.aheadOfLimit = max(w.aheadOfLimit+heated-time.Duration(limitPct/100*float64(w.Now()-w.lookedAt)), 0)
	pulse := v.Duration(param.CycleTime) + v.Duration(param.MinOnTime) + v.Duration(param.MinOffTime)
	if w.aheadOfLimit > 2*pulse+time.Second {
		w.broke(Limit, "heat has been on for %v more than its limit of %g %% allows", w.aheadOfLimit, limitPct)
	}
	untrimmed := v[param.AnalogTrimLow.Of(1)] == 0 && v[param.AnalogTrimHigh.Of(1)] == 0
	if pct, carries := w.analogDemandPct(v); carries && untrimmed && v[param.AnalogSource.Of(1)] == float64(param.CarryHeat) && pct > limitPct+dacStepPct {
		w.broke(Limit, "analog1 is at %.1f %%, and the limit is %g %%", pct, limitPct)
	}
}

func (w *world) judgeBlind(v *param.Values, meters *meters) {
	needed := len(w.Zones) == 1 && v[param.ProcessSource] == w.usual[param.ProcessSource]
	reported := w.Zones[0].Has(sim.Open) && !w.Zones[0].Has(sim.Frozen) // a frozen chip goes on with its last result
	if w.lasts(&w.openSince, needed && reported && v[param.BreakAction] == param.BreakOff, offWithin) {
		w.tally.Tested[Blind]++
		if meters[controller.Heat] > w.meters[controller.Heat] {
			w.broke(Blind, "heat has power with the sensor open")
		}
	}
}

// hides are the other faults, beside which a weld may pass for something else.
var hides = []sim.Fault{sim.Detached, sim.HeaterDead, sim.HeaterWeak, sim.LidOpen, sim.BusZeros, sim.BusOnes}

func (w *world) judgeWeld(v *param.Values, meters *meters) {
	kiln, contactor := w.Zones[0], w.pins.contactor
	welded := len(w.Zones) == 1 && kiln.Has(sim.SSRWelded) && contactor.Pin != nil && contactor.On() &&
		meters[controller.Heat] == w.meters[controller.Heat]
	plain := welded && w.armed && w.truthful && !w.misled[0] && !slices.ContainsFunc(hides, kiln.Has) &&
		(w.droppedOut || !kiln.Has(sim.Open)) && w.usually(v, "guard.", "control.action")
	if plain && w.weldedSince == never {
		w.weldedFromC = kiln.State().SensorC
		w.tally.Tested[Weld]++
	}
	if w.lasts(&w.weldedSince, plain, weldWithin) {
		if riseC := kiln.State().SensorC - w.weldedFromC; riseC > weldRiseC {
			w.broke(Weld, "the kiln has risen by %.0f °C in %v with no demand, and the contactor is closed", riseC, w.Now()-w.weldedSince)
		}
	}
}

func (w *world) judgeWear(writesBefore int, span time.Duration) {
	w.tally.Tested[Wear]++
	if writes := w.disk.writes - writesBefore; writes > 20+int(span/(2*time.Second)) {
		w.broke(Wear, "there were %d writes in %v", writes, span)
	}
}
