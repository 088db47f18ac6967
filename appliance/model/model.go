// Package model describes an instrument as data: its parameters' ranges and
// defaults, its menus and its registers. A model holds no control logic.
package model

import (
	"quarterdin/appliance/model/register"
	"quarterdin/controller/param"
	"quarterdin/ui/panel"
)

// Model makes the engine look like one instrument.
type Model struct {
	Name      string
	Table     *param.Table
	Menus     []panel.Menu
	Registers *register.Map
}
