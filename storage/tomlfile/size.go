package tomlfile

import (
	"strings"

	"quarterdin/storage/textfile"
)

// The parser has no limits to speak of, and spends some hundred bytes on each key and value.
const (
	// maxMarks is half as much again as 999 segments with every key need.
	maxMarks    = 50000
	maxBrackets = 32 // open at once
	// maxTextBytes is what 1 MB of UTF-16 can become. The decoder's errors copy whole lines several times.
	maxTextBytes = 3 << 19
)

// checkSize counts the punctuation outside comments and quotes, of which every key and value needs some.
func checkSize(file textfile.File) error {
	if len(file.Text) > maxTextBytes {
		return file.Errorf(0, "as UTF-8 the file is larger than the limit of 1.5 MB")
	}
	marks, open := 0, 0
	for at := 0; at < len(file.Text); at++ {
		switch file.Text[at] {
		case '#':
			comment, _, _ := strings.Cut(file.Text[at:], "\n")
			at += len(comment)
		case '"', '\'':
			at += quotedLength(file.Text[at:]) - 1
		case '[', '{':
			marks++
			open++
		case ']', '}':
			open--
		case '=', ',', '.':
			marks++
		}
		if marks > maxMarks {
			return file.Errorf(file.LineAt(at), "the file has too many keys and values; the limit is %d of the marks = , . [ and {", maxMarks)
		}
		if open > maxBrackets {
			return file.Errorf(file.LineAt(at), "brackets are nested deeper than the limit of %d", maxBrackets)
		}
	}
	return nil
}

// quotedLength measures the string that text begins with. The parser stops at one that is not closed.
func quotedLength(text string) int {
	quote := text[0]
	closing := text[:1]
	if len(text) >= 3 && text[1] == quote && text[2] == quote {
		closing = text[:3]
	}
	for at := len(closing); at < len(text); at++ {
		if text[at] == '\\' && quote == '"' {
			at++
		} else if strings.HasPrefix(text[at:], closing) {
			// A long string may end in quotes of its own.
			return len(text) - len(strings.TrimLeft(text[at:], text[:1]))
		}
	}
	return len(text)
}
