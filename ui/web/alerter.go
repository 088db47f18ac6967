package web

// alerter is an Appliance with troubles of its own, which every instrument's status shows.
type alerter interface {
	Alerts() []Alert
}

func (c *call) applianceAlerts() []Alert {
	if a, ok := c.appliance.(alerter); ok {
		return a.Alerts()
	}
	return nil
}
