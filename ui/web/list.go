package web

import (
	"encoding/json"
	"io"
	"iter"
	"net/http"
	"reflect"
	"slices"
)

// listRoute answers with a JSON list, and holds the text of one entry at a time.
func listRoute[T any](path, summary string, list func(*call) (iter.Seq[T], error), query ...string) route {
	return route{
		method: http.MethodGet, path: path, summary: summary, query: query, out: reflect.TypeFor[[]T](), weight: longAnswer,
		handle: func(c *call) error {
			entries, err := list(c)
			if err == nil {
				sendList(c.w, entries)
			}
			return err
		},
	}
}

func sendList[T any](w http.ResponseWriter, entries iter.Seq[T]) {
	w.Header().Set("Content-Type", "application/json")
	_, _ = io.WriteString(w, "[") // the client may have gone
	separator := ""
	for entry := range entries {
		text, err := json.Marshal(entry)
		if err != nil {
			breakOff()
		}
		_, _ = io.WriteString(w, separator) // the next write tells
		if _, err := w.Write(text); err != nil {
			return
		}
		separator = ","
	}
	_, _ = io.WriteString(w, "]\n") // the client may have gone
}

// eachOf is for a list that is already in memory.
func eachOf[T any](list func(*call, none) ([]T, error)) func(*call) (iter.Seq[T], error) {
	return func(c *call) (iter.Seq[T], error) {
		all, err := list(c, none{})
		return slices.Values(all), err
	}
}

// breakOff drops the connection, so that an answer which cannot be finished does not look whole.
func breakOff() { panic(http.ErrAbortHandler) }

// inParts goes through what next reads, until a part is empty. It reads the first at once, while an error can still be the answer.
func inParts[T any](next func() ([]T, error)) (iter.Seq[T], error) {
	part, err := next()
	return func(yield func(T) bool) {
		for len(part) > 0 {
			for _, entry := range part {
				if !yield(entry) {
					return
				}
			}
			var err error
			if part, err = next(); err != nil {
				breakOff()
			}
		}
	}, err
}
