package panel

import (
	"fmt"
	"maps"
	"slices"

	"quarterdin/controller/param"
	"quarterdin/controller/profile"
	"quarterdin/ui/field"
)

func action(label string, change param.Change) Action { return Action{Label: label, Do: Sets(change)} }

const startLabel = "Start firing"

// modeMenu lists what could be done when it was opened, so that a firing which
// ends meanwhile cannot put another action under the operator's finger.
type modeMenu struct {
	actions []Action
	index   int
}

func modeActions(p *Panel) []Action {
	var (
		start  = action(startLabel, param.To(param.Firing, param.On))
		hold   = action("Hold firing", param.To(param.Held, param.On))
		resume = action("Resume firing", param.To(param.Held, param.Off))
		stop   = action("Stop firing", param.To(param.Firing, param.Off))
		off    = action("Turn heat off", param.To(param.Mode, param.ModeOff))
		auto   = action("Automatic", param.To(param.Mode, param.ModeAuto))
		manual = action("Manual", param.To(param.Mode, param.ModeManual))
		skip   = action("Skip segment", param.To(param.Skip, param.On))
		longer = action("Soak 5 min more", param.To(param.AddTime, 300))
		tune   = action("Autotune", param.To(param.Tune, param.On))
	)
	switch firing := p.view.Profile != nil; {
	case p.view.Bool(param.Tune):
		return []Action{action("Stop tuning", param.To(param.Tune, param.Off)), off}
	case p.view.Activity() == param.Delayed:
		return []Action{{Label: "Start now", Do: skip.Do}, stop}
	case firing && p.view.Mode == param.ModeManual:
		return []Action{auto, stop}
	case firing && p.view.Held:
		return []Action{resume, stop, longer, skip, manual}
	case firing:
		return []Action{hold, stop, longer, skip, manual}
	case p.view.Mode == param.ModeAuto:
		return []Action{off, manual, start, tune}
	case p.view.Mode == param.ModeManual:
		return []Action{off, auto, start}
	default:
		return []Action{start, auto, tune, manual}
	}
}

func (m *modeMenu) key(p *Panel, keys Keys) screen {
	switch chosen := m.actions[m.index]; {
	case keys == Setup:
		return nil
	case keys == Enter && chosen.Label == startLabel:
		return chooseProfile(p)
	case keys == Enter:
		return p.act(chosen)
	case keys == Mode:
		keys = Down
	}
	m.index = turn(m.index, len(m.actions), keys)
	return m
}

func (m *modeMenu) draw(p *Panel, c *canvas) {
	if !p.tall() {
		c.put(0, "> "+m.actions[m.index].Label, "")
		c.put(1, "ENTER does it", fmt.Sprintf("%d/%d", m.index+1, len(m.actions)))
		return
	}
	const rows = 3
	first := max(m.index+1-rows, 0)
	for i, a := range m.actions[first:min(first+rows, len(m.actions))] {
		mark, more := "  ", ""
		if first+i == m.index {
			mark = "> "
		}
		if i == rows-1 && first+rows < len(m.actions) {
			more = "v"
		}
		c.put(i, mark+a.Label, more)
	}
	c.put(3, "ENTER ok", "SETUP back")
}

// profileList shows each profile's peak and length, and starts the one in view.
type profileList struct {
	numbers []int
	index   int
	// shown is what was last drawn, and all that ENTER may start.
	shown *profile.Profile
}

func chooseProfile(p *Panel) screen {
	numbers := slices.Sorted(maps.Keys(p.face().Profiles()))
	if len(numbers) == 0 {
		p.tell("No profiles yet", "Import one first")
		return nil
	}
	list := &profileList{numbers: numbers}
	list.choose(p, max(slices.Index(numbers, p.view.Int(param.ProfileNumber)), 0))
	return list
}

func (l *profileList) choose(p *Panel, index int) {
	l.index, l.shown = index, p.face().Profiles()[l.numbers[index]]
}

func (l *profileList) start(p *Panel) {
	number := l.numbers[l.index]
	asShown := func(t field.Attempt) error {
		if t.Profiles[number] != l.shown {
			return param.Refuse("Profile changed", "the profile has just been changed")
		}
		return nil
	}
	p.do(field.Look(field.Provided(p.face().Instrument, asShown)), Sets(param.To(param.ProfileNumber, number), param.To(param.Firing, param.On)))
}

func (l *profileList) key(p *Panel, keys Keys) screen {
	switch keys {
	case Enter:
		l.start(p)
		return nil
	case Setup, Mode:
		return nil
	default:
		l.choose(p, turn(l.index, len(l.numbers), keys))
		return l
	}
}

func (l *profileList) draw(p *Panel, c *canvas) {
	l.choose(p, l.index)
	number, chosen := l.numbers[l.index], l.shown
	if chosen == nil {
		c.put(0, fmt.Sprint(number, " was deleted"), "")
		return
	}
	peak, length := p.temperature(chosen.PeakC()), clock(chosen.Duration().Seconds())
	c.put(0, fmt.Sprint(number, " ", chosen.Name), "")
	if !p.tall() {
		c.put(1, peak+" "+length, "Go?")
		return
	}
	c.put(1, "Peak", peak)
	c.put(2, "Takes", length)
	c.put(3, "ENTER starts it", "")
}
