package web

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
)

// ErrNoInstrument is a Calibrator's error for a name that it does not know.
var ErrNoInstrument = errors.New("there is no instrument of that name")

// Calibrator sets a simulated instrument's signals. It returns once the instrument has read them.
type Calibrator func(instrument string, s Signals) error

// Signals is a request to the calibrator. What it leaves out stays as it is.
type Signals struct {
	TemperatureC Pinned  `json:"temperature_c"`
	ProbeMV      Pinned  `json:"probe_mv"`
	Fault        *string `json:"fault"` // "" clears it
}

// Pinned is a signal's new level. Given without a Value, as null, it frees the signal.
type Pinned struct {
	Given bool
	Value *float64
}

// UnmarshalJSON implements json.Unmarshaler.
func (p *Pinned) UnmarshalJSON(data []byte) error {
	p.Given = true
	if json.Unmarshal(data, &p.Value) != nil {
		return fmt.Errorf("%.40s is not a number or null", data)
	}
	return nil
}

func calibrate(set Calibrator) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		signals, err := readSignals(http.MaxBytesReader(w, r.Body, maxBody))
		if err == nil {
			err = set(r.PathValue("instrument"), signals)
		}
		_, tooLarge := errors.AsType[*http.MaxBytesError](err)
		switch {
		case err == nil:
			w.Header().Set("Content-Type", "application/json")
			_, _ = io.WriteString(w, "{}\n") // the client may have gone
		case tooLarge:
			fail(w, http.StatusRequestEntityTooLarge, fmt.Errorf("the body is over the limit of %d bytes", maxBody))
		case errors.Is(err, ErrNoInstrument):
			fail(w, http.StatusNotFound, err)
		default:
			fail(w, http.StatusBadRequest, err)
		}
	}
}

func readSignals(body io.Reader) (Signals, error) {
	var s Signals
	dec := json.NewDecoder(body)
	dec.DisallowUnknownFields()
	err := dec.Decode(&s)
	if err == nil && dec.More() {
		err = errors.New("there is more after the object")
	}
	if err != nil {
		return s, fmt.Errorf("the body must be a JSON object with temperature_c, probe_mv or fault: %w", err)
	}
	return s, nil
}

func fail(w http.ResponseWriter, status int, err error) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(map[string]string{"error": err.Error()}) // the client may have gone
}
