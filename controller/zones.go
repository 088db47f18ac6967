package controller

import (
	"quarterdin/controller/internal/zone"
	"quarterdin/controller/param"
)

// ZoneHeat is the heat contact of zone n, counted from 1.
func ZoneHeat(n int) Contact {
	if n == 1 {
		return Heat
	}
	return secondZone + Contact(n-2)
}

// ZoneChannel is where its sample is in Inputs.
func ZoneChannel(n int) int {
	if n == 1 {
		return 0
	}
	return param.Inputs + n - 2
}

// ChannelZone is the reverse, for a channel past the inputs.
func ChannelZone(channel int) int { return channel - param.Inputs + 2 }

// CheckZones refuses settings under which a divided kiln cannot work.
func CheckZones(v *param.Values) error { return zone.Check(v) }

// MostHeatPct is the highest output that the output limit and the power limit allow.
func MostHeatPct(v *param.Values) float64 {
	if set := zone.SettingsOf(v); set.Count > 0 {
		return min(v[param.OutputHigh], 100*set.Capacity/float64(set.Count))
	}
	return v[param.OutputHigh]
}
