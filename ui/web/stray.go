package web

import (
	"fmt"
	"net/http"
	"strings"
)

// isStray reports whether a request is for the API, but for none of its routes.
func isStray(mux *http.ServeMux, r *http.Request) bool {
	_, pattern := mux.Handler(r)
	return pattern == "" && strings.HasPrefix(r.URL.Path+"/", "/api/")
}

// stray puts the API's form of an error in place of the mux's plain text.
type stray struct {
	http.ResponseWriter
	method   string
	answered bool
}

func (s *stray) WriteHeader(status int) {
	switch status {
	case http.StatusNotFound:
		s.refuse(status, "there is no such route; "+apiRoot+"/openapi.json lists them")
	case http.StatusMethodNotAllowed:
		s.refuse(status, fmt.Sprintf("this route takes %s, not %.20s", s.Header().Get("Allow"), s.method))
	default:
		s.ResponseWriter.WriteHeader(status)
	}
}

func (s *stray) refuse(status int, text string) {
	s.answered = true
	fail(s.ResponseWriter, refusal(status, text))
}

func (s *stray) Write(p []byte) (int, error) {
	if s.answered {
		return len(p), nil
	}
	return s.ResponseWriter.Write(p)
}
