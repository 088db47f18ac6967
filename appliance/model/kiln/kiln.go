// Package kiln is quarterdin's own model: every feature of the engine, with the guard on.
package kiln

import (
	"quarterdin/appliance/model"
	"quarterdin/appliance/model/register"
	"quarterdin/controller/param"
	"quarterdin/ui/panel"
)

// Model returns the kiln controller.
func Model() *model.Model {
	table := param.Standard()
	table[param.GuardOn].Default = param.On
	table[param.SensorLatch].Default = param.On
	return &model.Model{Name: "kiln", Table: table, Menus: panel.DeclaredMenus(table), Registers: registers()}
}

var (
	number       = register.Scale{PerUnit: 1}
	tenthsC      = register.Scale{Name: "0.1 °C, signed", PerUnit: 10, Signed: true}
	tenthsPct    = register.Scale{Name: "0.1 %", PerUnit: 10, Signed: true}
	seconds      = register.Scale{Name: "s", PerUnit: 1}
	tenthsS      = register.Scale{Name: "0.1 s", PerUnit: 10}
	milliseconds = register.Scale{Name: "ms", PerUnit: 1000}
	minutes      = register.Scale{Name: "min", PerUnit: 1.0 / 60}
)

var words = []register.Word{
	{Address: 0, Param: param.PV, Scale: tenthsC},
	{Address: 1, Param: param.WorkingSetpoint, Scale: tenthsC},
	{Address: 2, Param: param.Output, Scale: tenthsPct},
	{Address: 3, Param: param.Setpoint, Scale: tenthsC},
	{Address: 4, Param: param.Mode, Scale: number},
	{Address: 5, Param: param.ProfileNumber, Scale: number},
	{Address: 6, Param: param.Firing, Scale: number},
	{Address: 7, Param: param.Held, Scale: number},
	{Address: 8, Param: param.Acknowledge, Scale: number},
	{Address: 9, Param: param.Status, Scale: number},
	{Address: 10, Param: param.Fault, Scale: number},
	{Address: 11, Param: param.SensorFault, Scale: number},
	{Address: 12, Param: param.Segment, Scale: number},
	{Address: 13, Param: param.Segments, Scale: number},
	{Address: 14, Param: param.TimeLeft, Scale: minutes},
	{Address: 15, Param: param.FiringTime, Scale: minutes},
	{Address: 16, Param: param.Peak, Scale: tenthsC},
	{Address: 17, Param: param.ColdJunction, Scale: tenthsC},
	{Address: 18, Param: param.Contactor, Scale: number},
	{Address: 19, Param: param.StorageAlarm, Scale: number},

	{Address: 100, Param: param.HeatBand, Scale: tenthsC},
	{Address: 101, Param: param.IntegralTime, Scale: seconds},
	{Address: 102, Param: param.DerivativeTime, Scale: seconds},
	{Address: 103, Param: param.CycleTime, Scale: tenthsS},

	{Address: 200, Param: param.Holdback, Scale: tenthsC},
	{Address: 201, Param: param.StartFrom, Scale: number},

	{Address: 300, Param: param.DisplayScale, Scale: number},
	{Address: 301, Param: param.IgnoreShort, Scale: number},

	{Address: 400, Param: param.SetpointLow, Scale: tenthsC},
	{Address: 401, Param: param.SetpointHigh, Scale: tenthsC},
	{Address: 402, Param: param.GuardOn, Scale: number},
	{Address: 403, Param: param.OverMargin, Scale: tenthsC},
	{Address: 404, Param: param.PeakMargin, Scale: tenthsC},
	{Address: 405, Param: param.LongestWait, Scale: minutes},
	{Address: 406, Param: param.SensorLatch, Scale: number},
	{Address: 407, Param: param.SensorGrace, Scale: seconds},

	{Address: 500, Param: param.HostAddress, Scale: number},
	{Address: 501, Param: param.HostBaud, Scale: number},
	{Address: 502, Param: param.HostParity, Scale: number},
	{Address: 503, Param: param.HostStopBits, Scale: number},
	{Address: 504, Param: param.HostReplyDelay, Scale: milliseconds},
	{Address: 505, Param: param.HostWrites, Scale: number},
}

var bits = []register.Bit{
	{Address: 0, Param: param.Firing},
	{Address: 1, Param: param.Held},
	{Address: 2, Param: param.Acknowledge},
	{Address: 3, Param: param.Contactor},
	{Address: 4, Param: param.StorageAlarm},
	{Address: 5, Param: param.AlarmActive.Of(1)},
	{Address: 6, Param: param.AlarmActive.Of(2)},
	{Address: 7, Param: param.AlarmActive.Of(3)},
}

func registers() *register.Map {
	m := &register.Map{Words: append([]register.Word{}, words...), Bits: bits}
	for n := 1; n <= param.Alarms; n++ {
		base := uint16(1000 + 100*n)
		m.Words = append(m.Words,
			register.Word{Address: base, Param: param.AlarmActive.Of(n), Scale: number},
			register.Word{Address: base + 1, Param: param.AlarmType.Of(n), Scale: number},
			register.Word{Address: base + 2, Param: param.AlarmLimit.Of(n), Scale: tenthsC},
			register.Word{Address: base + 3, Param: param.AlarmHysteresis.Of(n), Scale: tenthsC},
		)
	}
	return m
}
