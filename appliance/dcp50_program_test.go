package appliance

import (
	"math/rand/v2"
	"testing"
	"time"

	"quarterdin/appliance/protocol/modbus"
	"quarterdin/controller/param"
)

const dcpSoak, dcpEnd = -32768, -16384

// The bits of word 30.
const dcpRunning, dcpHeld, dcpWaiting, dcpDelayed, dcpEvent, dcpCompleted, dcpFailed = 1, 2, 4, 8, 16, 32, 64

func TestDCP50TakesAProgramInAnyOrderAndRunsItsCycles(t *testing.T) {
	b := newDCP(t)
	b.configure("USE2 Pr_d USE3 Et")
	b.pin(200)
	// Soak for 30 s where it starts, fall at 60 °C a minute, soak with the event on, and step back.
	words := [][2]int{
		{1301, 2}, {1302, 1}, {1320, dcpSoak}, {1336, 30}, {1305, 140}, {1321, 60}, {1306, dcpSoak}, {1338, 130},
		{1307, 200}, {1323, 10000}, {1324, dcpEnd}, {1309, 761}, {1351, 9959}, {1352, 0x2001},
	}
	rand.New(rand.NewPCG(5, 6)).Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
	for _, w := range words {
		b.write(w[:]...)
	}
	b.powerCut(0)
	for _, w := range words {
		b.wantWords(uint16(w[0]), w[1])
	}
	b.run(time.Second)
	b.write(1300, 0)
	b.wantWords(2, 200)
	b.wantWords(30, dcpRunning, 3, 1, 30, 0, 0, 0, 2)
	b.refuses(1104, 5, 1301, 3, 1100, 0, 29, 1, 2, 50, 7, 2, 7, 8)
	b.run(time.Minute + 300*time.Millisecond)
	b.wantWords(2, 170)
	b.write(34, 1)
	b.wantOutputs(true, false)
	b.run(time.Minute)
	b.wantWords(30, dcpRunning|dcpHeld, 3, 2, 30)
	b.write(34, 2)
	b.run(40 * time.Second)
	b.wantWords(30, dcpRunning|dcpEvent, 3, 3, 120)
	b.wantOutputs(true, true)
	b.run(90 * time.Second)
	b.wantWords(37, 1)
	b.run(3 * time.Minute)
	b.wantWords(30, dcpCompleted, 3, 0, 0, 0, 0, 0, 0)
	b.wantOutputs(false, false)
	b.powerCut(0)
	b.wantWords(2, 200)
}

func TestDCP50DelaysATimedProgramAndRecoversWarmOrCold(t *testing.T) {
	b := newDCP(t)
	b.pin(100)
	b.configure("StOn SEtP")
	b.write(2, 50, 1104, 150, 1136, 10, 1105, dcpEnd, 29, 1, 35, 1, 1100, 2)
	b.run(time.Minute)
	b.write(34, 1)
	b.wantWords(30, dcpRunning|dcpHeld|dcpDelayed, 1, 1, 1)
	b.write(34, 2)
	b.run(6 * time.Minute)
	b.wantWords(2, 100)
	b.powerCut(time.Minute)
	b.run(time.Second)
	b.want(param.WorkingSetpoint, 100, 4)
	b.write(35, 0)
	b.powerCut(time.Minute)
	b.run(time.Second)
	b.wantWords(2, 50)
	b.run(time.Minute)
	b.write(34, 3)
	b.wantWords(2, 50)
	b.wantActivity(param.AtSetpoint)

	b.write(1100, 0)
	b.run(11 * time.Minute)
	b.wantWords(2, 150)
	b.wantWords(30, dcpFailed) // it never came near 150 °C
	b.write(1104, dcpEnd)
	b.refuses(1100, 0)
}

func TestDCP50GuaranteesSoaksOnly(t *testing.T) {
	b := newDCP(t)
	b.pin(100)
	b.write(29, 1, 1102, 1, 1103, 5, 1104, 120, 1136, 10, 1105, dcpSoak, 1106, dcpEnd, 36, 1, 1100, 0)
	b.run(time.Minute)
	b.wantWords(30, dcpRunning|dcpWaiting, 1, 2, 100)
	b.write(36, 0)
	b.run(20 * time.Second)
	b.wantWords(30, dcpRunning, 1, 2, 40)
	b.write(34, 3, 36, 2, 1100, 0)
	b.run(time.Minute)
	b.wantWords(30, dcpRunning|dcpHeld, 1, 2, 100)
	b.write(34, 2)
	b.run(61 * time.Second)
	b.wantWords(30, dcpCompleted)
}

func TestDCP50RunHoldInputTakesTheRunKeysPlace(t *testing.T) {
	b := newDCP(t, dcpInput, dcpInput+"\nswitch1 = { pin = \"GPIO26\" }")
	b.write(1104, 300)
	b.press("left+enter")
	b.wantWords(30, 0)
	for i, want := range []int{dcpRunning, dcpRunning | dcpHeld, dcpRunning} {
		b.board.GPIO("GPIO26").Ground(i != 1)
		b.run(time.Second)
		b.wantWords(30, want)
	}
	b.press("mode enter")
	b.powerCut(0)
	b.run(time.Second)
	b.wantWords(30, 0)
}

func TestDCP50ShowsAnImportedProfileAndEndsAtSegment16(t *testing.T) {
	b := newDCP(t)
	check(t, b.app.instruments[0].SetProfile(2, ramp))
	b.wantWords(1204, 620, dcpSoak, dcpEnd)
	b.wantWords(1220, 300, dcpSoak, dcpEnd)
	b.wantWords(1236, 200, 10)
	b.write(1400, 0)
	b.want(param.Segments, 15, 0)
	b.setBit(modbus.IllegalValue, 2, true)
}
