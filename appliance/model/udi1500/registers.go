package udi1500

import (
	"quarterdin/appliance/model/register"
	"quarterdin/ui/field"
)

func words() []register.Word {
	const linear = ". Only a linear input's can be changed"
	return []register.Word{
		{Address: 1, Name: "Process variable", Field: processValue, Note: "F700 over-range, F600 under-range, F800 sensor break"},
		{Address: 2, Name: "PV maximum", Field: maximum, Note: "F700 or F800 if either has occurred since its reset"},
		{Address: 3, Name: "PV minimum", Field: minimum, Note: "F600 or F800 likewise"},
		{Address: 4, Name: "Time elapsed", Field: elapsed, Unsigned: true, Note: "Seconds in alarm 1, unsigned. F700 beyond 1000 minutes"},
		{Address: 5, Name: "Status", Field: status(), Note: "Bits 0 to 6 are bit parameters 1 to 7"},
		{Address: 6, Name: "PV offset", Field: offset, Note: "Up to the span either way; 0"},
		{Address: 7, Name: "Alarm 1 value", Field: alarmValue(1), Note: "Within the range; its top, or for a low alarm its bottom"},
		{Address: 8, Name: "Alarm 2 value", Field: alarmValue(2), When: hasAlarm(2), Note: "The same, if alarm 2 is in use"},
		{Address: 9, Name: "Alarm 3 value", Field: alarmValue(3), When: hasAlarm(3), Note: "The same, if alarm 3 is in use"},
		{Address: 10, Name: "Alarm 1 hysteresis", Field: hysteresis(1), Note: "1 count to 10 % of the span; 1"},
		{Address: 11, Name: "Alarm 2 hysteresis", Field: hysteresis(2), When: hasAlarm(2), Note: "The same, if alarm 2 is in use"},
		{Address: 12, Name: "Alarm 3 hysteresis", Field: hysteresis(3), When: hasAlarm(3), Note: "The same, if alarm 3 is in use"},
		{Address: 13, Name: "Filter time", Field: filter(), Note: "Tenths of a second, 0 to 1000 in steps of 5; 20"},
		{Address: 14, Name: "Decimal point", Field: decimalPoint, Note: "0 to 3; 1" + linear},
		{Address: 15, Name: "Scale minimum", Field: scaleMin, Note: "-1999 to 9999; 0" + linear},
		{Address: 16, Name: "Scale maximum", Field: scaleMax, Note: "-1999 to 9999; 1000" + linear},
		{Address: 17, Name: "Recorder maximum", Field: recorderHigh, When: records, Note: "-1999 to 9999; the range's top. If output 2 records"},
		{Address: 18, Name: "Recorder minimum", Field: recorderLow, When: records, Note: "The same; the range's bottom"},
	}
}

func bits() (list []register.Word) {
	for _, f := range flags {
		list = append(list, register.Word{Address: uint16(len(list) + 1), Name: f.name, Field: f.Field, Note: f.note})
	}
	for _, reset := range resets {
		f := field.Constant(0)
		f.Set = func(v *field.View, on int) error {
			if on == 0 {
				return nil
			}
			return reset.Do(v)
		}
		list = append(list, register.Word{Address: uint16(len(list) + 1), Name: reset.Label, Field: f, Note: "Write 1. It reads 0"})
	}
	return list
}
