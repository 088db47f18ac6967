package appliance

import (
	"errors"
	"log/slog"
	"time"

	"quarterdin/appliance/internal/calendar"
	"quarterdin/appliance/internal/chip"
	"quarterdin/appliance/internal/config"
	"quarterdin/appliance/internal/instrument"
	"quarterdin/appliance/internal/task"
	"quarterdin/controller"
	"quarterdin/controller/param"
	"quarterdin/controller/sensor"
	"quarterdin/hal/sim"
	"quarterdin/storage"
	"quarterdin/storage/textfile"
	"quarterdin/storage/tomlfile"
)

// restingProbeMV is a carburising atmosphere's, for a probe that no plant drives.
const restingProbeMV = 1100

// rig is a simulated board wired as a configuration file says, with a kiln on each instrument.
type rig struct {
	cfg        *config.Config
	clock      task.Clock
	board      *sim.Board
	kilns      []*sim.Kiln
	zones      [][]*sim.Kiln  // from the first, which is in kilns too
	furnaces   []*sim.Furnace // where the process is a gas, these have the sensors
	sensors    [][controller.Channels]*sim.Sensor
	dacs       [][param.Analogs]*sim.MCP4725
	expanders  []*sim.Faults
	lcd        *sim.LCD
	calendar   *calendar.Simulated
	cut        bool // the next boot follows a power cut
	disk       func(instrument.Shelf) instrument.Shelf
	unrecorded bool
}

func newRig(cfg *config.Config, plant sim.Plant, clock task.Clock, seed uint64) *rig {
	r := &rig{cfg: cfg, clock: clock, board: sim.NewBoard(clock), calendar: calendar.Simulate(clock, time.Now(), nil)}
	for _, e := range cfg.Expanders {
		r.expanders = append(r.expanders, chip.Expanders[e.Chip].Simulate(r.board, e.Name, e.I2C, uint16(e.Address)))
	}
	chips := &chip.Simulator{Board: r.board}
	for i := range cfg.Instruments {
		r.addInstrument(&cfg.Instruments[i], plant, chips, seed+uint64(i*controller.Channels))
	}
	switch l, pin := cfg.LCD, r.board.GPIO; {
	case l == nil:
	case l.Data == nil:
		r.lcd = r.board.AddLCD(l.I2C, uint16(l.Address), l.Columns, l.Rows)
	default:
		data := [...]*sim.Pin{pin(l.Data[0]), pin(l.Data[1]), pin(l.Data[2]), pin(l.Data[3])}
		r.lcd = r.board.AddParallelLCD(pin(l.RS), pin(l.Enable), data, l.Columns, l.Rows)
	}
	return r
}

// addInstrument fits the sensors that the instrument's factory settings expect.
func (r *rig) addInstrument(in *config.Instrument, plant sim.Plant, chips *chip.Simulator, seed uint64) {
	o := &in.Outputs
	zones := r.addKiln(in, plant)
	kiln := zones[0]
	var furnace *sim.Furnace
	if param.Source(in.Factory.Int(param.ProcessSource)).IsGas() {
		furnace = r.board.AddFurnace(kiln.Faults, sim.Valves{Gas: r.coil(o.Heat), Air: r.coil(o.Cool), Shunt: r.coil(o.Shunt), Burnoff: r.coil(o.Burnoff)})
	}
	r.furnaces = append(r.furnaces, furnace)
	var sensors [controller.Channels]*sim.Sensor
	for i, input := range in.Inputs() {
		if input == nil {
			continue
		}
		v, n := &in.Factory, config.SettingsOf(i)
		t := sim.Transducer{Type: v.Type(n), Low: v[param.ScaleLow.Of(n)], High: v[param.ScaleHigh.Of(n)]}
		switch {
		case i >= param.Inputs:
			sensors[i] = zones[controller.ChannelZone(i)-1].AddSensor(t, seed+uint64(i))
		case furnace != nil && t.Type == sensor.Probe:
			sensors[i] = furnace.AddProbe(t, seed+uint64(i))
		case furnace != nil:
			sensors[i] = furnace.AddThermocouple(t, seed+uint64(i))
		case t.Type == sensor.Probe:
			sensors[i] = r.board.AddSource(t, restingProbeMV)
		default:
			sensors[i] = kiln.AddSensor(t, seed+uint64(i))
		}
		chips.Add(input, sensors[i])
	}
	var dacs [param.Analogs]*sim.MCP4725
	for i, a := range in.Outputs.Analogs() {
		if a != nil {
			dacs[i] = r.board.AddMCP4725(a.I2C, uint16(a.Address))
		}
	}
	r.kilns, r.sensors, r.dacs = append(r.kilns, kiln), append(r.sensors, sensors), append(r.dacs, dacs)
}

func (r *rig) addKiln(in *config.Instrument, plant sim.Plant) (zones []*sim.Kiln) {
	outputs, heaters := in.Outputs.ByContact(), make([]sim.Coil, in.Zones)
	for i := range heaters {
		heaters[i] = r.coil(outputs[controller.ZoneHeat(i+1)])
	}
	if contactor := r.coil(in.Outputs.Contactor); in.Zones > 0 {
		zones = r.board.AddZones(plant, heaters, contactor)
	} else {
		zones = []*sim.Kiln{r.board.AddKiln(plant, r.coil(heater(in)), contactor)}
	}
	r.zones = append(r.zones, zones)
	return zones
}

// heater is the output that the plant hangs on: heat, or else a relay that starts out following it.
func heater(in *config.Instrument) *config.Output {
	outputs := in.Outputs.ByContact()
	for n := 1; n <= param.Relays && in.Outputs.Heat == nil; n++ {
		if o := outputs[int(controller.FirstRelay)+n-1]; o != nil && param.Use(in.Factory.Int(param.RelayUse.Of(n))) == param.UseHeat {
			return o
		}
	}
	return in.Outputs.Heat
}

func (r *rig) coil(o *config.Output) sim.Coil {
	if o == nil {
		return sim.Coil{}
	}
	return sim.Coil{Pin: r.board.GPIO(o.Pin), ActiveLow: o.ActiveLow}
}

// boot assembles an appliance on the rig, as Run does on a Pi.
func (r *rig) boot(log *slog.Logger, opts storage.Options) (*appliance, error) {
	if r.cut {
		r.calendar.Boot()
		r.cut = false
	}
	return assemble(r.cfg, setting{
		stamp: r.calendar.Now, date: r.calendar.Date, disk: r.disk,
		host: r.board, clock: r.clock, log: log, storage: opts, unrecorded: r.unrecorded,
		pinned: func(i int) (pinned [param.Inputs]bool) {
			for n, s := range r.sensors[i][:param.Inputs] {
				pinned[n] = s != nil && s.Pinned()
			}
			return pinned
		},
	})
}

// cutPower ends an appliance whose tasks have stopped, and lets it save nothing.
func (r *rig) cutPower(a *appliance) error {
	r.board.CutPower()
	r.cut = true
	return errors.Join(a.store.Close(), a.journal.Close(false))
}

// builtInWiring is the hardware of the demo and of a simulation.
const builtInWiring = `
[lcd]
size = "20x4"

[keypad]
up = "GPIO5"
down = "GPIO6"
left = "GPIO12"
right = "GPIO13"
enter = "GPIO16"
setup = "GPIO19"
setpoint = "GPIO20"
mode = "GPIO21"

[[instrument]]
name = "main"
model = "kiln"
input_a = { chip = "max31856", spi = "SPI0.0" }
outputs.heat = { pin = "GPIO17" }
outputs.contactor = { pin = "GPIO27" }
`

// readPlant loads a plant file, or the built-in kiln if there is no path.
func readPlant(path string) (sim.Plant, error) {
	if path == "" {
		return sim.DefaultPlant(), nil
	}
	file, err := textfile.Read(path)
	if err != nil {
		return sim.Plant{}, err
	}
	plant := sim.Plant{AmbientC: sim.DefaultPlant().AmbientC}
	doc, err := tomlfile.Decode(file, &plant)
	if err != nil {
		return plant, err
	}
	if bad, ok := errors.AsType[*sim.KeyError](plant.Validate()); ok {
		if !doc.Has(bad.Key) {
			return plant, doc.Errorf("", "%s is missing; docs/simulator.md lists a plant's keys", bad.Key)
		}
		return plant, doc.Errorf(bad.Key, "%w", bad)
	}
	return plant, nil
}
