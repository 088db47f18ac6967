package schedule

import (
	"regexp"
	"strconv"
	"strings"

	"quarterdin/controller/profile"
	"quarterdin/storage/textfile"
)

const pidKilnNumber = `[ \t]*(-?\d+(?:[.,]\d{1,2})?)[ \t]*`

var (
	pidKilnStep = regexp.MustCompile(`(?m)^` + pidKilnNumber + `:` + pidKilnNumber + `:` + pidKilnNumber + `(?:#.*)?$`)
	likeAStep   = regexp.MustCompile(`^\s*-?\d|\d\s*:\s*\d.*:`)
)

// parsePIDKiln reads lines of target:ramp minutes:dwell minutes. That format is always in °C.
func parsePIDKiln(file textfile.File, given Units) (*profile.Profile, error) {
	if given == Fahrenheit {
		return nil, file.Errorf(0, "a PIDKiln program is always in °C; leave --units out")
	}
	p := &profile.Profile{StartC: profile.RoomC}
	lineNumber := 0
	for line := range strings.SplitSeq(file.Text, "\n") {
		lineNumber++
		text, comment, _ := strings.Cut(line, "#")
		step := pidKilnStep.FindStringSubmatch(line)
		switch first := len(p.Segments) == 0; {
		case strings.TrimSpace(text) == "":
			if first && p.Name == "" && strings.Count(comment, ":") < 2 {
				p.Name = strings.TrimSpace(comment)
			}
			continue
		case step == nil && first && !likeAStep.MatchString(text): // a title
			continue
		case step == nil:
			return nil, file.Errorf(lineNumber, "%.40q is not target:ramp minutes:dwell minutes, such as 600:300:0", strings.TrimSpace(text))
		}
		var numbers [3]float64
		for n := range numbers {
			numbers[n], _ = strconv.ParseFloat(strings.Replace(step[n+1], ",", ".", 1), 64) // the pattern has checked it
		}
		s := profile.Segment{TargetC: numbers[0], Ramp: span(60 * numbers[1]), Soak: span(60 * numbers[2])}
		if err := addSegment(p, s); err != nil {
			return nil, file.Errorf(lineNumber, "%w", err)
		}
	}
	return p, nil
}
