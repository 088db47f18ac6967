package sequence

import (
	"time"

	"quarterdin/controller/guard"
	"quarterdin/controller/param"
)

// hostWatch notices a master that has fallen silent.
type hostWatch struct {
	replies int64
	quiet   time.Duration
}

func (s *Stage) watchHost(replies int64, elapsed time.Duration) {
	h := &s.host
	h.quiet += elapsed
	// Whoever turns control on gives the master a full timeout to come back.
	if replies != h.replies || s.state.Mode == param.ModeOff {
		h.replies, h.quiet = replies, 0
	}
	s.state.HostSilent = s.set.HostTimeout > 0 && h.quiet >= s.set.HostTimeout
	if s.fallsBack(param.FallBackOff) {
		s.fail(guard.HostSilent, s.now.LastC)
	}
}

func (s *Stage) fallsBack(how param.Fallback) bool {
	return s.state.HostSilent && s.set.HostFallback == how
}
