package web

import (
	"reflect"
	"regexp"
	"slices"
	"strings"
	"time"
)

// The parts of OpenAPI 3.1 that the description uses.
type (
	description struct {
		OpenAPI    string                                  `json:"openapi"`
		Info       map[string]string                       `json:"info"`
		Paths      map[string]map[string]operation         `json:"paths"`
		Components map[string]map[string]map[string]string `json:"components"`
	}
	operation struct {
		Summary    string                `json:"summary"`
		Parameters []argument            `json:"parameters,omitempty"`
		Body       *content              `json:"requestBody,omitempty"`
		Responses  map[string]content    `json:"responses"`
		Security   []map[string][]string `json:"security,omitempty"`
	}
	argument struct {
		Name     string `json:"name"`
		In       string `json:"in"`
		Required bool   `json:"required"`
		Schema   schema `json:"schema"`
	}
	content struct {
		Description string                       `json:"description"`
		Content     map[string]map[string]schema `json:"content"`
	}
	schema struct {
		Type       []string          `json:"type"`
		Format     string            `json:"format,omitempty"`
		Items      *schema           `json:"items,omitempty"`
		Properties map[string]schema `json:"properties,omitempty"`
		Values     *schema           `json:"additionalProperties,omitempty"`
	}
)

func typed(names ...string) schema { return schema{Type: names} }

var ownSchemas = map[reflect.Type]schema{
	reflect.TypeFor[time.Time]():   {Type: []string{"string"}, Format: "date-time"},
	reflect.TypeFor[upload]():      {Type: []string{"string"}, Format: "binary"},
	reflect.TypeFor[description](): typed("object"),
	reflect.TypeFor[Pinned]():      typed("number", "null"),
	reflect.TypeFor[reading]():     typed("number", "null"),
	reflect.TypeFor[Value]():       typed("number", "string", "null"),
	// A change of parameters may say true or false for on or off, and never null.
	reflect.TypeFor[map[string]Value](): {Type: []string{"object"}, Values: new(typed("number", "string", "boolean"))},
}

func schemaOf(t reflect.Type) (s schema) {
	if own, ok := ownSchemas[t]; ok {
		return own
	}
	switch t.Kind() {
	case reflect.Pointer:
		s = schemaOf(t.Elem())
		if !slices.Contains(s.Type, "null") {
			s.Type = append(s.Type, "null")
		}
	case reflect.Slice, reflect.Array:
		s = schema{Type: []string{"array", "null"}, Items: new(schemaOf(t.Elem()))}
	case reflect.Map:
		s = schema{Type: []string{"object", "null"}, Values: new(schemaOf(t.Elem()))}
	case reflect.Struct:
		s = schema{Type: []string{"object"}, Properties: map[string]schema{}}
		for _, f := range reflect.VisibleFields(t) {
			if name, _, _ := strings.Cut(f.Tag.Get("json"), ","); name != "" {
				s.Properties[name] = schemaOf(f.Type)
			}
		}
	case reflect.String:
		s = typed("string")
	case reflect.Bool:
		s = typed("boolean")
	case reflect.Float32, reflect.Float64:
		s = typed("number")
	default:
		s = typed("integer")
	}
	return s
}

func contentOf(text, media string, s schema) content {
	return content{text, map[string]map[string]schema{media: {"schema": s}}}
}

var pathArgument = regexp.MustCompile(`\{(\w+)\}`)

func (r *route) operation() operation {
	const asJSON = "application/json"
	op := operation{Summary: r.summary, Responses: map[string]content{"default": contentOf("Why not", asJSON, schemaOf(reflect.TypeFor[problem]()))}}
	for _, name := range pathArgument.FindAllStringSubmatch(r.path, -1) {
		op.Parameters = append(op.Parameters, argument{name[1], "path", true, typed("string")})
	}
	for _, name := range r.query {
		op.Parameters = append(op.Parameters, argument{name, "query", false, typed("string")})
	}
	if op.Responses["200"] = contentOf("Done", r.media, typed("string", "object")); r.out != nil {
		op.Responses["200"] = contentOf("Done", asJSON, schemaOf(r.out))
	}
	if r.in == reflect.TypeFor[upload]() {
		op.Body = new(contentOf("The file", "application/octet-stream", schemaOf(r.in)))
	} else if r.in != nil && r.in != reflect.TypeFor[none]() {
		op.Body = new(contentOf("The request", asJSON, schemaOf(r.in)))
	}
	if !r.public {
		op.Security = []map[string][]string{{"token": {}}, {"session": {}}}
	}
	return op
}

func (s *server) describe(*call, none) (description, error) {
	d := description{
		OpenAPI: "3.1.0", Paths: map[string]map[string]operation{},
		Info: map[string]string{"title": "quarterdin", "version": "1", "description": "Numbers are in °C, seconds and percent."},
		Components: map[string]map[string]map[string]string{"securitySchemes": {
			"token": {"type": "http", "scheme": "bearer"}, "session": {"type": "apiKey", "in": "cookie", "name": cookieName},
		}},
	}
	for _, r := range s.routes() {
		if d.Paths[apiRoot+r.path] == nil {
			d.Paths[apiRoot+r.path] = map[string]operation{}
		}
		d.Paths[apiRoot+r.path][strings.ToLower(r.method)] = r.operation()
	}
	return d, nil
}
