package cn2040

import (
	"fmt"
	"strings"

	"quarterdin/appliance/protocol/omega"
	"quarterdin/controller/param"
	"quarterdin/ui/field"
)

// A line of the user display is eight characters, each of which may have a point or a colon after it.
// It is kept, unsaved, in parameters of six bytes each, which a float64 holds exactly.
const (
	displayWidth = 8
	slotBytes    = 6
	displaySlots = 3
)

func displayDeclarations() (decls []param.Decl) {
	for _, line := range []string{"upper", "lower"} {
		for i := range displaySlots {
			decls = append(decls, param.Decl{Name: fmt.Sprintf("%s%d.text", line, i+1), Access: param.Command, Max: 1<<(8*slotBytes) - 1,
				Help: "The first six bytes of the " + line + " user display. Two more parameters hold the rest."})
		}
	}
	return decls
}

// userText is a line as the host sent it.
func userText(v *field.View, line param.ID) string {
	var text []byte
	for i := range param.ID(displaySlots) {
		for packed := int64(v.Values[line+i]); packed != 0; packed >>= 8 {
			text = append(text, byte(packed))
		}
	}
	return string(text)
}

func putUserText(v *field.View, line param.ID, text string) error {
	marks := strings.Count(text, ".") + strings.Count(text, ",")
	if marks > displayWidth || len(text)-marks > displayWidth {
		return omega.BadValue
	}
	var packed [displaySlots]int64
	for i, b := range []byte(text) {
		packed[i/slotBytes] |= int64(b) << (8 * (i % slotBytes))
	}
	for i, n := range packed {
		v.Put(line+param.ID(i), float64(n))
	}
	return nil
}

// userLine is a line as it is shown. Other characters stand for those that the protocol keeps for itself.
func userLine(v *field.View, line param.ID) string {
	var out []byte
	text, position := userText(v, line), 0
	for i, b := range []byte(text) {
		switch {
		case b == ',' && position == displayWidth-1 && strings.HasPrefix(text[i:], ",%"):
			return string(out) + "%"
		case b == ',' && position < displayWidth-1:
			out = append(out, ':')
		case b == ',', b == '.':
			out = append(out, '.')
		default:
			out, position = append(out, standIns.Replace(string(rune(b)))...), position+1
		}
	}
	return string(out)
}

var standIns = strings.NewReplacer("[", "*", "%", "/")
