package jsonstream

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"quarterdin/storage/internal/charset"
)

// lookAhead is how much text, from the first byte beyond ASCII, decides between UTF-8 and Windows-1252.
const lookAhead = 1 << 20

var (
	errNotText = errors.New("this is not a text file; save it as plain text")
	errTooLong = fmt.Errorf("a value is longer than the limit of %d bytes", maxValueBytes)
)

// text gives the decoder UTF-8, as package textfile would, but with each run of
// blanks as one. It gives a line at most, so that it knows which one the decoder is on.
type text struct {
	in *bufio.Reader
	// err ends the text.
	err error

	line      int
	lineEnded bool
	// budget is how many more bytes the present value may take.
	budget int

	encodingKnown, legacy          bool
	begun, quoted, escaped, spaced bool
}

func newText(r io.Reader) *text {
	t := &text{in: bufio.NewReaderSize(r, lookAhead), line: 1}
	head, _ := t.in.Peek(2) // an error comes again at the next read
	if wide := charset.UTF16(head); wide != nil {
		t.in, t.encodingKnown = bufio.NewReader(wide.NewDecoder().Reader(t.in)), true
	}
	return t
}

func (t *text) Read(p []byte) (n int, _ error) {
	// Short pieces keep the budget from being spent on the values that follow.
	const piece = 128
	if t.budget <= 0 && t.err == nil {
		t.err = errTooLong
	}
	for t.err == nil && n+utf8.UTFMax <= min(len(p), piece) {
		r, err := t.next()
		if err != nil {
			t.err = err
			break
		}
		if t.lineEnded {
			t.line++
		}
		t.lineEnded = r == '\n'
		if t.keeps(r) {
			n += utf8.EncodeRune(p[n:], r)
		}
		if t.lineEnded && n > 0 {
			break
		}
	}
	if n == 0 {
		return 0, t.err
	}
	t.budget -= n
	return n, nil
}

// keeps follows the quotes, and reports whether the decoder needs a character.
func (t *text) keeps(r rune) bool {
	if r == '\uFEFF' && !t.begun {
		return false
	}
	t.begun = true
	const endOfFile = 0x1A // as DOS marked it
	blank := !t.quoted && (r == ' ' || r == '\n' || r == '\t')
	repeated := blank && t.spaced
	t.spaced = blank
	if r == '"' && !t.escaped {
		t.quoted = !t.quoted
	}
	t.escaped = t.quoted && r == '\\' && !t.escaped
	return !repeated && (r != endOfFile || t.quoted)
}

// next returns a character, with plain line ends and spaces.
func (t *text) next() (rune, error) {
	b, err := t.in.ReadByte()
	switch {
	case err != nil:
		return 0, err
	case b == 0:
		return 0, errNotText
	case b == '\r':
		if after, _ := t.in.Peek(1); len(after) == 1 && after[0] == '\n' {
			_, _ = t.in.Discard(1) // it is in the buffer
		}
		return '\n', nil
	case b < utf8.RuneSelf:
		return rune(b), nil
	}
	r := t.beyondASCII(b)
	if r == '\u00A0' || r == '\u202F' {
		r = ' '
	}
	return r, nil
}

// beyondASCII finishes the character whose first byte has just been read.
func (t *text) beyondASCII(first byte) rune {
	_ = t.in.UnreadByte() // it cannot fail after a read
	if !t.encodingKnown {
		ahead, _ := t.in.Peek(lookAhead) // less will do
		t.encodingKnown, t.legacy = true, !isUTF8(ahead)
	}
	ahead, _ := t.in.Peek(utf8.UTFMax) // the same
	r, size := utf8.DecodeRune(ahead)
	if t.legacy || size == 1 {
		r, size = charmap.Windows1252.DecodeByte(first), 1
	}
	_, _ = t.in.Discard(size) // it is in the buffer
	return r
}

// isUTF8 believes a byte order mark, and allows for a last character that is cut short.
func isUTF8(head []byte) bool {
	if r, _ := utf8.DecodeRune(head); r == '\uFEFF' {
		return true
	}
	for len(head) > 0 && utf8.FullRune(head) {
		r, size := utf8.DecodeRune(head)
		if r == utf8.RuneError && size == 1 {
			return false
		}
		head = head[size:]
	}
	return true
}
