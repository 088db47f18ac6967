package panel

import (
	"fmt"
	"slices"

	"quarterdin/controller/param"
)

// Menu is one heading of the setup menus.
type Menu struct {
	Title string
	Items []param.ID
}

// DeclaredMenus groups parameters by the menu that their declarations name.
func DeclaredMenus(table *param.Table) []Menu {
	var menus []Menu
	for id := range param.Count {
		title := table[id].Menu
		if title == "" {
			continue
		}
		at := slices.IndexFunc(menus, func(m Menu) bool { return m.Title == title })
		if at < 0 {
			at, menus = len(menus), append(menus, Menu{Title: title})
		}
		menus[at].Items = append(menus[at].Items, id)
	}
	return menus
}

// menuList is the row of headings.
type menuList struct {
	index int
}

func (l *menuList) key(p *Panel, keys Keys) screen {
	switch keys {
	case Setup:
		return nil
	case Enter:
		return openItem(p, l, 0)
	}
	// A menu with nothing that matters under these settings is passed over.
	for range p.face().Menus {
		if l.index = turn(l.index, len(p.face().Menus), keys); openItem(p, l, 0) != screen(l) {
			break
		}
	}
	return l
}

func (l *menuList) draw(p *Panel, c *canvas) {
	menus := p.face().Menus
	c.put(0, "Setup", fmt.Sprintf("%d/%d", l.index+1, len(menus)))
	c.put(1, "< "+menus[l.index].Title+" >", "")
	if p.tall() {
		c.put(3, "ENTER in", "SETUP out")
	}
}

// menuItem is one parameter of a menu. Enter saves it and moves on, and after the last comes the heading.
type menuItem struct {
	*editor
	list  *menuList
	index int
}

func openItem(p *Panel, list *menuList, index int) screen {
	menu := p.face().Menus[list.index]
	for ; index < len(menu.Items); index++ {
		if id := menu.Items[index]; p.decl(id).When == nil || p.decl(id).When(&p.snap.Values) {
			return &menuItem{newEditor(p, menu.Title, id), list, index}
		}
	}
	return list
}

func (m *menuItem) key(p *Panel, keys Keys) screen {
	switch {
	case keys == Setup:
		return nil
	case keys == Enter && m.save(p):
		return openItem(p, m.list, m.index+1)
	}
	m.adjust(p, keys)
	return m
}

// setpointEntry is left, with the value saved, by Enter or by the key that opened it.
type setpointEntry struct {
	*editor
}

func enterSetpoint(p *Panel) screen {
	if p.snap.Profile != nil {
		p.tell("The firing sets", "the setpoint")
		return nil
	}
	if p.snap.Bool(param.Remote) {
		p.tell("The setpoint", "is remote")
		return nil
	}
	return setpointEntry{newEditor(p, "", p.snap.SelectedSetpoint())}
}

func (s setpointEntry) key(p *Panel, keys Keys) screen {
	if keys == Setup || (keys == Enter || keys == Setpoint) && s.save(p) {
		return nil
	}
	s.adjust(p, keys)
	return s
}
