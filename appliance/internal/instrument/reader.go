package instrument

import (
	"sync"
	"time"

	"quarterdin/appliance/internal/task"
	"quarterdin/controller/sensor"
	"quarterdin/hal"
)

// Reader polls a converter in a task of its own, so that a slow bus only ages the sample.
type Reader struct {
	*task.Task
	converter hal.Converter

	mu     sync.Mutex // held only to copy
	latest sensor.Sample
	readAt time.Duration
}

// NewReader returns a reader that has no sample yet.
func NewReader(name string, converter hal.Converter) *Reader {
	r := &Reader{converter: converter, latest: sensor.Sample{Fault: sensor.Pending}}
	r.Task = task.New(name, r.poll)
	return r
}

// poll dates a sample from before the transfer, so one that hung on the bus is known to be old.
func (r *Reader) poll(now time.Duration) time.Duration {
	sample, wait := r.converter.Poll()
	if sample.Fault != sensor.Pending {
		r.mu.Lock()
		r.latest, r.readAt = sample, now
		r.mu.Unlock()
	}
	return now + wait
}

// Sample returns the newest sample, with its age.
func (r *Reader) Sample(now time.Duration) sensor.Sample {
	r.mu.Lock()
	defer r.mu.Unlock()
	s := r.latest
	if s.Fault != sensor.Pending {
		s.Age = max(now-r.readAt, 0)
	}
	return s
}
