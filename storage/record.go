package storage

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"time"

	"quarterdin/controller"
	"quarterdin/controller/guard"
	"quarterdin/controller/param"
	"quarterdin/controller/profile"
)

// These types are the stored format. They repeat the engine's on purpose, and
// hold names for numbers, so that the engine can change while old files still open.

type settingsRecord struct {
	Model  string            `json:"model"`
	Values map[string]string `json:"values"`
}

type profileRecord struct {
	Name     string          `json:"name"`
	StartC   float64         `json:"start_c"`
	Segments []segmentRecord `json:"segments"`
}

type segmentRecord struct {
	TargetC float64 `json:"target_c"`
	RampS   float64 `json:"ramp_s,omitempty"`
	SoakS   float64 `json:"soak_s,omitempty"`
}

type stateRecord struct {
	Mode    string  `json:"mode"`
	Held    bool    `json:"held,omitempty"`
	Outcome string  `json:"outcome,omitempty"`
	Fault   string  `json:"fault,omitempty"`
	FaultC  float64 `json:"fault_c,omitempty"`
	Segment int     `json:"segment"`
	IntoS   float64 `json:"into_s"`
	FiringS float64 `json:"firing_s"`
	PeakC   float64 `json:"peak_c"`
	LastC   float64 `json:"last_c"`
	LoadPct float64 `json:"load_pct"`
}

var (
	modeNames    = []string{param.ModeOff: "off", param.ModeAuto: "auto", param.ModeManual: "manual"}
	outcomeNames = []string{controller.Completed: "completed", controller.Stopped: "stopped", controller.Failed: "fault"}
)

func duration(seconds float64) time.Duration {
	return time.Duration(math.Round(seconds*1e6)) * time.Microsecond
}

func decodeSettings(body []byte, model string, table *param.Table, into *param.Values) error {
	var r settingsRecord
	if err := json.Unmarshal(body, &r); err != nil {
		return err
	}
	if r.Model != model {
		return fmt.Errorf("these settings are a %s's, not a %s's; give the new instrument another name", r.Model, model)
	}
	for name, text := range r.Values {
		change, err := table.ParseSetting(name, text)
		if err != nil {
			return fmt.Errorf("%w; a newer quarterdin may have written it", err)
		}
		into[change.ID] = change.Value
	}
	return nil
}

func encodeProfile(p *profile.Profile) ([]byte, error) {
	if p == nil {
		return nil, nil
	}
	r := profileRecord{Name: p.Name, StartC: p.StartC}
	for _, s := range p.Segments {
		r.Segments = append(r.Segments, segmentRecord{s.TargetC, s.Ramp.Seconds(), s.Soak.Seconds()})
	}
	return json.Marshal(r)
}

func decodeProfile(body []byte) (*profile.Profile, error) {
	var r profileRecord
	if err := json.Unmarshal(body, &r); err != nil {
		return nil, err
	}
	p := &profile.Profile{Name: r.Name, StartC: r.StartC}
	for _, s := range r.Segments {
		p.Segments = append(p.Segments, profile.Segment{TargetC: s.TargetC, Ramp: duration(s.RampS), Soak: duration(s.SoakS)})
	}
	return p, p.Validate()
}

func encodeState(s controller.State) ([]byte, error) {
	return json.Marshal(stateRecord{
		Mode: modeNames[s.Mode], Held: s.Held, Outcome: outcomeNames[s.Outcome], Fault: s.Fault.String(), FaultC: s.FaultC,
		Segment: s.Position.Segment, IntoS: s.Position.Into.Seconds(), FiringS: s.FiringTime.Seconds(),
		PeakC: s.PeakC, LastC: s.LastC, LoadPct: s.LoadPct,
	})
}

func decodeState(body []byte) (controller.State, error) {
	var r stateRecord
	if err := json.Unmarshal(body, &r); err != nil {
		return controller.State{}, err
	}
	faults := append(guard.Faults(), guard.None)
	fault := slices.IndexFunc(faults, func(f guard.Fault) bool { return f.String() == r.Fault })
	mode, outcome := slices.Index(modeNames, r.Mode), slices.Index(outcomeNames, r.Outcome)
	if min(fault, mode, outcome) < 0 {
		return controller.State{}, fmt.Errorf("unknown mode %q, outcome %q or fault %q", r.Mode, r.Outcome, r.Fault)
	}
	return controller.State{
		Stage: controller.Stage{
			Mode: param.ControlMode(mode), Held: r.Held, Outcome: controller.Outcome(outcome),
			Fault: faults[fault], FaultC: r.FaultC,
		},
		Position:   profile.Position{Segment: r.Segment, Into: duration(r.IntoS)},
		FiringTime: duration(r.FiringS), PeakC: r.PeakC, LastC: r.LastC, LoadPct: r.LoadPct,
	}, nil
}
