// Package storm is a seeded, deterministic test of the whole appliance. It draws an
// instrument, a kiln and a sequence of commands and misfortunes, plays them in simulated
// time, and judges by the kiln's true temperature and the pins. It lists no parameter:
// whatever a model declares as writable is written. Only tests use it.
package storm

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"time"

	"quarterdin/appliance/model"
)

// Storm is the runs from one seed on.
type Storm struct {
	Models []*model.Model
	Build  Builder
	// Only, if set, is the one rule whose failures count.
	Only Rule
}

// Failure is a run that broke a rule.
type Failure struct {
	Seed     uint64
	Rule     Rule
	Detail   string
	scenario *scenario
}

// Error gives the shortest sequence found that still breaks the rule.
func (f *Failure) Error() string {
	var text strings.Builder
	fmt.Fprintf(&text, "seed %d breaks the rule %q: %s\n%s\n", f.Seed, f.Rule, f.Detail, f.scenario.title)
	for i, step := range f.scenario.steps {
		fmt.Fprintf(&text, "%3d. %s\n", i+1, step.text)
	}
	fmt.Fprintf(&text, "Repeat it with: make storm SEED=%d HOURS=0", f.Seed)
	return text.String()
}

// Tally is how much was tried.
type Tally struct {
	Runs, Steps int
	// Running is the time in which an appliance was running, and Heating that in which its heater had power.
	Running, Heating time.Duration
	// Tested counts the runs in which each rule had something to forbid.
	Tested map[Rule]int
}

func (t *Tally) add(run *Tally) {
	t.Runs, t.Steps, t.Running, t.Heating = t.Runs+1, t.Steps+run.Steps, t.Running+run.Running, t.Heating+run.Heating
	for rule := range run.Tested {
		t.Tested[rule]++
	}
}

func (t *Tally) String() string {
	text := fmt.Sprintf("%d runs, %d steps, %.0f simulated hours, %.0f of them with the heater on. Runs that tested each rule:",
		t.Runs, t.Steps, t.Running.Hours(), t.Heating.Hours())
	for _, rule := range Rules {
		text += fmt.Sprintf("\n%8d %s", t.Tested[rule], rule)
	}
	return text
}

// Run plays one seed after another on every processor, until they add up to a time or one fails. It plays at least one.
func (s *Storm) Run(seed uint64, until time.Duration) (*Tally, *Failure) {
	var (
		mu      sync.Mutex
		workers sync.WaitGroup
		total   = &Tally{Tested: map[Rule]int{}}
		first   *Failure
		next    = seed
	)
	take := func() (uint64, bool) {
		mu.Lock()
		defer mu.Unlock()
		next++
		return next - 1, first == nil && (next == seed+1 || total.Running < until)
	}
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for seed, more := take(); more; seed, more = take() {
				tally, failure := s.play(draw(seed, s.Models))
				mu.Lock()
				total.add(tally)
				if failure != nil && (first == nil || failure.Seed < first.Seed) {
					first = failure
				}
				mu.Unlock()
			}
		})
	}
	workers.Wait()
	if first != nil {
		first = s.shrink(first)
	}
	return total, first
}

// shrink drops ever smaller stretches of the sequence, for as long as the same rule is broken without them.
func (s *Storm) shrink(f *Failure) *Failure {
	for size := len(f.scenario.steps); size > 0; size /= 2 {
		for from := 0; from < len(f.scenario.steps); {
			shorter := *f.scenario
			shorter.steps = slices.Delete(slices.Clone(shorter.steps), from, min(from+size, len(shorter.steps)))
			if _, again := s.play(&shorter); again != nil && again.Rule == f.Rule {
				f = again
			} else {
				from += size
			}
		}
	}
	return f
}

func (s *Storm) play(sc *scenario) (tally *Tally, failure *Failure) {
	w := &world{scenario: sc, only: s.Only, tally: Tally{Tested: map[Rule]int{NoPanic: 1}}}
	played := *sc
	played.steps = nil
	defer func() {
		if cause := recover(); cause != nil {
			w.broke(NoPanic, "%v\n%s", cause, debug.Stack())
		}
		if tally, failure = &w.tally, w.failure; failure != nil {
			failure.Seed, failure.scenario = sc.seed, &played
		}
	}()
	w.open(s.Build)
	defer w.close()
	for _, step := range sc.steps {
		if w.failure != nil {
			break
		}
		played.steps = append(played.steps, step)
		w.tally.Steps++
		step.do(w)
		w.observe()
	}
	return nil, nil
}
