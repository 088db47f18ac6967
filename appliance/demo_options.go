package appliance

import (
	"cmp"
	"fmt"
	"strings"

	"quarterdin/appliance/internal/config"
	"quarterdin/appliance/model"
	"quarterdin/controller/param"
	"quarterdin/storage/textfile"
)

// DemoOptions is the demo command's flags. Empty fields take their defaults.
type DemoOptions struct {
	Model     string
	PlantPath string
	StateDir  string
	Speed     float64
	HTTP      string
	Serial    string
	Protocol  string
	Address   *int
	LCD       string
	Zones     int
	// DenyStart serves the page and the API as with http.allow_start off.
	DenyStart bool
}

// demoWiring is the built-in wiring with a model's instrument in it.
func demoWiring(m *model.Model) string {
	if m.Demo.Wiring == "" {
		return builtInWiring + `input_b = { chip = "ads1115", channel = "0-1" }`
	}
	front, _, _ := strings.Cut(builtInWiring, `model = "kiln"`)
	return fmt.Sprintf("%smodel = %q\n%s", front, m.Name, m.Demo.Wiring)
}

func demoConfig(opts DemoOptions) (*config.Config, error) {
	m, err := findModel(opts.Model)
	switch {
	case err != nil:
		return nil, err
	case opts.LCD != "20x4" && opts.LCD != "16x2":
		return nil, fmt.Errorf("the display is 20x4 or 16x2, not %q", opts.LCD)
	case opts.Zones < 0 || opts.Zones > param.Zones || opts.Zones > 1 && m.Operator != nil:
		return nil, fmt.Errorf("--zones is from 1 to %d, and only for the kiln model", param.Zones)
	}
	wiring := strings.Replace(demoWiring(m), "20x4", opts.LCD, 1)
	for n := 2; n <= opts.Zones; n++ {
		wiring += fmt.Sprintf("\ninput_zone%d = { chip = 'max31856', spi = 'SPI2.%d' }\noutputs.heat_zone%[1]d.pin = 'GPIO%[3]d'", n, n-2, 21+n)
	}
	cfg, err := config.Parse(textfile.File{Name: "built-in wiring", Text: wiring}, models)
	if err != nil {
		return nil, err
	}
	in := &cfg.Instruments[0]
	cfg.StateDir, in.Serial, in.Factory[param.HostWrites] = opts.StateDir, "demo", param.On
	changes, err := opts.hostSettings(in.Model.Table)
	if err != nil {
		return nil, err
	}
	settings, err := in.Model.Table.With(in.Factory, changes)
	return cfg, cmp.Or(err, in.Model.CheckProtocol(&settings))
}

// hostSettings are those that the flags give.
func (o *DemoOptions) hostSettings(table *param.Table) (changes []param.Change, err error) {
	if o.Protocol != "" {
		changes = make([]param.Change, 1)
		changes[0], err = table.ParseSetting("host.protocol", o.Protocol)
	}
	if o.Address != nil {
		changes = append(changes, param.To(param.HostAddress, *o.Address))
	}
	return changes, err
}
