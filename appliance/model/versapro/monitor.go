package versapro

import (
	"fmt"
	"strconv"
	"strings"

	"quarterdin/appliance/model"
	"quarterdin/appliance/model/register"
	"quarterdin/controller/param"
	"quarterdin/ui/field"
	"quarterdin/ui/panel"
)

const (
	// imageAt is where the registers lie in memory, high byte first.
	imageAt    = 0x0800
	maxCommand = 16
	prompt     = "\r\n>"
	// idleCount stands for the original's count of idle time, which has no counterpart.
	idleCount = 3000
)

// console is monitor mode. The original's RAM image is a view, whose changes K commits.
type console struct {
	in    field.Instrument
	words []register.Word
	ram   *field.View // nil until the banner has gone out
	line  []byte
}

func monitor(registers *register.Map) model.Protocol {
	return func(in field.Instrument) model.Station { return &console{in: in, words: registers.Words} }
}

func (c *console) Waiting() bool { return false }

func (c *console) Hear(received []byte, send func([]byte)) {
	var out []byte
	if c.ram == nil {
		c.ram, out = field.Look(c.in), []byte("\r\nMarathon Monitors, Inc. monitor commands, by quarterdin"+prompt)
	}
	for _, b := range received {
		switch {
		case b == '\r':
			out = append(out, c.run(strings.ToUpper(strings.TrimSpace(string(c.line))))+prompt...)
			c.line = c.line[:0]
		case b == '\b' && len(c.line) > 0:
			c.line, out = c.line[:len(c.line)-1], append(out, "\b \b"...)
		case b >= ' ' && b <= '~' && len(c.line) <= maxCommand:
			c.line, out = append(c.line, b), append(out, b)
		}
	}
	if out != nil {
		send(out)
	}
}

func (c *console) run(line string) string {
	if line == "" {
		return ""
	}
	var args []int
	for arg := range strings.FieldsSeq(line[1:]) {
		n, err := strconv.ParseUint(arg, 16, 16)
		if err != nil || len(line) > maxCommand {
			return "\r\n? Use up to four hex digits"
		}
		args = append(args, int(n))
	}
	switch letter := line[0]; {
	case letter == 'D' && len(args) <= 1:
		return c.dump(c.ram, append(args, 0)[0], 16)
	case letter == 'W' && (len(args) == 1 || len(args) == 2):
		return told(c.write(args[0], append(args, c.byteAt(field.Look(c.in), args[0]))[1]))
	case len(args) == 0:
		return c.runPlain(letter)
	default:
		return c.runPlain('?')
	}
}

func (c *console) runPlain(letter byte) string {
	rows := 2 * len(c.words) / 16
	switch letter {
	case 'J':
		return c.dump(field.Look(c.in), imageAt, rows)
	case 'L':
		c.ram = field.Look(c.in)
		for id, value := range c.ram.Factory() {
			if d := &c.ram.Table[id]; d.Access == param.Setting && !d.Calibration {
				c.ram.Put(param.ID(id), value)
			}
		}
		return c.dump(c.ram, imageAt, rows)
	case 'K':
		err := c.ram.Commit()
		if err == nil {
			c.ram = field.Look(c.in)
		}
		return told(err)
	case 'S', 'Z':
		return fmt.Sprintf("\r\nFaults %04X\r\nThumb Twiddler %d", faultWord().Get(field.Look(c.in)), idleCount)
	case 'X':
		return told(c.in.Set(monitoring(param.Off)...))
	default:
		return "\r\n? The commands are D J K L S W X Z"
	}
}

func monitoring(on float64) []param.Change {
	return []param.Change{to(monitorMode, on), to(param.Suspend, on)}
}

func monitorKey(when panel.Condition, on float64) panel.Binding {
	return panel.Binding{
		Event: panel.Event{Keys: panel.Mode | panel.Enter, Long: true}, Action: panel.Action{When: when, Do: panel.Sets(monitoring(on)...)},
	}
}

func told(err error) string {
	if err == nil {
		return ""
	}
	return "\r\n? " + strings.Map(func(r rune) rune { return min(r, '~') }, err.Error())
}

// locate finds the register that holds a byte of memory, or nil, and the byte's shift in it.
func (c *console) locate(at int) (w *register.Word, shift int) {
	if at < imageAt || at >= imageAt+2*len(c.words) {
		return nil, 0
	}
	return &c.words[(at-imageAt)/2], 8 - at%2*8
}

func (c *console) byteAt(v *field.View, at int) int {
	w, shift := c.locate(at)
	if w == nil {
		return 0
	}
	return int(w.Encode(w.Field.Get(v)) >> shift & 0xFF)
}

func (c *console) write(at, data int) error {
	w, shift := c.locate(at)
	switch {
	case w == nil:
		return fmt.Errorf("%04X is outside the settings", at)
	case data > 0xFF:
		return field.OutOfRange(data)
	case data == c.byteAt(c.ram, at):
		return nil
	default:
		return w.Field.Write(c.ram, w.Decode(w.Encode(w.Field.Get(c.ram))&^(0xFF<<shift)|uint16(data)<<shift))
	}
}

func (c *console) dump(v *field.View, from, rows int) string {
	var out strings.Builder
	for i := range 16 * rows {
		at := (from + i) & 0xFFFF
		if i%16 == 0 {
			fmt.Fprintf(&out, "\r\n%04X", at)
		}
		fmt.Fprintf(&out, " %02X", c.byteAt(v, at))
	}
	return out.String()
}
