package controller

import (
	"fmt"
	"time"
)

// Stamp is a moment, by whichever clocks can be trusted. The zero value is a moment of which nothing is known.
type Stamp struct {
	// Boot names one run of the operating system, and Uptime is how long that had lasted.
	Boot   string
	Uptime time.Duration
	// UnixS is the date, or 0 if nothing had set the clock.
	UnixS int64
}

// Outage is a time in which the engine did not run. The zero value is a power cut of unknown length.
type Outage struct {
	// SameBoot says that only the program started again, and the power was never cut.
	SameBoot bool
	// Known says that a clock could be trusted to give the Length.
	Known  bool
	Length time.Duration
}

// String completes "interrupted by ...".
func (o Outage) String() string {
	what := "a power cut"
	if o.SameBoot {
		what = "a restart"
	}
	switch {
	case !o.Known && o.SameBoot:
		return what
	case !o.Known:
		return what + " of unknown length"
	case o.Length < 2*time.Minute:
		return fmt.Sprintf("%s of about %.0f s", what, o.Length.Seconds())
	case o.Length < 2*time.Hour:
		return fmt.Sprintf("%s of about %.0f min", what, o.Length.Minutes())
	default:
		return fmt.Sprintf("%s of about %.0f h", what, o.Length.Hours())
	}
}

// Since is the outage from an earlier moment to this one.
func (now Stamp) Since(then Stamp) Outage {
	const longestS = 100 * 366 * 86400 // well within a time.Duration
	// A date that has moved on by less than the system has been up is wrong, whatever vouches for it.
	passedS := now.UnixS - then.UnixS
	plausible := passedS >= int64(now.Uptime.Seconds())-1 && passedS >= 0
	switch {
	case now.Boot != "" && now.Boot == then.Boot && now.Uptime >= then.Uptime:
		return Outage{SameBoot: true, Known: true, Length: now.Uptime - then.Uptime}
	case now.UnixS != 0 && then.UnixS != 0 && plausible:
		return Outage{Known: true, Length: time.Duration(min(passedS, longestS)) * time.Second}
	default:
		return Outage{}
	}
}
