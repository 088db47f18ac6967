package schedule

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	numeric      = regexp.MustCompile(`^([-+]?[\d.,' ]*\d[.,]?(?:[eE][-+]?\d+)?)\s*([^\d]*)$`)
	clockTime    = regexp.MustCompile(`^(\d+):([0-5]\d)(?::([0-5]\d))?\s*(?:h|hr|hrs)?$`)
	spelt        = regexp.MustCompile(`^(\d+)\s*(?:h|hr|hrs|hours?)\.?\s*(\d+)\s*(?:m|mins?|minutes?)?\.?$`)
	pointedClock = regexp.MustCompile(`^(\d+)[.,](\d\d)$`)
	// oneGroup could be a thousand and more, or a number with three decimals.
	oneGroup = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	grouped  = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(?:[.,' ]\d{3})+(?:[.,]\d+)?$`)
	decimals = regexp.MustCompile(`\d([.,])(?:\d{1,2}|\d{4,})(?:[^\d.,]|$)`)
	typeset  = strings.NewReplacer("−", "-", "–", "-", "—", "-", "’", "'", "\u2009", " ")
)

// doubtfulHoldS is where a hold like 5:00 is more likely to mean minutes than hours.
const doubtfulHoldS = 5 * 3600

// cells reads the numbers of one table.
type cells struct {
	// decimal is the mark that the file shows to be its decimal one, or 0.
	decimal byte
}

// number reads a cell with any unit after it. Coarse says that the column has no use for thousandths.
func (c cells) number(cell string, coarse bool) (float64, unit, error) {
	match := numeric.FindStringSubmatch(typeset.Replace(cell))
	if match == nil || !isUnit(match[2]) {
		return 0, unit{}, fmt.Errorf("%.40q is not a number", cell)
	}
	digits := match[1]
	mark := strings.LastIndexAny(digits, ".,")
	switch {
	case oneGroup.MatchString(digits):
		own := digits[mark] == c.decimal
		if own && coarse && mark == 1 {
			return 0, unit{}, fmt.Errorf("%q could be a thousand and more, or have decimals; write it without the separator", cell)
		}
		if coarse && !own {
			mark = -1
		}
	case mark >= 0 && strings.Count(digits, digits[mark:mark+1]) > 1:
		mark = -1
	}
	whole, fraction := digits, ""
	if mark >= 0 {
		whole, fraction = digits[:mark], "."+digits[mark+1:]
	}
	if grouped.MatchString(whole) {
		whole = strings.NewReplacer(".", "", ",", "", "'", "", " ", "").Replace(whole)
	}
	value, err := strconv.ParseFloat(whole+fraction, 64)
	if err != nil {
		return 0, unit{}, fmt.Errorf("%.40q is not a number", cell)
	}
	return value, unitOf(match[2]), nil
}

func isUnit(text string) bool {
	for _, word := range wordsOf(text) {
		if degreeWords[word] == Unstated && timeWords[word] == 0 && !slices.Contains([]string{"/", "per", "deg", "degrees"}, word) {
			return false
		}
	}
	return !strings.ContainsAny(text, "%-+?*")
}

// degrees reads a temperature or a rate, neither of which reaches ten thousand.
func (c cells) degrees(cell string, coarse bool) (float64, unit, error) {
	value, u, err := c.number(cell, coarse)
	if value >= 10000 && !strings.Contains(cell, "000") {
		return c.number(cell, false)
	} else if value >= 10000 {
		err = fmt.Errorf("%q is too large; for as fast as possible, write FULL", cell)
	}
	return value, u, err
}

// seconds reads a length of time.
func (c cells) seconds(cell string, col *column) (float64, error) {
	lower := strings.ToLower(cell)
	if col.hourMin {
		lower = pointedClock.ReplaceAllString(lower, "$1:$2")
	}
	parts := clockTime.FindStringSubmatch(lower)
	if parts == nil {
		parts = spelt.FindStringSubmatch(lower)
	}
	if parts != nil {
		total := 0.0
		for i, part := range parts[1:] {
			n, _ := strconv.ParseFloat(part, 64) // a missing part is 0
			total += n * [...]float64{3600, 60, 1}[i]
		}
		switch short := strings.Count(lower, ":") == 1; {
		case short && col.minSec:
			total /= 60
		case short && col.role == hold && col.seconds == 60 && total >= doubtfulHoldS:
			return 0, fmt.Errorf("under a heading of minutes, %q could be hours or minutes; write it as a number of minutes", cell)
		}
		return total, nil
	}
	value, u, err := c.number(cell, col.seconds != 3600)
	each := cmp.Or(u.seconds, col.seconds)
	// Every kiln controller's table gives a bare hold in minutes. With a point, it may be hours and minutes.
	if each == 0 && (value == 0 || col.role == hold && !col.hourMin && !strings.ContainsAny(cell, ".,")) {
		each = 60
	}
	if err == nil && each == 0 {
		err = fmt.Errorf("%q has no unit of time; put (min), (h) or (s) in the heading, or write it like 1:30", cell)
	}
	return value * each, err
}
