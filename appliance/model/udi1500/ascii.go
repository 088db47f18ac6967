package udi1500

import (
	"slices"

	"quarterdin/appliance/model"
	"quarterdin/appliance/protocol/udiascii"
	"quarterdin/controller/param"
	"quarterdin/ui/field"
	"quarterdin/ui/panel"
)

// identifier is a row of the manual's table 5-2.
type identifier struct {
	id    byte
	name  string
	field field.Field
	// step is what + and - change it by, or 0 if they cannot.
	step int
	// exists and writable hold always if they are nil.
	exists, writable panel.Condition
}

const firstCommand = 15

var commands = field.Field{Set: func(v *field.View, n int) error { return resets[n-firstCommand].Do(v) }}.
	Within(firstCommand, firstCommand+len(resets)-1)

var identifiers = []identifier{
	{id: 'A', name: "PV maximum", field: maximum},
	{id: 'B', name: "PV minimum", field: minimum},
	{id: 'C', name: "Alarm 1 value", field: alarmValue(1), step: 1},
	{id: 'D', name: "Alarm 1 hysteresis", field: hysteresis(1), step: 1},
	{id: 'E', name: "Alarm 2 value", field: alarmValue(2), step: 1, exists: hasAlarm(2)},
	{id: 'F', name: "Alarm 2 hysteresis", field: hysteresis(2), step: 1, exists: hasAlarm(2)},
	{id: 'G', name: "Scale maximum", field: scaleMax, writable: isLinear},
	{id: 'H', name: "Scale minimum", field: scaleMin, writable: isLinear},
	{id: 'J', name: "PV offset", field: offset, step: 1},
	{id: 'L', name: "Status", field: status()},
	{id: 'M', name: "Process variable", field: processValue},
	{id: 'N', name: "Alarm 3 value", field: alarmValue(3), step: 1, exists: hasAlarm(3)},
	{id: 'O', name: "Alarm 3 hysteresis", field: hysteresis(3), step: 1, exists: hasAlarm(3)},
	{id: 'Q', name: "Decimal point", field: decimalPoint, step: 1, writable: isLinear},
	{id: 'T', name: "Time elapsed", field: elapsed},
	{id: 'Z', name: "Commands: 00150 resets the latch, 00160 the maximum, 00170 the minimum, 00180 the time", field: commands},
	{id: '[', name: "Recorder maximum", field: recorderHigh, step: 1, exists: records},
	{id: '\\', name: "Recorder minimum", field: recorderLow, step: 1, exists: records},
	{id: 'm', name: "Filter time", field: filter(), step: filterStep},
}

const scanTable = "MABTL"

func identifierTable() [][]string {
	rows := [][]string{{"Identifier", "Parameter", "Access"}}
	for _, p := range identifiers {
		access := "read, write, + and -"
		switch {
		case p.field.Get == nil:
			access = "write"
		case p.field.Set == nil:
			access = "read"
		case p.step == 0:
			access = "read, write"
		}
		rows = append(rows, []string{"`" + string(p.id) + "`", p.name, access})
	}
	return append(rows, []string{"`]`", "Scan table: M, A, B, T and L", "read"})
}

func find(v *field.View, id byte) (*identifier, bool) {
	i := slices.IndexFunc(identifiers, func(p identifier) bool { return p.id == id && (p.exists == nil || p.exists(v)) })
	if i < 0 {
		return nil, false
	}
	return &identifiers[i], true
}

// read sends a break as the side of the range that it counts as: for an extreme, its own.
func (p *identifier) read(v *field.View) udiascii.Number {
	n := p.field.Get(v)
	if p.field.Set == nil && faultLegends[n] != "" {
		low := n == underRange || n == sensorBreak && (p.id == 'B' || p.id == 'M' && v.Bool(param.BreakDownscale))
		if n = udiascii.MaxCounts + 1; low {
			n = -n
		}
	}
	return udiascii.Number{Counts: n, Decimals: p.field.Places(v)}
}

// gather puts a write in the view. A point in the wrong place is refused, as the master must mean another range.
func gather(v *field.View, id byte, n udiascii.Number) bool {
	p, ok := find(v, id)
	return ok && v.Bool(param.HostWrites) && (p.writable == nil || p.writable(v)) &&
		n.Decimals == p.field.Places(v) && p.field.Write(v, n.Counts) == nil
}

// device serves an instrument through the identifiers.
type device struct {
	in field.Instrument
}

func ascii(in field.Instrument) model.Station { return &udiascii.Station{Device: device{in}} }

func (d device) Address() int { return int(d.in.Snapshot().Values[param.HostAddress]) }

func (d device) Read(id byte) (udiascii.Number, bool) {
	v := field.Look(d.in)
	if p, ok := find(v, id); ok && p.field.Get != nil {
		return p.read(v), true
	}
	return udiascii.Number{}, false
}

func (d device) Scan() (numbers []udiascii.Number) {
	v := field.Look(d.in)
	for _, id := range []byte(scanTable) {
		p, _ := find(v, id) // these always exist
		numbers = append(numbers, p.read(v))
	}
	return numbers
}

func (d device) Step(id byte, by int) (udiascii.Number, bool) {
	v := field.Look(d.in)
	p, ok := find(v, id)
	if !ok || p.step == 0 {
		return udiascii.Number{}, false
	}
	n := p.read(v)
	n.Counts += by * p.step
	return n, max(n.Counts, -n.Counts) <= udiascii.MaxCounts && d.Write(id, n)
}

func (d device) Takes(id byte, n udiascii.Number) bool { return gather(field.Look(d.in), id, n) }

func (d device) Write(id byte, n udiascii.Number) bool {
	v := field.Look(d.in)
	return gather(v, id, n) && v.Commit() == nil
}
