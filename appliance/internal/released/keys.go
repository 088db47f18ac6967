package released

import (
	"encoding/json"
	"reflect"
	"strings"
)

// AddKey adds a key of a document with one of its types. A path is like .zones[].pv, and "" is the document itself.
// Null is left out, as whether a sample shows it is chance.
func (f Facts) AddKey(document, path, kind string) {
	if kind != "null" {
		f.Addf("%s %s: %s", document, "$"+path, kind)
	}
}

// AddStruct adds the keys that a type declares with a tag, "json" or "toml".
func (f Facts) AddStruct(document, tag string, t reflect.Type) { f.addType(document, tag, "", t) }

func (f Facts) addType(document, tag, path string, t reflect.Type) {
	switch t.Kind() {
	case reflect.Pointer:
		f.addType(document, tag, path, t.Elem())
	case reflect.Slice, reflect.Array:
		f.AddKey(document, path, "array")
		f.addType(document, tag, path+"[]", t.Elem())
	case reflect.Map:
		f.AddKey(document, path, "object")
	case reflect.Struct:
		f.AddKey(document, path, "object")
		for _, field := range reflect.VisibleFields(t) {
			if name, _, _ := strings.Cut(field.Tag.Get(tag), ","); name != "" && name != "-" {
				f.addType(document, tag, path+"."+name, field.Type)
			}
		}
	case reflect.String:
		f.AddKey(document, path, "string")
	case reflect.Bool:
		f.AddKey(document, path, "boolean")
	case reflect.Float32, reflect.Float64:
		f.AddKey(document, path, "number")
	default:
		if zero := reflect.Zero(t); zero.CanInt() || zero.CanUint() {
			f.AddKey(document, path, "integer")
		}
	}
}

// AddSample adds the keys of some JSON that was really sent.
func (f Facts) AddSample(document string, sample []byte) error {
	var value any
	if err := json.Unmarshal(sample, &value); err != nil {
		return err
	}
	f.addValue(document, "", value)
	return nil
}

func (f Facts) addValue(document, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		f.AddKey(document, path, "object")
		for key, inner := range value {
			f.addValue(document, path+"."+key, inner)
		}
	case []any:
		f.AddKey(document, path, "array")
		for _, inner := range value {
			f.addValue(document, path+"[]", inner)
		}
	case string:
		f.AddKey(document, path, "string")
	case bool:
		f.AddKey(document, path, "boolean")
	case float64:
		f.AddKey(document, path, "number")
	}
}

// AddColumns adds the first line of a CSV file. Scripts count columns, so a new one must go at the end.
func (f Facts) AddColumns(document, text string) {
	heading, _, _ := strings.Cut(strings.TrimPrefix(text, "\uFEFF"), "\n")
	for i, name := range strings.Split(heading, ",") {
		f.Addf("%s column %02d: %s", document, i+1, name)
	}
}
