package appliance

import (
	"testing"
	"time"

	"quarterdin/controller/param"
	"quarterdin/controller/tune"
)

func TestPR69RunsThreeRampsAndSoaksAndThenTurnsOff(t *testing.T) {
	b := newPR69(t)
	b.pr69At(100).write(prKey, 6, prSP1, 120, prSP2, 140, prSP3, 130, prSok1, 1, prRmP1, 2000, prRmP2, 2000, prRmP2+1, 1000, prSok2, 1, prSok3, 1)
	b.run(30 * time.Second)
	for stage, setpoint := range []int{110, 120, 130, 140, 135, 130} {
		b.wantWords(prRFLg, stage+1)
		b.wantWords(prSP, setpoint)
		b.pr69At(float64(setpoint)).run(59 * time.Second)
	}
	b.powerCut(time.Second)
	b.pr69At(50).wantWords(prStAt, 0, 6, 1, 7)
	b.pr69Outputs("")
	b.press("mode")
	b.wantWords(prSP, 50, 6, 6, 1, 1)
	b.wantShown("rSEt")

	b.run(7 * time.Minute) // the oven never follows
	b.wantWords(prStAt, 6)
	b.run(2 * time.Minute)
	b.wantWords(prStAt, 0, 6, 1, 0)
	b.wantShown("Profile failed")
}

func TestPR69HoldbackStopsRampAndSoakEitherWay(t *testing.T) {
	b := newPR69(t)
	b.pr69At(100).write(prSP1, 110, prHbck, 5, prRmP1, 6000, prSok1, 1)
	b.run(time.Minute)
	b.wantWords(prSP, 105)
	b.pr69At(108).run(10 * time.Second)
	b.pr69At(120).run(2 * time.Minute)
	b.wantWords(prRFLg, 2)
	b.pr69At(110).run(time.Minute)
	b.wantWords(prRFLg, 4)
	b.write(prSok1, prInf, prRmP1, prInf)
	b.wantWords(prSP, 110, 6, 6, 1, 0)
}

func TestPR69ResumesAsPrmdSays(t *testing.T) {
	for mode, want := range [][2]float64{{200, 4}, {150, 3}, {150, 1}} { // setpoint and stage
		b := newPR69(t)
		b.pr69At(100).write(prPrmd, mode, prSP1, 100, prSP2, 200, prRmP2, 5000, prSok2, 10, prRmP1, 100, prSok1, 0)
		b.run(3 * time.Minute)
		b.pr69At(150).powerCut(time.Second)
		b.want(param.WorkingSetpoint, want[0], 1)
		b.wantWords(prRFLg, int(want[1]))
	}
}

func TestPR69TunesAtTheNextPowerUpOnlyFromAThirdBelowTheSetpoint(t *testing.T) {
	b := newPR69(t)
	b.pr69At(101).write(prSP1, 150)
	b.powerCut(time.Second)
	b.wantShown("ErAt")
	b.wantWords(prStAt, 6)
	b.press("enter")
	b.want(param.TuneResult, float64(tune.Untried), 0)
	b.pr69At(99).powerCut(time.Second)
	b.wantWords(prStAt, 5)

	b = newPR69(t)
	b.write(prSP1, 150)
	b.powerCut(time.Second)
	b.run(15 * time.Minute)
	b.want(param.TuneResult, float64(tune.Tuned), 0)
	b.powerCut(time.Second)
	b.wantWords(prAuto, 0)
	b.wantWords(prStAt, 6)
	b.write(prAuto, 1, prSP1, 400)
	b.powerCut(time.Second)
	b.wantWords(prStAt, 5)
}

func TestPR69TunesByKeyAndAtANewSetpoint(t *testing.T) {
	b := newPR69(t)
	b.write(prKey, 0, prSP1, 200)
	b.press("mode")
	b.wantWords(prStAt, 6)
	b.write(prAuto, 3)
	b.press("mode")
	b.wantWords(prStAt, 5)

	b = newPR69(t)
	b.write(prAuto, 4, prSP2, 200)
	b.wantWords(prStAt, 6)
	b.write(prEFSP, 2)
	b.wantWords(prStAt, 5)
}

func TestPR69SoftStartLimitsThePowerAndThenTunesFromAFifthBelow(t *testing.T) {
	b := newPR69(t)
	b.write(prSP1, 200, prSSP, 300, prSSt, 2, prSSth, 150, prAuto, 4)
	b.pr69At(100).powerCut(time.Second)
	b.run(time.Minute)
	b.wantWords(prCoP, 300, 0, 200, 6)
	b.pr69At(155).wantWords(prStAt, 5)

	b = newPR69(t)
	b.write(prSP1, 200, prSSP, 300, prSSt, 2, prSSth, 150, prAuto, 4)
	b.powerCut(time.Second)
	b.run(20 * time.Minute)
	b.want(param.TuneResult, float64(tune.Tuned), 0)
}
