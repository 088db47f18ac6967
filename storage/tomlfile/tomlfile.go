// Package tomlfile decodes TOML strictly, and remembers the line of every key so
// that later checks can point at it.
package tomlfile

import (
	"errors"
	"reflect"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"quarterdin/storage/textfile"
)

// Free is a table whose keys the caller checks itself, through Doc.Entries.
type Free map[string]any

// Entry is one key of a Free table, with dots, and its value as text.
type Entry struct {
	Key, Text string
	Line      int
}

// Doc is a decoded file. A path is keys and list places joined by dots: instrument.0.name.
type Doc struct {
	file    textfile.File
	lines   map[string]int
	entries map[string][]Entry
}

// Decode fills the struct at into by its toml tags. It refuses unknown keys,
// values of the wrong kind, and numbers that are not finite.
func Decode[T any](file textfile.File, into *T) (*Doc, error) {
	if err := checkSize(file); err != nil {
		return nil, err
	}
	doc := &Doc{file: file, lines: map[string]int{}, entries: map[string][]Entry{}}
	text := []byte(file.Text)
	if err := doc.check(text, reflect.TypeFor[T]()); err != nil {
		return nil, err
	}
	if err := toml.Unmarshal(text, into); err != nil {
		line := 0
		if at, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ = at.Position()
		}
		return nil, file.Errorf(line, "%s", strings.TrimPrefix(err.Error(), "toml: "))
	}
	return doc, nil
}

// Has reports whether the file gives path.
func (d *Doc) Has(path string) bool { return d.lines[path] != 0 }

// Line returns where path is given or, failing that, its nearest table.
func (d *Doc) Line(path string) int {
	for path != "" && !d.Has(path) {
		path = path[:max(strings.LastIndexByte(path, '.'), 0)]
	}
	return d.lines[path]
}

// Errorf returns an error at the line of path.
func (d *Doc) Errorf(path, format string, args ...any) error {
	return d.file.Errorf(d.Line(path), format, args...)
}

// Keys lists the keys that the file gives in the table at path.
func (d *Doc) Keys(path string) (keys []string) {
	for given := range d.lines {
		if key, ok := strings.CutPrefix(given, path+"."); ok && !strings.Contains(key, ".") {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	return keys
}

// Entries lists the Free table at path, in the file's order.
func (d *Doc) Entries(path string) []Entry { return d.entries[path] }
