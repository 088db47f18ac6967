package schedule

import (
	"regexp"
	"strings"
)

// role is what a column of a table holds.
type role uint8

const (
	unknown role = iota
	ignored
	temperature
	rate
	rampTime
	hold
	elapsed
	roles
)

var roleNames = [roles]string{temperature: "temperature", rate: "rate", rampTime: "ramp time", hold: "hold", elapsed: "time"}

// unit is what a heading or a cell says of its numbers.
type unit struct {
	degrees Units
	seconds float64 // in one unit of time; 0 if none is given
	minSec  bool    // 1:30 is a minute and a half
	hourMin bool    // 1.30 is an hour and a half
}

// column is one heading.
type column struct {
	unit
	role  role
	title string
}

var (
	hoursAndMinutes = regexp.MustCompile(`(?i)\b(hh?|hrs?|hours?)\s*[:.]\s*(mm?|mins?|minutes?)\b`)
	words           = regexp.MustCompile(`[\pL]+|[/#]`)

	degreeWords = map[string]Units{
		"c": Celsius, "degc": Celsius, "oc": Celsius, "celsius": Celsius, "centigrade": Celsius,
		"f": Fahrenheit, "degf": Fahrenheit, "of": Fahrenheit, "fahrenheit": Fahrenheit,
	}
	timeWords = map[string]float64{
		"s": 1, "sec": 1, "secs": 1, "second": 1, "seconds": 1,
		"m": 60, "min": 60, "mins": 60, "minute": 60, "minutes": 60,
		"h": 3600, "hr": 3600, "hrs": 3600, "hour": 3600, "hours": 3600,
	}
	// degreeSigns also mends a sign that went through the wrong code page.
	degreeSigns = strings.NewReplacer("℃", " c", "℉", " f", "â°", " ", "º", " ", "ø", " ", "number of", "number", "rate of", "rate", "end of", "end")
)

func wordsOf(text string) []string {
	return words.FindAllString(degreeSigns.Replace(strings.ToLower(text)), maxWords)
}

func unitOf(text string) (u unit) {
	for _, word := range wordsOf(text) {
		u.degrees = max(u.degrees, degreeWords[word])
		if seconds := timeWords[word]; seconds != 0 {
			u.seconds = seconds
		}
	}
	if u.hourMin = hoursAndMinutes.MatchString(text); u.hourMin {
		u.seconds = 0
	}
	u.minSec = !u.hourMin && (u.seconds == 1 || strings.Contains(strings.ToLower(text), "m:s"))
	return u
}

func columnOf(title string) column {
	title = title[:min(len(title), maxTitleBytes)]
	c, text := column{unit: unitOf(title), title: strings.TrimSpace(title)}, " "+strings.Join(wordsOf(title), " ")+" "
	has := func(starts ...string) bool {
		for _, start := range starts {
			if strings.Contains(text, " "+start) {
				return true
			}
		}
		return false
	}
	per := has("/", "per ") && c.seconds != 0
	switch {
	case has("note", "comment", "descr", "remark"):
		c.role = ignored
	case has("rate", "speed", "dph"), per:
		c.role = rate
	case has("temp", "setpoint", "set point"), c.degrees != Unstated && !has("ramp "), has("target") && c.seconds == 0:
		c.role = temperature
	case has("hold", "soak", "dwell"):
		c.role = hold
	case has("ramp") && (c.seconds != 0 || has("time")), has("time to"):
		c.role = rampTime
	case has("ramp"):
		c.role = rate
	case has("seg", "step", "stage", "#", "no ", "nr ", "number", "point", "index"):
		c.role = ignored
	case has("time", "elapsed"), c.seconds != 0 && !has("dur"):
		c.role = elapsed
	}
	return c
}
