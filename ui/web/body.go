package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"quarterdin/controller/profile"
)

// maxValues is more than a schedule has with every key of every segment. Decoded, a value can take 80 bytes for its two of text.
const maxValues = 16000

func decode[T any](body io.Reader, into *T) error {
	raw, err := io.ReadAll(body)
	if file, ok := any(into).(*upload); ok {
		*file = raw
		return err
	}
	if err != nil || len(bytes.TrimSpace(raw)) == 0 {
		return err
	}
	if countValues(raw) > maxValues {
		return fmt.Errorf("the body has more than the limit of %d values; a schedule may have up to %d segments", maxValues, profile.MaxSegments)
	}
	dec := json.NewDecoder(bytes.NewReader(raw))
	dec.DisallowUnknownFields()
	if err = dec.Decode(into); err == nil && dec.More() {
		err = errors.New("there is more after the object")
	}
	if err != nil {
		return fmt.Errorf("the body is not the JSON that %s/openapi.json describes: %w", apiRoot, err)
	}
	return nil
}

// countValues counts the commas and opening brackets outside quotes, as each value in a list or an object follows one.
func countValues(text []byte) (count int) {
	quoted := false
	for at := 0; at < len(text); at++ {
		switch b := text[at]; {
		case b == '"':
			quoted = !quoted
		case quoted && b == '\\':
			at++
		case !quoted && (b == ',' || b == '[' || b == '{'):
			count++
		}
	}
	return count
}
