package appliance

import (
	"quarterdin/appliance/model"
	"quarterdin/appliance/model/kiln"
)

// models is every instrument that an appliance can be.
var models = []*model.Model{
	kiln.Model(),
}
