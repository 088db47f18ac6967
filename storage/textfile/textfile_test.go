package textfile

import (
	"strings"
	"testing"
)

func TestEveryWayOfSavingGivesTheSameText(t *testing.T) {
	for name, raw := range map[string]string{
		"UTF-8":             "a°\nb",
		"byte-order mark":   "\xEF\xBB\xBFa°\r\nb",
		"old Mac":           "a°\rb",
		"Windows-1252":      "a\xB0\r\nb\x1A",
		"UTF-16LE":          "\xFF\xFEa\x00\xB0\x00\n\x00b\x00",
		"UTF-16BE":          "\xFE\xFF\x00a\x00\xB0\x00\n\x00b",
		"UTF-16LE, no mark": "a\x00\xB0\x00\n\x00b\x00",
		"UTF-16BE, no mark": "\x00a\x00\xB0\x00\n\x00b",
	} {
		if f, err := Decode(name, []byte(raw)); err != nil || f.Text != "a°\nb" {
			t.Errorf("%s: %q, %v", name, f.Text, err)
		}
	}
}

func TestANoBreakSpaceIsASpace(t *testing.T) {
	if f, err := Decode("f", []byte("a\u00A0= 1")); err != nil || f.Text != "a = 1" {
		t.Errorf("%q, %v", f.Text, err)
	}
}

func TestWhatIsNotASmallTextFileIsRefused(t *testing.T) {
	if _, err := Decode("book.xlsx", []byte("PK\x03\x04\x00\x00")); err == nil || !strings.Contains(err.Error(), "not a text file") {
		t.Errorf("a spreadsheet: %v", err)
	}
	if _, err := Read("/dev/zero"); err == nil || !strings.Contains(err.Error(), "limit of 1 MB") {
		t.Errorf("an endless file: %v", err)
	}
}
