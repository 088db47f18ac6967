package schedule

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"quarterdin/controller/profile"
	"quarterdin/storage/textfile"
)

const (
	maxTitleRows = 50
	// fullRate is what kiln controllers take to mean as fast as possible.
	fullRate = 9999
)

var (
	separatorLine = regexp.MustCompile(`^(?i)\s*"?sep=(.)`)
	fullWords     = []string{"full", "afap", "asap", "max", "fast"}
	endlessWords  = []string{"hold", "endless", "forever", "inf", "∞"}
	blankWords    = []string{"", "-", "–", "—", "none", "n/a"}
	footer        = regexp.MustCompile(`^(?i)(end|off|total|sum|note)`)
)

type row struct {
	cells []string
	line  int
}

// table is a spreadsheet's rows under its heading.
type table struct {
	cells
	file    textfile.File
	heading row
	columns []column
	at      [roles]int // the column of each role, from 1
	rows    []row
	tooWide error // of a row that was passed over before the heading

	units     Units
	unitsLine int
}

// findTable tries each separator until some row reads as a heading.
func findTable(file textfile.File) (*table, error) {
	separators := "\t;,|"
	if stated := separatorLine.FindStringSubmatch(file.Text); stated != nil {
		separators = stated[1] + separators
	}
	var tooWide error
	for _, separator := range separators {
		t := &table{file: file}
		if separator == ',' {
			t.decimal = '.'
		}
		if err := t.read(separator); err != nil || t.columns != nil {
			return t, err
		}
		tooWide = cmp.Or(tooWide, t.tooWide)
	}
	if tooWide != nil {
		return nil, tooWide
	}
	return nil, file.Errorf(0, "this is no schedule that quarterdin knows; a table needs a heading such as "+
		"Rate (°C/h),Temperature (°C),Hold (min) or Time (min),Temperature (°C)")
}

func (t *table) read(separator rune) error {
	r, unitRows := newRowReader(t.file, separator), 0
	for titles := 0; titles < maxTitleRows; {
		record, line, err := r.next()
		if errors.Is(err, errTooWide) && t.columns == nil { // it may be a title, or have another separator
			titles++
			t.tooWide = cmp.Or(t.tooWide, t.file.Errorf(line, "%w", err))
			continue
		}
		if errors.Is(err, io.EOF) || err != nil && t.columns == nil {
			break
		} else if err != nil {
			return t.file.Errorf(line, "%w", err)
		}
		switch joined := strings.Join(record, ""); {
		case joined == "", t.columns != nil && (joined[0] == '#' && !slices.ContainsFunc(record, numeric.MatchString) || slices.Equal(record, t.heading.cells)):
		case t.columns != nil && t.rows == nil && isUnit(strings.NewReplacer("-", "", "#", "").Replace(strings.Join(record, " "))) && !strings.ContainsAny(joined, "0123456789"):
			// The units have a row of their own.
			if unitRows++; unitRows > maxTitleRows {
				return t.file.Errorf(line, "the heading has more than the limit of %d rows", maxTitleRows)
			}
			for i, title := range t.heading.cells[:min(len(t.heading.cells), len(record))] {
				record[i] = title + " " + record[i]
			}
			if err := t.head(row{append(record, t.heading.cells[min(len(t.heading.cells), len(record)):]...), line}); err != nil {
				return err
			}
		case t.columns == nil:
			titles++
			if err := t.head(row{record, line}); err != nil {
				return err
			}
		case len(t.rows) > maxPoints:
			return t.file.Errorf(line, "%w", errTooLong)
		default:
			t.rows = append(t.rows, row{record, line})
		}
	}
	return nil
}

// head takes a row as the heading, if it is one.
func (t *table) head(r row) error {
	var columns []column
	var at [roles]int
	var twice error
	for i, title := range r.cells {
		c := columnOf(title)
		if at[c.role] != 0 && c.role > ignored {
			twice = t.file.Errorf(r.line, "both %.40q and %.40q look like the %s; remove one", columns[at[c.role]-1].title, title, roleNames[c.role])
		}
		columns, at[c.role] = append(columns, c), i+1
	}
	if at[temperature] == 0 || at[rate]+at[rampTime]+at[elapsed] == 0 {
		return nil
	}
	t.heading, t.columns, t.at = r, columns, at
	return twice
}

func (t *table) cell(r row, of role) (string, *column) {
	i := t.at[of] - 1
	if i < 0 || i >= len(r.cells) || slices.Contains(blankWords, strings.ToLower(r.cells[i])) {
		return "", nil
	}
	return r.cells[i], &t.columns[i]
}

func (t *table) noteUnits(u Units, line int) error {
	if u != Unstated && t.units != Unstated && u != t.units {
		return t.file.Errorf(line, "the file says both %v and %v; use one of them throughout", t.units, u)
	}
	if u != Unstated {
		t.units, t.unitsLine = u, line
	}
	return nil
}

// survey drops the rows after the table, and finds the units and the decimal mark.
func (t *table) survey() error {
	for len(t.rows) > 0 {
		last := t.rows[len(t.rows)-1]
		cell, _ := t.cell(last, temperature)
		filled := slices.DeleteFunc(slices.Clone(last.cells), func(c string) bool { return c == "" })
		isEnd := slices.ContainsFunc(filled, footer.MatchString) && !numeric.MatchString(cell) || strings.HasPrefix(strings.ToLower(filled[0]), "total")
		if !isEnd && (len(filled) > 1 && cell != "" || slices.ContainsFunc(filled, numeric.MatchString)) {
			break
		}
		t.rows = t.rows[:len(t.rows)-1]
	}
	for _, r := range slices.Concat([]row{t.heading}, t.rows) {
		for i, cell := range r.cells {
			var err error
			switch {
			case cell == "":
			case i >= len(t.columns) || t.columns[i].title == "" && i > 0 && numeric.MatchString(cell):
				err = t.file.Errorf(r.line, "%.40q is under no heading; a number with a comma in it needs quotes", cell)
			case t.columns[i].role == unknown && t.columns[i].title != "" && numeric.MatchString(cell):
				err = t.file.Errorf(t.heading.line, "the column %.40q is not a rate, time, temperature or hold; rename or remove it", t.columns[i].title)
			case t.columns[i].role == temperature, t.columns[i].role == rate:
				err = t.noteUnits(unitOf(cell).degrees, r.line)
			}
			if err != nil {
				return err
			}
			if mark := decimals.FindStringSubmatch(cell); mark != nil && t.columns[i].role > ignored {
				t.decimal = mark[1][0]
			}
		}
	}
	return nil
}

func parseTable(file textfile.File, given Units) (*profile.Profile, error) {
	t, err := findTable(file)
	if err == nil {
		err = t.survey()
	}
	if err == nil {
		t.units, err = settle(file, t.unitsLine, t.units, given)
	}
	switch {
	case err != nil:
		return nil, err
	case t.at[rate]+t.at[rampTime] > 0:
		return t.segments()
	case t.at[hold] != 0:
		return nil, file.Errorf(t.heading.line, "beside a hold, a time could count from the start or be the ramp's; call it Ramp (min), or drop the hold")
	default:
		return t.points()
	}
}

func (t *table) target(r row) (float64, error) {
	cell, _ := t.cell(r, temperature)
	if cell == "" {
		return 0, errors.New("the temperature is missing")
	}
	degrees, _, err := t.degrees(cell, true)
	return degrees, err
}

func (t *table) length(r row, of role) (float64, error) {
	cell, col := t.cell(r, of)
	if cell == "" {
		return 0, nil
	}
	return t.seconds(cell, col)
}

func (t *table) points() (*profile.Profile, error) {
	var points []point
	for _, r := range t.rows {
		degrees, err := t.target(r)
		seconds, timeErr := t.length(r, elapsed)
		if cell, _ := t.cell(r, elapsed); cell == "" {
			timeErr = errors.New("the time is missing")
		}
		if err = cmp.Or(err, timeErr); err != nil {
			return nil, t.file.Errorf(r.line, "%w", err)
		}
		points = append(points, point{seconds, degrees, r.line})
	}
	return fromPoints(t.file, points, t.units)
}

func (t *table) segments() (*profile.Profile, error) {
	p := &profile.Profile{StartC: profile.RoomC}
	for i, r := range t.rows {
		degrees, err := t.target(r)
		s := profile.Segment{TargetC: t.units.celsius(degrees)}
		if i == 0 && err == nil && slices.ContainsFunc(r.cells, func(c string) bool { return strings.EqualFold(c, "start") }) {
			p.StartC = s.TargetC
			continue
		}
		if err = cmp.Or(err, t.ramp(r, &s, p.FromC(len(p.Segments))), t.soak(r, &s)); err == nil {
			err = addSegment(p, s)
		}
		if err != nil {
			return nil, t.file.Errorf(r.line, "%w", err)
		}
	}
	return p, nil
}

func (t *table) ramp(r row, s *profile.Segment, fromC float64) error {
	cell, col := t.cell(r, rate)
	timed, _ := t.cell(r, rampTime)
	switch {
	case slices.Contains(fullWords, strings.ToLower(cmp.Or(cell, timed))):
		s.Full = true
		return nil
	case cell == "" && timed == "" && s.TargetC != fromC:
		return errors.New("the rate is missing; write FULL for as fast as possible")
	case cell == "":
		seconds, err := t.length(r, rampTime)
		s.Ramp = span(seconds)
		return err
	}
	value, u, err := t.degrees(cell, cmp.Or(col.seconds, 3600) == 3600)
	switch {
	case err != nil:
		return err
	case value == 0 && s.TargetC != fromC:
		return errors.New("a rate of 0 never arrives; write FULL for as fast as possible")
	case value < 0 && s.TargetC > fromC:
		return fmt.Errorf("the rate %s is negative, but the temperature goes up", cell)
	case math.Abs(value) == fullRate:
		s.Full = true
	default:
		s.RateCPerH = t.units.difference(math.Abs(value)) * 3600 / cmp.Or(u.seconds, col.seconds, 3600)
	}
	return nil
}

func (t *table) soak(r row, s *profile.Segment) error {
	if cell, _ := t.cell(r, hold); slices.Contains(endlessWords, strings.ToLower(cell)) {
		s.Endless = true
		return nil
	}
	seconds, err := t.length(r, hold)
	s.Soak = span(seconds)
	return err
}
