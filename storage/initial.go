package storage

import (
	"encoding/json"

	"quarterdin/controller/param"
)

// initialRecord is the configuration file's initial values, as they were at the last start.
type initialRecord struct {
	Values map[string]string `json:"values"`
}

func decodeInitial(body []byte) (map[string]string, error) {
	r := initialRecord{Values: map[string]string{}}
	err := json.Unmarshal(body, &r)
	return r.Values, err
}

// SaveInitial stores Saved.Initial for the next start. The settings, unless nil, go
// in the same write, so that no value counts as seen before it has been applied.
func (sh *Shelf) SaveInitial(seen map[string]string, settings *param.Values) error {
	if seen == nil {
		seen = map[string]string{}
	}
	body, err := json.Marshal(initialRecord{seen})
	changes := records{sh.name + initialKey: body}
	if err == nil && settings != nil {
		err = sh.encodeSettings(settings, changes)
	}
	if err != nil {
		return err
	}
	return sh.store.writeSettings(changes)
}
