package kiln

import (
	"slices"

	"quarterdin/controller/param"
)

// Each of several like things has a block of registers. Number n's is at base + 100 n.
const alarmBase, inputBase, analogBase, switchBase, relayBase, zoneBase = 1000, 2000, 3000, 4000, 5000, 6000

func alarmWords(n int) []word {
	return []word{
		{Address: 0, Param: param.AlarmActive.Of(n), Scale: number},
		{Address: 1, Param: param.AlarmType.Of(n), Scale: number},
		{Address: 2, Param: param.AlarmLimit.Of(n), Scale: shown},
		{Address: 3, Param: param.AlarmHysteresis.Of(n), Scale: shown},
		{Address: 4, Param: param.AlarmLowLimit.Of(n), Scale: shown},
		{Address: 5, Param: param.AlarmOnDelay.Of(n), Scale: seconds},
		{Address: 6, Param: param.AlarmOffDelay.Of(n), Scale: seconds},
		{Address: 7, Param: param.AlarmLatch.Of(n), Scale: number},
		{Address: 8, Param: param.AlarmSilence.Of(n), Scale: number},
		{Address: 9, Param: param.AlarmInhibit.Of(n), Scale: number},
		{Address: 10, Param: param.AlarmTime.Of(n), Scale: seconds},
	}
}

func inputWords(n int) []word {
	return []word{
		{Address: 0, Param: param.InputValue.Of(n), Scale: shown},
		{Address: 1, Param: param.InputFault.Of(n), Scale: number},
		{Address: 2, Param: param.InputSignal.Of(n), Scale: tenths},
		{Address: 3, Param: param.ColdJunction.Of(n), Scale: shown},
		{Address: 4, Param: param.InputType.Of(n), Scale: number},
		{Address: 5, Param: param.Compensation.Of(n), Scale: number},
		{Address: 6, Param: param.IgnoreShort.Of(n), Scale: number},
		{Address: 7, Param: param.LeadOhms.Of(n), Scale: hundredths},
		{Address: 8, Param: param.ScaleLow.Of(n), Scale: shown},
		{Address: 9, Param: param.ScaleHigh.Of(n), Scale: shown},
		{Address: 10, Param: param.InputSlope.Of(n), Scale: thousandths},
		{Address: 11, Param: param.InputOffset.Of(n), Scale: shown},
		{Address: 12, Param: param.FilterTime.Of(n), Scale: tenthsS},
		{Address: 13, Param: param.FilterAverage.Of(n), Scale: number},
	}
}

func analogWords(n int) []word {
	return []word{
		{Address: 0, Param: param.AnalogLevel.Of(n), Scale: tenthsPct},
		{Address: 1, Param: param.AnalogHostPct.Of(n), Scale: tenthsPct},
		{Address: 2, Param: param.AnalogSource.Of(n), Scale: number},
		{Address: 3, Param: param.AnalogLow.Of(n), Scale: shown},
		{Address: 4, Param: param.AnalogHigh.Of(n), Scale: shown},
		{Address: 5, Param: param.AnalogLiveZero.Of(n), Scale: number},
	}
}

func switchWords(n int) []word {
	return []word{
		{Address: 0, Param: param.SwitchClosed.Of(n), Scale: number},
		{Address: 1, Param: param.SwitchFunction.Of(n), Scale: number},
	}
}

func relayWords(n int) []word {
	return []word{
		{Address: 0, Param: param.RelayOn.Of(n), Scale: number},
		{Address: 1, Param: param.RelayUse.Of(n), Scale: number},
		{Address: 2, Param: param.RelayFailSafe.Of(n), Scale: number},
	}
}

func zoneWords(n int) []word {
	return []word{
		{Address: 0, Param: param.ZoneValue.Of(n), Scale: shown},
		{Address: 1, Param: param.ZoneOutput.Of(n), Scale: tenthsPct},
		{Address: 2, Param: param.ZoneFault.Of(n), Scale: number},
		{Address: 3, Param: param.ZoneOffset.Of(n), Scale: shown},
		{Address: 4, Param: param.ZoneKW.Of(n), Scale: tenths},
	}
}

func blocks(base, count int, words func(n int) []word) (all []word) {
	for n := 1; n <= count; n++ {
		for _, w := range words(n) {
			w.Address += uint16(base + 100*n)
			all = append(all, w)
		}
	}
	return all
}

func allWords() []word {
	return slices.Concat(words,
		blocks(alarmBase, param.Alarms, alarmWords), blocks(inputBase, param.Inputs, inputWords),
		blocks(analogBase, param.Analogs, analogWords), blocks(switchBase, param.Switches, switchWords),
		blocks(relayBase, param.Relays, relayWords), blocks(zoneBase, param.Zones, zoneWords))
}
