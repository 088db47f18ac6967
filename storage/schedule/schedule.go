// Package schedule reads firing schedules from the files that people have.
// It never guesses whether a file means °C or °F.
package schedule

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"unicode"

	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/storage/textfile"
)

// Units is the temperature scale of a file.
type Units uint8

// The units.
const (
	Unstated Units = iota
	Celsius
	Fahrenheit
)

func (u Units) String() string { return [...]string{"no units", "°C", "°F"}[u] }

// ParseUnits reads C or F, in either case, with or without a degree sign or spelt out.
func ParseUnits(text string) (Units, error) {
	switch strings.ToLower(strings.Trim(text, " °º")) {
	case "":
		return Unstated, nil
	case "c", "celsius":
		return Celsius, nil
	case "f", "fahrenheit":
		return Fahrenheit, nil
	default:
		return Unstated, fmt.Errorf("units must be C or F, not %.40q", text)
	}
}

func (u Units) celsius(degrees float64) float64 {
	if u == Fahrenheit {
		return param.Temperature.Display(param.Fahrenheit).Keep(degrees)
	}
	return degrees
}

// difference converts a rate or a distance.
func (u Units) difference(degrees float64) float64 { return u.celsius(degrees) - u.celsius(0) }

// ErrNoUnits is in the error for a file that needs to be told its units.
var ErrNoUnits = errors.New("the file does not say whether it is in °C or °F")

// settle picks between what a file says, at a line, and what the user said.
func settle(file textfile.File, line int, stated, given Units) (Units, error) {
	switch {
	case stated == Unstated && given == Unstated:
		return Unstated, file.Errorf(0, "%w; give --units C or --units F", ErrNoUnits)
	case stated != Unstated && given != Unstated && stated != given:
		return Unstated, file.Errorf(line, "the file is in %v, but --units says %v; leave --units out", stated, given)
	default:
		return max(stated, given), nil
	}
}

// Read loads a schedule. The given units serve for a file that states none.
func Read(path string, given Units) (*profile.Profile, error) {
	file, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	return Parse(file, given)
}

// Parse is Read for a file that is already loaded. It tells the format by the text.
func Parse(file textfile.File, given Units) (*profile.Profile, error) {
	if strings.TrimSpace(file.Text) == "" {
		return nil, file.Errorf(0, "the file is empty")
	}
	parse := parseTable
	switch {
	case strings.HasPrefix(strings.TrimSpace(file.Text), "{"):
		parse = parseKilnController
	case likeTOML.MatchString(file.Text):
		parse = parseTOML
	case pidKilnStep.MatchString(file.Text):
		parse = parsePIDKiln
	}
	p, err := parse(file, given)
	if err != nil {
		return nil, err
	}
	if p.Name = tidy(p.Name); p.Name == "" {
		p.Name = tidy(strings.TrimSuffix(filepath.Base(file.Name), filepath.Ext(file.Name)))
	}
	if err := cmp.Or(p.Validate(), p.CheckAlarmLimits()); err != nil {
		return nil, file.Errorf(0, "%w", err)
	}
	return p, nil
}

// tidy makes a name fit for one line of a display. A bad name is no reason to refuse a firing.
func tidy(name string) string {
	var letters []rune
	for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }) {
		if len(letters) > 0 {
			letters = append(letters, ' ')
		}
		for _, letter := range word {
			if len(letters) >= profile.MaxNameLength {
				return string(letters[:profile.MaxNameLength])
			}
			letters = append(letters, letter)
		}
	}
	return string(letters)
}
