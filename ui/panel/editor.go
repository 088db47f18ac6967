package panel

import (
	"fmt"
	"math"

	"quarterdin/controller/param"
)

// editor changes one parameter: a choice from its list, or a number digit by digit.
type editor struct {
	title string
	id    param.ID
	// display is fixed at the start, as a host may change the scale in mid-edit.
	display param.Display
	// Numbers are counted in steps of their last digit, as shown.
	steps, was       int
	digits, decimals int
	place            int // of the cursor; 0 is the last digit
}

func newEditor(p *Panel, title string, id param.ID) *editor {
	decimals := p.decimals(id)
	low, high := p.face().Table().Range(&p.snap.Values, id)
	e := &editor{title: title, id: id, display: p.display(id), decimals: decimals, place: decimals}
	toSteps := func(kept float64) int { return int(math.Round(e.display.Show(kept) * math.Pow10(decimals))) }
	e.steps = toSteps(p.snap.Values[id])
	e.was = e.steps
	e.digits = max(len(fmt.Sprint(max(toSteps(high), -toSteps(low)))), decimals+1)
	return e
}

func (e *editor) adjust(p *Panel, keys Keys) {
	d := p.decl(e.id)
	step := int(math.Pow10(e.place))
	switch {
	case d.Choices != nil && keys == Up:
		e.steps = turn(e.steps, len(d.Choices), Right)
	case d.Choices != nil && keys == Down:
		e.steps = turn(e.steps, len(d.Choices), Left)
	case keys == Left:
		e.place = min(e.place+1, e.digits-1)
	case keys == Right:
		e.place = max(e.place-1, 0)
	case keys == Up:
		e.move(p, step)
	case keys == Down:
		e.move(p, -step)
	}
}

// move carries into the next digit. It may pass a limit, as the way from 0950
// to 1250 leads through 1950; the limit is applied on saving.
func (e *editor) move(p *Panel, by int) {
	next, full := e.steps+by, int(math.Pow10(e.digits))
	low, _ := p.face().Table().Limits(&p.snap.Values, e.id)
	if next < full && next > -full && (next >= 0 || e.display.Show(low) < 0) {
		e.steps = next
	}
}

// save reports whether the editor is done with. An untouched value is not
// written, so paging through a menu never rounds a setting.
func (e *editor) save(p *Panel) bool {
	d := p.decl(e.id)
	if e.steps == e.was || d.Access == param.Reading {
		return true
	}
	return p.set(param.To(e.id, e.display.Keep(float64(e.steps)/math.Pow10(e.decimals))))
}

func (e *editor) draw(p *Panel, c *canvas) {
	d, row := p.decl(e.id), 0
	hint := ""
	if p.tall() {
		c.put(0, e.title, p.text(param.PV))
		row = 1
	}
	c.put(row, d.Label, "")
	switch {
	case d.Access == param.Reading:
		c.put(row+1, p.text(e.id), "")
	case d.Choices != nil:
		c.put(row+1, d.Choices[e.steps], "")
		hint = "UP/DOWN, then ENTER"
	default:
		e.drawNumber(c, row+1, e.decimals)
		low, high := p.face().Table().Limits(&p.snap.Values, e.id)
		hint = p.span(e.id, low, high)
	}
	if p.tall() {
		c.put(3, hint, "")
	}
}

func (e *editor) drawNumber(c *canvas, row, decimals int) {
	text := fmt.Sprintf("%0*d", e.digits, max(e.steps, -e.steps))
	if e.steps < 0 {
		text = "-" + text
	}
	column := len(text) - 1 - e.place
	if point := len(text) - decimals; decimals > 0 {
		text = text[:point] + "." + text[point:]
		if column >= point {
			column++
		}
	}
	c.put(row, text+e.display.Symbol, "")
	c.Cursor, c.CursorRow, c.CursorColumn = true, row, column
}
