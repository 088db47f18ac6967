package appliance

import (
	"errors"
	"log/slog"

	"quarterdin/appliance/internal/config"
	"quarterdin/appliance/internal/task"
	"quarterdin/hal/sim"
	"quarterdin/storage"
	"quarterdin/storage/textfile"
	"quarterdin/storage/tomlfile"
)

// rig is a simulated board wired as a configuration file says, with a kiln on each instrument.
type rig struct {
	cfg     *config.Config
	clock   task.Clock
	board   *sim.Board
	kilns   []*sim.Kiln
	sensors []*sim.Sensor
	lcd     *sim.LCD
}

func newRig(cfg *config.Config, plant sim.Plant, clock task.Clock, seed uint64) *rig {
	r := &rig{cfg: cfg, clock: clock, board: sim.NewBoard(clock)}
	for i, in := range cfg.Instruments {
		kiln := r.board.AddKiln(plant, r.coil(in.Outputs.Heat), r.coil(in.Outputs.Contactor))
		sensor := kiln.AddSensor(seed + uint64(i))
		in.InputA.Simulate(r.board, sensor)
		r.kilns, r.sensors = append(r.kilns, kiln), append(r.sensors, sensor)
	}
	if l := cfg.LCD; l != nil {
		r.lcd = r.board.AddLCD(l.I2C, uint16(l.Address), l.Columns, l.Rows)
	}
	return r
}

func (r *rig) coil(o *config.Output) sim.Coil {
	if o == nil {
		return sim.Coil{}
	}
	return sim.Coil{Pin: r.board.GPIO(o.Pin), ActiveLow: o.ActiveLow}
}

// boot assembles an appliance on the rig, as Run does on a Pi.
func (r *rig) boot(log *slog.Logger, opts storage.Options) (*appliance, error) {
	return assemble(r.cfg, setting{
		host: r.board, clock: r.clock, log: log, storage: opts,
		pinned: func(i int) bool { return r.sensors[i].Pinned() },
	})
}

// cutPower ends an appliance whose tasks have stopped, and lets it save nothing.
func (r *rig) cutPower(a *appliance) error {
	r.board.CutPower()
	return a.store.Close()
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
