package appliance

import (
	"quarterdin/appliance/model"
	"quarterdin/appliance/model/cn2040"
	"quarterdin/appliance/model/dcp50"
	"quarterdin/appliance/model/kiln"
	"quarterdin/appliance/model/pr69"
	"quarterdin/appliance/model/udi1500"
	"quarterdin/appliance/model/versapro"
)

// models is every instrument that an appliance can be.
var models = []*model.Model{
	kiln.Model(),
	versapro.Model(),
	udi1500.Model(),
	dcp50.Model(),
	pr69.Model(),
	cn2040.Model(),
}
