package calendar

import (
	"crypto/rand"
	"sync"
	"time"

	"quarterdin/appliance/internal/task"
	"quarterdin/controller"
)

// Simulated is the calendar of a simulated board. It has a clock with a battery, until it is told otherwise.
type Simulated struct {
	clock task.Clock

	mu       sync.Mutex
	epoch    time.Time // when clock read 0
	unset    bool
	boot     string
	bootedAt time.Duration
	host     *Machine // whose boot it shares, until its first power cut
}

// Simulate returns a calendar that runs on a clock from a date. With a host, a new process on that machine is a restart.
func Simulate(clock task.Clock, from time.Time, host *Machine) *Simulated {
	return &Simulated{clock: clock, epoch: from.Add(-clock()), boot: rand.Text(), host: host}
}

// Boot is the return of the power.
func (s *Simulated) Boot() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.boot, s.bootedAt, s.host = rand.Text(), s.clock(), nil
}

// Jump moves the date, and says whether anything vouches for it afterwards.
func (s *Simulated) Jump(by time.Duration, believed bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.epoch, s.unset = s.epoch.Add(by), !believed
}

// Date is the wall clock, right or wrong.
func (s *Simulated) Date() time.Time {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.epoch.Add(s.clock())
}

// Now is as a Machine's.
func (s *Simulated) Now() controller.Stamp {
	s.mu.Lock()
	defer s.mu.Unlock()
	now := controller.Stamp{Boot: s.boot, Uptime: s.clock() - s.bootedAt}
	if s.host != nil {
		now = s.host.Now()
	}
	now.UnixS = 0
	if !s.unset {
		now.UnixS = s.epoch.Add(s.clock()).Unix()
	}
	return now
}
