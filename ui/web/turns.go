package web

import (
	"net/http"
	"time"
)

// weight is why a request may need megabytes. A light one, such as a stop, never waits for another.
type weight uint8

const (
	light weight = iota
	largeBody
	longAnswer
	weights
)

// turnPatience is less than the page and the commands wait for an answer.
const turnPatience = 10 * time.Second

// turns holds a token for each heavy request under way, so that many clients cost no more than a few.
type turns [weights]chan struct{}

func newTurns() turns {
	// With two long answers, one slow download does not hold up the page's charts.
	return turns{largeBody: make(chan struct{}, 1), longAnswer: make(chan struct{}, 2)}
}

func (s *server) inTurn(r route, c *call) error {
	if r.weight == light {
		return r.handle(c)
	}
	select {
	case s.turns[r.weight] <- struct{}{}:
		defer func() { <-s.turns[r.weight] }()
		return r.handle(c)
	case <-c.Context().Done():
		return c.Context().Err()
	case <-time.After(turnPatience):
		c.w.Header().Set("Retry-After", "5")
		return refusal(http.StatusServiceUnavailable, "other large requests are under way; try again")
	}
}
