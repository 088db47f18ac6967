package web

import (
	"quarterdin/controller/param"
	"quarterdin/ui/field"
)

// forbidden is the refusal of a request by what it would do.
type forbidden struct {
	*param.Refusal
}

func (f forbidden) Unwrap() error { return f.Refusal }

func (a *Access) mayStart(v *param.Values) bool {
	return a.Local || a.AllowStart || v.Bool(param.NetworkStart)
}

// limit returns an instrument as this client may use it.
func (a *Access) limit(in field.Instrument) field.Instrument {
	if a.Local {
		return in
	}
	return field.Provided(in, a.permit)
}

// permit knows no parameter's name but that of the permission itself. The engine says what a request would do.
func (a *Access) permit(t field.Attempt) error {
	if t.After.Bool(param.NetworkStart) && !t.Before.Bool(param.NetworkStart) {
		return forbidden{param.Refuse("Only at panel", "the network may not allow itself to start heat; allow it at the panel (System: Network start)")}
	}
	if a.mayStart(&t.Before.Values) {
		return nil
	}
	if risk := t.Risk(); risk != "" {
		return forbidden{param.Refuse("Only at panel", "this would "+risk+", which may not be done from the network; "+
			"do it at the panel, or allow it there (System: Network start) or with http.allow_start")}
	}
	return nil
}
