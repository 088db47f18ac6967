package omega

import (
	"fmt"
	"strconv"
	"strings"
)

type kind uint8

const (
	unstructured kind = iota
	decimal
	hexadecimal
	absent
)

// Data is a reply's value, before a structure gives it its form.
type Data struct {
	kind   kind
	number int
	text   string
}

// suppressed is the data of an error.
var suppressed = Data{kind: absent}

// Number is a decimal value with no point, or a time as HHMM or MMSS. Five digits is the most.
func Number(n int) Data { return Data{kind: decimal, number: min(max(n, -99999), 99999)} }

// Hex is a byte of status bits.
func Hex(bits byte) Data { return Data{kind: hexadecimal, number: int(bits)} }

// Text is sent as it is, whatever the structure.
func Text(text string) Data { return Data{text: text} }

// ParseNumber reads the data of a write: digits, perhaps after a minus sign.
func ParseNumber(data string) (int, error) {
	n, err := strconv.ParseInt(data, 10, 32)
	if err != nil || data[0] == '+' {
		return 0, BadValue
	}
	return int(n), nil
}

// in lays the data out. Structure 0 is as short as can be. 1 and 2 have five
// bytes and 3 and 4 six; the odd ones fill with NULs and the even with spaces.
func (d Data) in(structure int) string {
	width, fill := 5, " "
	if structure > 2 {
		width = 6
	}
	if structure%2 == 1 {
		fill = "\x00"
	}
	switch {
	case d.kind == unstructured, d.kind == absent && structure == 0:
		return d.text
	case d.kind == absent:
		return strings.Repeat(fill, width)
	case d.kind == hexadecimal && structure == 0:
		return fmt.Sprintf("%X", d.number)
	case d.kind == hexadecimal:
		return fmt.Sprintf("%s%02X", strings.Repeat(fill, width-2), d.number)
	case structure == 0:
		return strconv.Itoa(d.number)
	case d.number < 0:
		fill = "-"
	}
	// A fifth digit makes structure 1 into 3, and 2 into 4, as the manual asks.
	return fmt.Sprintf("%s%0*d", fill, width-1, max(d.number, -d.number))
}
