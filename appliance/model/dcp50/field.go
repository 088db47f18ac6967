package dcp50

import (
	"slices"
	"time"

	"quarterdin/controller/param"
	"quarterdin/ui/field"
	"quarterdin/ui/panel"
)

// Ways to build on a field or a condition.

func isOn(id param.ID) func(*field.View) bool { return func(v *field.View) bool { return v.Bool(id) } }

func modeIs(mode param.ControlMode) func(*field.View) bool {
	return func(v *field.View) bool { return v.Mode == mode }
}

func not(holds panel.Condition) panel.Condition { return func(v *field.View) bool { return !holds(v) } }

func all(conditions ...panel.Condition) panel.Condition {
	return func(v *field.View) bool {
		return !slices.ContainsFunc(conditions, func(holds panel.Condition) bool { return !holds(v) })
	}
}

func limited(f field.Field, limits func(*field.View) (low, high int)) field.Field {
	f.Limits = limits
	return f
}

// named gives names to a field's numbers from 0 on.
func named(f field.Field, names ...string) field.Field {
	for code, name := range names {
		f.Options = append(f.Options, field.Is(code, name))
	}
	return f
}

// then follows each change of a field with what depends on it.
func then(f field.Field, follow func(*field.View)) field.Field {
	get, set := f.Get, f.Set
	f.Set = func(v *field.View, n int) error {
		was := get(v)
		err := set(v, n)
		if err == nil && n != was {
			follow(v)
		}
		return err
	}
	return f
}

// checked lets a write through only if check finds nothing against it.
func checked(f field.Field, check func(v *field.View, n int) error) field.Field {
	set := f.Set
	f.Set = func(v *field.View, n int) error {
		if err := check(v, n); err != nil {
			return err
		}
		return set(v, n)
	}
	return f
}

// only takes just those numbers within the limits that are valid.
func only(f field.Field, valid func(n int) bool) field.Field {
	return checked(f, func(v *field.View, n int) error {
		if !valid(n) && n != f.Get(v) {
			return field.OutOfRange(n)
		}
		return nil
	})
}

// idle cannot change while a program is running or held.
func idle(f field.Field) field.Field {
	return checked(f, func(v *field.View, n int) error {
		if running(v) && n != f.Get(v) {
			return errRunning
		}
		return nil
	})
}

// writableIf is read-only, and so has no limits to offer, unless a condition holds.
func writableIf(holds panel.Condition, f field.Field) field.Field {
	return field.Field{Get: f.Get, Set: func(v *field.View, n int) error {
		if !holds(v) {
			return f.ReadOnly().Write(v, n)
		}
		return f.Write(v, n)
	}}
}

// asClock is a number that is hhmm or mmss, with a point between.
func asClock(f field.Field) field.Field {
	f.Decimals = field.Constant(2).Get
	return only(f, isClock).Within(0, longestTime)
}

func clockOf(id param.ID, tick time.Duration) field.Field {
	return asClock(field.Field{
		Get: func(v *field.View) int { return clock(v.Duration(id), tick) },
		Set: func(v *field.View, n int) error { v.Put(id, unclock(n, tick).Seconds()); return nil },
	})
}

func says(text func(*field.View) string) field.Field {
	return field.Field{Get: field.Constant(0).Get, Text: text}
}
