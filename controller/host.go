package controller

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

func (e *Engine) watchHost(in *Inputs, elapsed time.Duration) {
	h, timeout := &e.host, e.v.Duration(param.HostTimeout)
	// Whoever turns control on gives the master a full timeout to come back.
	if h.quiet += elapsed; in.Replies != h.replies || e.state.Mode == param.ModeOff {
		h.replies, h.quiet = in.Replies, 0
	}
	if e.v.SetBool(param.HostSilent, timeout > 0 && h.quiet >= timeout); e.fallsBack(param.FallBackOff) {
		e.latch(guard.HostSilent, e.state.LastC)
	}
}

func (e *Engine) fallsBack(how param.Fallback) bool {
	return e.v.Bool(param.HostSilent) && param.Fallback(e.v.Int(param.HostFallback)) == how
}
