package measure

import (
	"time"

	"quarterdin/controller/atmosphere"
	"quarterdin/controller/param"
	"quarterdin/controller/probe"
	"quarterdin/controller/sensor"
)

// Probe is the part of probe care that outlasts a restart.
type Probe struct {
	Results  probe.Results
	Repeats  bool
	NextTest time.Duration
}

// care looks after a zirconia probe.
type care struct {
	Probe
	test probe.Test
}

// Probe is not to be changed.
func (s *Stage) Probe() *Probe { return &s.care.Probe }

// ProbeTest is the tests under way, and where they have got to.
func (s *Stage) ProbeTest() (probe.Tests, probe.Step) { return s.care.test.Tests, s.care.test.Step }

// CommandProbe takes param.ProbeStart or param.ProbeRunning.
func (s *Stage) CommandProbe(c param.Change, suspended bool) error {
	switch {
	case c.Value == 0:
		s.care.Repeats = s.care.Repeats && c.ID != param.ProbeStart
		s.cancelTests()
		return nil
	case c.ID == param.ProbeStart:
		return s.startTests(s.set.ProbeTests, suspended)
	default:
		return s.startTests(probe.Tests(c.Value), suspended)
	}
}

func (s *Stage) hasSignals(suspended bool) bool {
	return s.chain.Inputs[0].Fault == sensor.OK && s.chain.Inputs[1].Fault == sensor.OK && !suspended
}

func (s *Stage) signals() probe.Signals {
	mV, tempC := s.chain.Inputs[1].Unfiltered, s.chain.Inputs[0].Unfiltered
	return probe.Signals{MV: mV, TempC: tempC, OxygenPct: atmosphere.OxygenPct(mV, tempC)}
}

func (s *Stage) startTests(tests probe.Tests, suspended bool) error {
	c := &s.care
	switch {
	case tests == 0:
		return param.Refuse("No test selected", "probe.tests is none")
	case c.test.Step != probe.Idle:
		return param.Refuse("Test running", "a probe test is running")
	case !s.set.HasProbe:
		return param.Refuse("No probe in use", "a probe test needs a process source that reads the probe")
	case !s.hasSignals(suspended):
		return param.Refuse("No probe signal", "a probe test needs both inputs to be good")
	case !s.set.Sense.Inputs[0].Type.IsTemperature() || s.chain.Inputs[0].Value < s.set.ProbeMinC:
		return param.Refuse("Probe too cold", "the probe is below probe.min_temperature")
	}
	c.test = probe.Begin(tests, &s.set.Probe, s.signals(), &c.Results)
	c.NextTest, c.Repeats = s.set.ProbeInterval, s.set.ProbeInterval > 0
	return nil
}

// cancelTests keeps control frozen for a while, as the probe has yet to recover.
func (s *Stage) cancelTests() {
	if s.care.test.Step != probe.Idle {
		s.freeze.thawIn, s.care.test = s.set.Probe.LongestRecovery(), probe.Test{}
	}
	s.result.Shunt, s.result.Air = false, false
}

func (s *Stage) careForProbe(now Conditions, elapsed time.Duration) {
	c, interval := &s.care, s.set.ProbeInterval
	c.Repeats = c.Repeats && interval > 0
	if c.Repeats {
		c.NextTest = min(c.NextTest, interval) - elapsed
	}
	if c.Repeats && c.NextTest <= 0 {
		c.NextTest = interval
		if now.ControlOn {
			_ = s.startTests(s.set.ProbeTests, now.Suspended) // one that cannot start waits for the next turn
		}
	}
	if !s.hasSignals(now.Suspended) {
		s.cancelTests()
	}
	if c.test.Step != probe.Idle {
		c.test.Advance(&s.set.Probe, s.signals(), &c.Results, elapsed)
		s.freeze.thawIn = s.set.Sense.Inputs[1].FilterTime // for the test to leave the filter
	}
	s.result.Shunt, s.result.Air = c.test.Shunt(), c.test.Air()
}
