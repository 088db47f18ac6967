// Package kiln is quarterdin's own model: every feature of the engine, with the guard on.
package kiln

import (
	"quarterdin/appliance/model"
	"quarterdin/controller/param"
	"quarterdin/ui/panel"
)

// Model returns the kiln controller.
func Model() *model.Model {
	table := param.Standard()
	table[param.GuardOn].Default = param.On
	table[param.SensorLatch].Default = param.On
	table[param.Predictive].Default = param.On
	table[param.ResumeDrop].Default = 150
	return &model.Model{Name: "kiln", Table: table, Menus: panel.DeclaredMenus(table), Registers: registers()}
}
