package model

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"quarterdin/appliance/model/register"
	"quarterdin/appliance/protocol/modbus"
	"quarterdin/controller/param"
	"quarterdin/hal/serial"
	"quarterdin/ui/field"
)

// Station is an instrument's end of a serial line. It hears everything on it, and does no I/O.
type Station interface {
	// Hear takes received bytes, or none for a silence, and sends any replies.
	Hear(received []byte, send func(reply []byte))
	// Waiting asks to hear soon of a silence that would end a frame.
	Waiting() bool
}

// Protocol puts an instrument on a line.
type Protocol func(field.Instrument) Station

// Console is a service terminal that takes the line over while a parameter is on.
type Console struct {
	While param.ID
	Line  serial.Line
	Open  Protocol
}

// Modbus serves a map as an RTU slave.
func Modbus(m *register.Map) Protocol {
	return func(in field.Instrument) Station {
		return &modbus.Station{Dialect: m.Dialect, Device: m.Device(in), Address: func() byte {
			return byte(in.Snapshot().Values[param.HostAddress])
		}}
	}
}

// CheckProtocol refuses a protocol that the model lacks.
func (m *Model) CheckProtocol(v *param.Values) error {
	if m.Protocols[param.Protocol(v.Int(param.HostProtocol))] != nil {
		return nil
	}
	d := &m.Table[param.HostProtocol]
	var names []string
	for _, p := range slices.Sorted(maps.Keys(m.Protocols)) {
		names = append(names, d.Choices[p])
	}
	return param.Refuse("No such protocol",
		fmt.Sprintf("the %s model speaks %s, not %q", m.Name, strings.Join(names, " or "), d.Format(v[param.HostProtocol])))
}

// LineFor is the line's speed and framing under these settings.
func (m *Model) LineFor(v *param.Values) serial.Line {
	if m.Console != nil && v.Bool(m.Console.While) {
		return m.Console.Line
	}
	baud, _ := strconv.Atoi(m.Table[param.HostBaud].Format(v[param.HostBaud])) // the choices are numbers
	line := serial.Line{
		Baud: baud, DataBits: v.Int(param.HostDataBits), Parity: param.Parity(v.Int(param.HostParity)), StopBits: v.Int(param.HostStopBits),
	}
	if param.Protocol(v.Int(param.HostProtocol)) == param.Modbus {
		line.DataBits = 8
	}
	if m.Line != nil {
		m.Line(v, &line)
	}
	return line
}

// Station speaks whichever protocol the instrument's settings ask for.
func (m *Model) Station(in field.Instrument) Station { return &selector{model: m, in: in} }

type selector struct {
	model    *Model
	in       field.Instrument
	protocol param.Protocol
	station  Station
}

func (s *selector) Hear(received []byte, send func([]byte)) {
	const console = -1
	snap := s.in.Snapshot()
	protocol := param.Protocol(snap.Int(param.HostProtocol))
	open := s.model.Protocols[protocol]
	if c := s.model.Console; c != nil && snap.Bool(c.While) {
		protocol, open = console, c.Open
	}
	if open == nil {
		return
	}
	if s.station == nil || protocol != s.protocol {
		s.protocol, s.station = protocol, open(s.in)
	}
	s.station.Hear(received, send)
}

func (s *selector) Waiting() bool { return s.station != nil && s.station.Waiting() }
