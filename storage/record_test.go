package storage

import (
	"testing"

	"quarterdin/controller/guard"
	"quarterdin/controller/param"
)

// This is how format 1 holds them, and every later version must read it.
func TestAZonedKilnsStateOpensAsItWasFirstWritten(t *testing.T) {
	s, err := decodeState([]byte(`{"mode":"off","outcome":"fault","fault":"zones-uneven","position":{},
		"zones":{"at_fault":3,"condemned":["","sensor-detached","",""],"trims":[0.1,-0.25,0.15,0]}}`))
	if err != nil || s.Fault != guard.Uneven || s.FaultZone != 3 ||
		s.Condemned != [param.Zones]guard.Fault{1: guard.Detached} || s.ZoneTrims != [param.Zones]float64{0.1, -0.25, 0.15} {
		t.Errorf("got %+v, %v", s, err)
	}
}
