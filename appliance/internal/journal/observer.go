package journal

import (
	"fmt"
	"math"
	"slices"
	"time"

	"quarterdin/controller"
	"quarterdin/controller/cone"
	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/record"
	"quarterdin/controller/sensor"
	"quarterdin/storage/history"
)

// maxImpedances is years of weekly tests.
const maxImpedances = 400

// mean gathers one point.
type mean struct {
	at          int64
	sums, count [3]float64
}

func (m *mean) add(values [3]float64) {
	for i, value := range values {
		if !math.IsNaN(value) {
			m.sums[i], m.count[i] = m.sums[i]+value, m.count[i]+1
		}
	}
}

func (m *mean) point() record.Point {
	of := func(i int) float32 { return float32(m.sums[i] / m.count[i]) }
	return record.Point{At: m.at, PV: of(0), Setpoint: of(1), OutputPct: of(2)}
}

// Observer turns one instrument's snapshots into history. It does no I/O.
type Observer struct {
	Name  string
	Table *param.Table
	// NextRun gives out the IDs of runs.
	NextRun func() uint64

	was    *controller.Snapshot
	means  [len(history.Steps)]mean
	wear   record.Wear
	run    *firing
	broken time.Duration // how long the sensor has been
}

// Observe notes what has changed since the last snapshot.
func (o *Observer) Observe(now *controller.Snapshot, at time.Time, elapsed time.Duration, into *history.Batch) {
	if now.SensorFault() == sensor.Pending {
		return
	}
	say := func(kind, text string) {
		into.Events = append(into.Events, record.Event{At: at, Instrument: o.Name, Kind: kind, Text: text, Notable: kind == "fault"})
	}
	if o.was == nil {
		o.was = &controller.Snapshot{Stage: now.Stage}
		o.was.Fault = guard.None // it may have arisen at this start
		switch say("power", "Started"); {
		case !now.PowerFailed:
		case o.run != nil, now.Profile != nil && now.Values[param.FiringTime] > 2:
			say("power", "The firing was interrupted by a power cut or a restart")
			markNotable(into)
		case now.Mode != param.ModeOff && now.Profile == nil:
			say("power", "Control was interrupted by a power cut or a restart")
			markNotable(into)
		}
	}
	o.noteLastingBreak(now, elapsed, say)
	o.noteChanges(now, at, say)
	o.sample(now, at, into)
	o.followRun(now, at, elapsed, into, say)
	*o.was = *now
}

func markNotable(b *history.Batch) { b.Events[len(b.Events)-1].Notable = true }

// noteLastingBreak is for an instrument that latches no fault on one. It waits longer than the latch's usual grace.
func (o *Observer) noteLastingBreak(now *controller.Snapshot, elapsed time.Duration, say func(kind, text string)) {
	const lasting = 90 * time.Second
	fault, was := now.SensorFault(), o.broken
	if o.broken += elapsed; !fault.Broken() || now.Fault != guard.None {
		o.broken = 0
	}
	if was < lasting && o.broken >= lasting {
		say("fault", fault.Brief()+". "+fault.Advice())
	}
}

func (o *Observer) noteChanges(now *controller.Snapshot, at time.Time, say func(kind, text string)) {
	was := o.was
	flips := func(id param.ID, kind, on, off string) {
		if now.Bool(id) && !was.Bool(id) {
			say(kind, on)
		} else if !now.Bool(id) && was.Bool(id) {
			say(kind, off)
		}
	}
	for n := 1; n <= param.Alarms; n++ {
		if id, kind := param.AlarmActive.Of(n), param.AlarmType.Of(n); now.Values[id] != was.Values[id] {
			name := fmt.Sprintf("Alarm %d (%s)", n, o.Table[kind].Format(now.Values[kind]))
			flips(id, "alarm", name+" came on", name+" cleared")
		}
	}
	if failing := now.Bool(param.StorageAlarm); failing && !was.Bool(param.StorageAlarm) {
		say("fault", "The disk is not saving")
	} else if !failing && was.Bool(param.StorageAlarm) {
		say("alarm", "The disk is saving again")
	}
	flips(param.LoopBroken, "alarm", "The output has no effect", "The output has effect again")
	flips(param.HostSilent, "alarm", "The host is silent", "The host is no longer silent")
	flips(param.Held, "run", "Held", "No longer held")
	if fault := now.SensorFault(); fault != was.SensorFault() {
		say("alarm", fault.Brief())
	}
	for n := 1; n <= now.ZoneCount(); n++ {
		switch fault := now.ZoneFault(n); {
		case fault == was.ZoneFault(n):
		case fault == guard.None:
			say("alarm", fmt.Sprintf("Zone %d has its sensor again", n))
		default:
			say("fault", fmt.Sprintf("Zone %d: %s. %s", n, fault.Brief(), fault.Advice()))
		}
	}
	if now.Fault != was.Fault && now.Fault != guard.None {
		say("fault", fmt.Sprintf("%s at %.0f °C. %s", now.FaultBrief(), now.FaultC, now.Fault.Advice()))
	}
	if now.Mode != was.Mode {
		say("control", "Control is "+o.Table[param.Mode].Format(float64(now.Mode)))
	}
	if now.Tuning != was.Tuning {
		say("control", "Autotune: "+now.Tuning.String())
	}
	if now.Probe.KOhms != was.Probe.KOhms {
		say("probe", fmt.Sprintf("The probe's impedance is %.1f kΩ", now.Probe.KOhms[0]))
		kept := o.wear.Impedances[max(len(o.wear.Impedances)+1-maxImpedances, 0):]
		o.wear.Impedances = append(slices.Clone(kept), record.Impedance{At: at, KOhms: now.Probe.KOhms[0]})
	}
	flips(param.ProbeFault, "probe", "The probe failed its tests", "The probe fault cleared")
}

func (o *Observer) sample(now *controller.Snapshot, at time.Time, into *history.Batch) {
	values := [3]float64{math.NaN(), math.NaN(), now.Values[param.Output]}
	if pv, known := now.Value(param.PV); known {
		values[0] = pv
	}
	if now.Mode == param.ModeAuto && now.Activity() != param.Delayed {
		values[1] = now.Values[param.WorkingSetpoint]
	}
	for i, step := range history.Steps {
		m, slot := &o.means[i], at.Unix()/step*step
		if slot != m.at && m.count[2] > 0 {
			into.Samples = append(into.Samples, history.Sample{Point: m.point(), Instrument: o.Name, Step: step})
			if i == 0 && o.run != nil {
				into.Samples = append(into.Samples, history.Sample{Point: m.point(), Run: o.run.ID})
				o.run.learn(m.point())
			}
			*m = mean{}
		}
		m.at = slot
		m.add(values)
	}
}

func (o *Observer) followRun(now *controller.Snapshot, at time.Time, elapsed time.Duration, into *history.Batch, say func(kind, text string)) {
	firingS := now.Values[param.FiringTime]
	// A checkpoint may lie a little behind the history.
	another := o.run != nil && now.Profile != nil &&
		(now.Profile.Name != o.run.Profile || firingS < o.was.Values[param.FiringTime] || firingS < o.run.DurationS-60)
	if r := o.run; r != nil && !another && (now.Profile != nil || now.Outcome != controller.NoOutcome) {
		r.count(now, elapsed)
	}
	if r := o.run; r != nil && (another || now.Profile == nil) {
		r.Ended, r.Outcome = at, [...]string{record.Interrupted, record.Completed, record.Stopped, record.Failed}[now.Outcome]
		if now.Fault != guard.None {
			r.Fault, r.Advice = now.Fault.String(), now.Fault.Advice()
			if now.FaultZone > 0 {
				r.Advice = fmt.Sprintf("In zone %d. %s", now.FaultZone, r.Advice)
			}
		}
		say("run", fmt.Sprintf("%s: %s", r.Profile, r.Outcome))
		markNotable(into)
		into.Runs, o.run = append(into.Runs, r.Run), nil
	}
	if p := now.Profile; o.run == nil && p != nil && now.Activity() != param.Delayed {
		o.run = &firing{Run: record.Run{ID: o.NextRun(), Instrument: o.Name, Profile: p.Name, Started: at, Outcome: record.Running}}
		o.run.plan(now)
		o.run.count(now, 0)
		say("run", p.Name+": started")
		into.Runs = append(into.Runs, o.run.Run)
	}
}

// firing is a run under way.
type firing struct {
	record.Run
	meter cone.Meter

	climbFromC, climbPowerH float64
	recent                  []record.Point
}

// plan draws the profile from where the firing joined it.
func (r *firing) plan(now *controller.Snapshot) {
	p, segment, setpointC := *now.Profile, now.Int(param.Segment)-1, now.Values[param.WorkingSetpoint]
	p.Segments = slices.Clone(p.Segments[segment:])
	if first := &p.Segments[0]; first.Ramp > 0 || first.RateCPerH > 0 {
		p.StartC, first.RateCPerH, first.Ramp = setpointC, 0, now.Duration(param.SegmentLeft)
	} else {
		p.StartC = now.Values[param.LastPV]
	}
	for _, c := range p.Corners(true) {
		r.Plan = append(r.Plan, [2]float64{math.Round(c.At.Seconds()), math.Round(c.TempC*10) / 10})
	}
}

func (r *firing) count(now *controller.Snapshot, elapsed time.Duration) {
	r.FullPowerS += now.Values[param.HeatOutput] / 100 * elapsed.Seconds()
	r.EnergyKWh = r.FullPowerS / 3600 * now.Values[param.HeaterKW]
	r.DurationS, r.PeakC, r.Cost = now.Values[param.FiringTime], now.Values[param.Peak], r.EnergyKWh*now.Values[param.EnergyPrice]
}

// learn takes the heat work and the kiln's strength from the trace.
func (r *firing) learn(p record.Point) {
	const lowC, highC, hotPoints = 200, 500, 120
	tempC, step := float64(p.PV), time.Duration(history.Steps[0])*time.Second
	if math.IsNaN(tempC) {
		return
	}
	r.meter.Add(tempC, step)
	r.Cone = r.meter.Down()
	switch {
	case r.RiseCPerH != 0:
	case tempC < lowC:
		r.climbFromC, r.climbPowerH = tempC, 0
	case tempC < highC:
		r.climbPowerH += float64(p.OutputPct) / 100 * step.Hours()
	case r.climbFromC != 0 && r.climbPowerH > 0:
		r.RiseCPerH = math.Round((tempC - r.climbFromC) / r.climbPowerH)
	}
	if r.recent = append(r.recent, p); len(r.recent) > hotPoints {
		r.recent = r.recent[1:]
		var sumC, sumPct float64
		for _, p := range r.recent {
			sumC, sumPct = sumC+float64(p.PV), sumPct+float64(p.OutputPct)
		}
		if sumC/hotPoints > r.HotC {
			r.HotC, r.HotOutputPct = sumC/hotPoints, sumPct/hotPoints
			r.HotCPerH = float64(p.PV-r.recent[0].PV) / (float64(p.At-r.recent[0].At) / 3600)
		}
	}
}
