// Package textfile reads the text files that users bring, however their editor
// saved them, and points at lines in them.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"quarterdin/storage/internal/charset"
)

// maxSize is the most that a file may usually hold.
const maxSize = 1 << 20

// File is a file's text in UTF-8, with plain line ends.
type File struct {
	Name string
	Text string
}

// Read loads a file.
func Read(path string) (File, error) {
	f, err := os.Open(path)
	if err != nil {
		return File{}, err
	}
	defer func() { _ = f.Close() }() // it was only read
	raw, err := io.ReadAll(io.LimitReader(f, maxSize+1))
	if err != nil {
		return File{}, err
	}
	return Decode(path, raw)
}

// plain also undoes the no-break spaces of text that was pasted from a web page.
var plain = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00A0", " ", "\u202F", " ")

// Decode takes UTF-8, UTF-16 or, failing those, Windows-1252. That last guess
// can touch only names and comments: digits and syntax are the same in every code page.
func Decode(name string, raw []byte) (File, error) { return DecodeUpTo(name, raw, maxSize) }

// DecodeUpTo is Decode with another limit.
func DecodeUpTo(name string, raw []byte, maxBytes int) (File, error) {
	f := File{Name: name}
	if len(raw) > maxBytes {
		return f, f.Errorf(0, "the file is larger than the limit of %d MB", maxBytes>>20)
	}
	text, err := detect(raw).NewDecoder().Bytes(raw)
	if err != nil || bytes.IndexByte(text, 0) >= 0 {
		return f, f.Errorf(0, "this is not a text file; save it as plain text")
	}
	f.Text = plain.Replace(strings.TrimRight(strings.TrimLeft(string(text), "\uFEFF"), "\x1A"))
	return f, nil
}

func detect(raw []byte) encoding.Encoding {
	switch wide := charset.UTF16(raw); {
	case wide != nil:
		return wide
	case utf8.Valid(raw), bytes.HasPrefix(raw, []byte("\uFEFF")):
		return unicode.UTF8
	default:
		return charmap.Windows1252
	}
}

// LineAt returns the line, from 1, of a byte offset in the text.
func (f File) LineAt(offset int) int {
	return 1 + strings.Count(f.Text[:min(max(offset, 0), len(f.Text))], "\n")
}

// Errorf returns an error at a line of the file, or about all of it if line is 0.
func (f File) Errorf(line int, format string, args ...any) error {
	if line == 0 {
		return fmt.Errorf("%s: %w", f.Name, fmt.Errorf(format, args...))
	}
	return fmt.Errorf("%s, line %d: %w", f.Name, line, fmt.Errorf(format, args...))
}

// maxReported keeps a file of the wrong kind from filling the screen.
const maxReported = 20

// Join puts the errors found in a file into one.
func Join(errs []error) error {
	if more := len(errs) - maxReported; more > 0 {
		errs = append(errs[:maxReported:maxReported], fmt.Errorf("and %d more", more))
	}
	return errors.Join(errs...)
}
