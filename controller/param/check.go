package param

import (
	"fmt"
	"math"
)

// Reason sorts refusals, so that each protocol can answer with its own code.
type Reason uint8

// Why a change was refused.
const (
	ReadOnly   Reason = iota + 1
	OutOfRange        // Refusal.Min and Max say what would do
	NotNow            // the instrument's state forbids it
	NotSaved          // the disk did not take it
)

// Refusal is the error for a change that was not made.
type Refusal struct {
	Reason   Reason
	Brief    string // at most 16 characters, for the LCD
	Detail   string
	ID       ID
	Min, Max float64
}

func (r *Refusal) Error() string { return r.Detail }

// Refuse builds a NotNow refusal.
func Refuse(brief, detail string) *Refusal {
	return &Refusal{Reason: NotNow, Brief: brief, Detail: detail}
}

// slack lets a limit that went through °F and back still count as the limit.
const slack = 1e-6

// Check refuses a change that its declaration does not allow.
func (t *Table) Check(c Change) error {
	if c.ID < 0 || c.ID >= Count {
		return &Refusal{Reason: ReadOnly, Brief: "Unknown", Detail: fmt.Sprintf("there is no parameter %d", c.ID)}
	}
	d := &t[c.ID]
	if d.Access == Reading {
		return &Refusal{Reason: ReadOnly, ID: c.ID, Brief: "Read only", Detail: d.Name + " is read-only"}
	}
	if d.Unit == Plain && d.Decimals == 0 && c.Value != math.Trunc(c.Value) {
		return &Refusal{Reason: OutOfRange, ID: c.ID, Min: d.Min, Max: d.Max, Brief: "Out of range",
			Detail: fmt.Sprintf("%s must be a whole number, not %g", d.Name, c.Value)}
	}
	return t.within(c, d.Min, d.Max)
}

func (t *Table) within(c Change, low, high float64) error {
	if c.Value >= low-slack && c.Value <= high+slack {
		return nil
	}
	d := &t[c.ID]
	unit := d.Unit.Symbol()
	if unit != "" {
		unit = " " + unit
	}
	return &Refusal{Reason: OutOfRange, ID: c.ID, Min: low, Max: high, Brief: "Out of range",
		Detail: fmt.Sprintf("%s must be from %.6g to %.6g%s, not %.6g", d.Name, low, high, unit, c.Value)}
}

// With returns v after changes to its settings. They are taken or refused
// together, so a limit and the value that it bounds can move in one write.
func (t *Table) With(v Values, changes []Change) (Values, error) {
	next := v
	for _, c := range changes {
		if err := t.Check(c); err != nil {
			return v, err
		}
		if t[c.ID].Access != Setting {
			return v, &Refusal{Reason: ReadOnly, ID: c.ID, Brief: "Not a setting", Detail: t[c.ID].Name + " is not a setting"}
		}
		next[c.ID] = c.Value
	}
	for _, c := range changes {
		low, high := t.Limits(&next, c.ID)
		if err := t.within(Change{c.ID, next[c.ID]}, low, high); err != nil {
			return v, err
		}
	}
	return next, nil
}

// Range returns the declared range of id, narrowed to what sensors can measure if it is a temperature.
func (t *Table) Range(v *Values, id ID) (low, high float64) {
	switch d, unit := &t[id], v.Resolve(t.Unit(v, id)); {
	case d.Max >= unbounded:
	case unit == Temperature:
		return max(d.Min, coldestC), min(d.Max, hottestC)
	case unit == TemperatureSpan:
		return max(d.Min, -hottestC), min(d.Max, hottestC)
	case unit == Percent && d.UnitBy != nil:
		return max(d.Min, -100), min(d.Max, 100)
	}
	return t[id].Min, t[id].Max
}

// Limits returns the range of id as the other settings narrow it.
func (t *Table) Limits(v *Values, id ID) (low, high float64) {
	low, high = t.Range(v, id)
	switch id {
	case Setpoint, Setpoint2, Setpoint3, Setpoint4:
		return max(low, v[SetpointLow]), min(high, v[SetpointHigh])
	case SetpointLow:
		return low, min(high, v[v.SelectedSetpoint()])
	case SetpointHigh:
		return max(low, v[v.SelectedSetpoint()]), high
	case OutputLow:
		return low, min(high, v[OutputHigh])
	case OutputHigh:
		return max(low, v[OutputLow]), high
	default:
		return low, high
	}
}

// SelectedSetpoint is the stored setpoint that is in use.
func (v *Values) SelectedSetpoint() ID { return Setpoint + ID(v.Int(SetpointSelect)-1) }
