package web

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"net/http"
	"slices"

	"quarterdin/controller"
	"quarterdin/controller/cone"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/controller/record"
	"quarterdin/ui/field"
)

type segment struct {
	TargetC   float64 `json:"target_c"`
	RampS     float64 `json:"ramp_s,omitempty"`
	RateCPerH float64 `json:"rate_c_per_h,omitempty"`
	Full      bool    `json:"full,omitempty"`
	Cone      string  `json:"cone,omitempty"`
	SoakS     float64 `json:"soak_s,omitempty"`
	Endless   bool    `json:"endless,omitempty"`
	Events    uint8   `json:"events,omitempty"`
	Stays     bool    `json:"stays,omitempty"`
}

// schedule is a profile as the API has it. Number and Revision are told of a stored one.
type schedule struct {
	Number      int             `json:"number,omitempty"`
	Name        string          `json:"name"`
	StartC      *float64        `json:"start_c"`
	Segments    []segment       `json:"segments"`
	DelayS      float64         `json:"delay_s,omitempty"`
	Cycles      int             `json:"cycles,omitempty"`
	Holdback    *float64        `json:"holdback,omitempty"`
	AlarmLimits map[int]float64 `json:"alarm_limits,omitempty"`
	Revision    revision        `json:"revision,omitempty"`
}

func scheduleOf(number int, p *profile.Profile) schedule {
	s := schedule{number, p.Name, &p.StartC, []segment{}, p.Delay.Seconds(), p.Cycles, p.Holdback, p.AlarmLimits, 0}
	if number != 0 {
		s.Revision = revisionOf(p)
	}
	for _, g := range p.Segments {
		s.Segments = append(s.Segments, segment{g.TargetC, g.Ramp.Seconds(), g.RateCPerH, g.Full, g.Cone, g.Soak.Seconds(), g.Endless, g.Events, g.Stays})
	}
	return s
}

func (s *schedule) profile() *profile.Profile {
	p := &profile.Profile{Name: s.Name, StartC: profile.RoomC, Delay: seconds(s.DelayS), Cycles: s.Cycles, Holdback: s.Holdback, AlarmLimits: s.AlarmLimits}
	if s.StartC != nil {
		p.StartC = *s.StartC
	}
	for _, g := range s.Segments {
		p.Segments = append(p.Segments, profile.Segment{
			TargetC: g.TargetC, Ramp: seconds(g.RampS), RateCPerH: g.RateCPerH, Full: g.Full, Cone: g.Cone,
			Soak: seconds(g.SoakS), Endless: g.Endless, Events: g.Events, Stays: g.Stays,
		})
	}
	return p
}

func profiles(_ *call, in Instrument, _ none) ([]schedule, error) {
	all, stored := []schedule{}, in.Profiles()
	for _, number := range slices.Sorted(maps.Keys(stored)) {
		all = append(all, scheduleOf(number, stored[number]))
	}
	return all, nil
}

func saveProfile(c *call, in Instrument, s schedule) (schedule, error) {
	given, err := c.whole("number", math.MaxInt16)
	number, p, snap := int(given), s.profile(), in.Snapshot()
	if err = cmp.Or(err, controller.CheckProfile(p, &snap.Values)); err != nil {
		return schedule{}, err
	}
	if c.Method == http.MethodPost {
		number, err = addProfile(in, p)
		return scheduleOf(number, p), err
	}
	if s.Number != 0 && s.Number != number {
		s.Revision = 0 // it is being copied, and the revision is the original's
	}
	unchanged := func(t field.Attempt) error { return s.Revision.check(number, t.Profiles[number]) }
	return scheduleOf(number, p), field.Provided(in.Instrument, unchanged).SetProfile(number, p)
}

var errTaken = errors.New("another client has taken the number")

// addProfile takes the first number that is still free when its turn comes.
func addProfile(in Instrument, p *profile.Profile) (int, error) {
	for number := 1; float64(number) <= in.Table()[param.ProfileNumber].Max; number++ {
		if in.Profiles()[number] != nil {
			continue
		}
		free := func(t field.Attempt) error {
			if t.Profiles[number] != nil {
				return errTaken
			}
			return nil
		}
		if err := field.Provided(in.Instrument, free).SetProfile(number, p); !errors.Is(err, errTaken) {
			return number, err
		}
	}
	return 0, param.Refuse("No room", "every profile number is in use; delete or replace one")
}

func deleteProfile(c *call, in Instrument, _ none) (none, error) {
	number, err := c.whole("number", math.MaxInt16)
	if err != nil {
		return none{}, err
	}
	if in.Profiles()[int(number)] == nil {
		return none{}, refusal(http.StatusNotFound, fmt.Sprintf("there is no profile %d", number))
	}
	return none{}, in.SetProfile(int(number), nil)
}

type shelf struct {
	BuiltIn []schedule `json:"built_in"`
	Cones   []string   `json:"cones"`
}

func library(*call, none) (shelf, error) {
	s := shelf{Cones: cone.Names()}
	for _, p := range profile.BuiltIn() {
		s.BuiltIn = append(s.BuiltIn, scheduleOf(0, p))
	}
	return s, nil
}

type coneRequest struct {
	Cone     string  `json:"cone"`
	Speed    string  `json:"speed"`
	PreheatS float64 `json:"preheat_s"`
	HoldS    float64 `json:"hold_s"`
	SlowCool bool    `json:"slow_cool"`
}

func coneFire(_ *call, r coneRequest) (schedule, error) {
	p, err := profile.ConeFire{Cone: r.Cone, Speed: r.Speed, Preheat: seconds(r.PreheatS), Hold: seconds(r.HoldS), SlowCool: r.SlowCool}.Profile()
	if err != nil {
		return schedule{}, err
	}
	return scheduleOf(0, p), nil
}

func (s *server) importSchedule(c *call, file upload) (schedule, error) {
	name := c.URL.Query().Get("name")
	if name == "" {
		name = "schedule"
	}
	p, err := s.ReadSchedule(name, file, c.URL.Query().Get("units"))
	if err != nil {
		return schedule{}, err
	}
	return scheduleOf(0, p), nil
}

type exported struct {
	FileName string   `json:"file_name"`
	Text     string   `json:"text"`
	Lost     []string `json:"lost"`
}

func (s *server) exportSchedule(c *call, in schedule) (exported, error) {
	file, err := s.WriteSchedule(in.profile(), c.URL.Query().Get("to"))
	return exported{fileName(in.Name, file.Extension), string(file.Text), file.Lost}, err
}

type rehearsal struct {
	// Curve is seconds and °C.
	Curve     [][2]float64 `json:"curve"`
	DurationS float64      `json:"duration_s"`
	EnergyKWh float64      `json:"energy_kwh"`
	Cost      float64      `json:"cost"`
	Cone      string       `json:"cone"`
	Slow      []int        `json:"slow_segments"`
	Stuck     int          `json:"stuck_segment"`
	// KnownToC is the hottest at which a firing has shown the kiln's losses. Above it the answer is less sure.
	KnownToC float64 `json:"known_to_c"`
}

// hottest finds the recent run that tells most about the kiln's losses.
func (c *call) hottest(instrument string) (best record.Run) {
	const recent = 10
	if h, err := c.appliance.History(); err == nil {
		runs, _ := h.Runs(record.Query{Instrument: instrument, Limit: recent}) // without them the tuned model serves
		for _, r := range runs {
			if r.Outcome != record.Failed && r.HotC > best.HotC {
				best = r
			}
		}
	}
	return best
}

func dryRun(c *call, in Instrument, s schedule) (out rehearsal, _ error) {
	const glowingC = 500
	p, snap := s.profile(), in.Snapshot()
	v := &snap.Values
	if err := controller.CheckProfile(p, v); err != nil {
		return out, err
	}
	full, most := 60*v[param.ModelRise], controller.MostHeatPct(v)/100
	if full == 0 || most <= 0 {
		return out, param.Refuse("Not tuned", "a dry run needs this kiln's model; run autotune first")
	}
	kiln := profile.Kiln{RiseCPerH: full * most, LossPerH: v[param.ModelLoss]}
	if hot := c.hottest(in.Name()); hot.HotC > glowingC {
		kiln.HotC, kiln.HotLossCPerH = hot.HotC, max(full*hot.HotOutputPct/100-hot.HotCPerH, 0)
	}
	r := kiln.Rehearse(p, profile.WaitingOf(v))
	var work cone.Meter
	for i, point := range r.Curve {
		work.Add(point.TempC, point.At-r.Curve[max(i-1, 0)].At)
		out.Curve, out.DurationS = append(out.Curve, [2]float64{point.At.Seconds(), math.Round(point.TempC*10) / 10}), point.At.Seconds()
	}
	out.EnergyKWh = r.FullPower.Hours() * most * v[param.HeaterKW]
	out.Cost, out.Cone, out.Slow, out.Stuck, out.KnownToC = out.EnergyKWh*v[param.EnergyPrice], work.Down(), r.Slow, r.Stuck, kiln.HotC
	return out, nil
}
