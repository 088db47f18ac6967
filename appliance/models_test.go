package appliance

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"quarterdin/appliance/model"
	"quarterdin/appliance/model/register"
	"quarterdin/appliance/protocol/modbus"
	"quarterdin/controller/param"
	"quarterdin/ui/field"
	"quarterdin/ui/panel"
)

// newModel is a model as the demo has it with a master, after pairs of replacements in its wiring.
func newModel(t testing.TB, name string, edits ...string) *bench {
	t.Helper()
	m := models[slices.IndexFunc(models, func(m *model.Model) bool { return m.Name == name })]
	cfg, plant := parseConfig(t, demoWiring(m), edits...), studio
	if cfg.Instruments[0].Factory[param.HostWrites] = param.On; m.Demo.Plant != nil {
		plant = *m.Demo.Plant
	}
	return newBench(t, cfg, plant)
}

func (b *bench) view() *field.View { return field.Look(b.app.instruments[0]) }

// station is the instrument's end of a line. It returns the replies to some bytes and the silence after them.
func (b *bench) station() func(sent string) string {
	s := b.cfg.Instruments[0].Model.Station(b.app.instruments[0])
	return func(sent string) (replies string) {
		for _, chunk := range []string{sent, ""} {
			s.Hear([]byte(chunk), func(reply []byte) { replies += string(reply) })
		}
		return replies
	}
}

// wantWords checks the registers from first on. A negative number stands for its word.
func (b *bench) wantWords(first uint16, want ...int) {
	b.t.Helper()
	for i, n := range want {
		if got := b.read(first+uint16(i), 1)[0]; got != uint16(n) {
			b.t.Errorf("register %d reads %d (%04X), want %d (%04X)", int(first)+i, int16(got), got, n, uint16(n))
		}
	}
}

// write sets registers one at a time, from pairs of address and number.
func (b *bench) write(pairs ...int) {
	b.t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		b.wantWrite(nil, uint16(pair[0]), uint16(pair[1]))
	}
}

// forOlderModels runs a test on each model that stands in for an older instrument.
func forOlderModels(t *testing.T, test func(t *testing.T, m *model.Model)) {
	for _, m := range models {
		if m.Operator != nil {
			t.Run(m.Name, func(t *testing.T) { test(t, m) })
		}
	}
}

// ends returns the numbers at a field's limits, or all its choices, and those just beyond.
func ends(f field.Field, v *field.View) (inside, outside []int) {
	if f.Options != nil {
		for _, o := range f.Options {
			inside = append(inside, o.Code)
		}
		return inside, []int{slices.Min(inside) - 1, slices.Max(inside) + 1}
	}
	if f.Limits == nil {
		return nil, nil
	}
	low, high := f.Limits(v)
	return []int{low, high}, []int{low - 1, high + 1}
}

// walk tries the ends of a field that is a setting: each must read back exactly, and again after a power cut.
func (b *bench) walk(name string, f field.Field, write func(n int) error, fits func(n int) bool) {
	b.t.Helper()
	was := b.view()
	inside, outside := ends(f, was)
	for _, n := range outside {
		if fits(n) && write(n) == nil {
			b.t.Errorf("%s took %d", name, n)
		}
	}
	for _, n := range inside {
		v := b.view()
		if !fits(n) || f.Write(v, n) == nil && v.Table.SameSettings(&v.Values, &b.snapshot().Values) && maps.Equal(v.Profiles, was.Profiles) {
			continue
		}
		if b.cfg.Instruments[0].CheckTypes(&v.Values) != nil {
			continue // it needs another chip
		}
		if err := write(n); err != nil || f.Get(b.view()) != n {
			b.t.Errorf("%s: wrote %d, read %d, %v", name, n, f.Get(b.view()), err)
		} else if b.powerCut(0); f.Get(b.view()) != n {
			b.t.Errorf("%s: wrote %d, and after a restart read %d", name, n, f.Get(b.view()))
		}
		b.restore(was)
	}
}

func (b *bench) restore(was *field.View) {
	b.t.Helper()
	var changes []param.Change
	for id, d := range was.Table {
		if d.Access == param.Setting {
			changes = append(changes, param.To(param.ID(id), was.Values[id]))
		}
	}
	b.set(changes...)
	for number := range b.view().Profiles {
		check(b.t, b.app.instruments[0].SetProfile(number, was.Profiles[number]))
	}
}

func (b *bench) walkWords(words []register.Word, write func(address, raw uint16) error) {
	for _, w := range words {
		switch v := b.view(); {
		case w.When != nil && !w.When(v), w.Repeats:
		case w.Field.Set == nil:
			if write(w.Address, w.Encode(w.Field.Get(v))) == nil {
				b.t.Errorf("%s is read-only, and took a write", w.Name)
			}
		default:
			// Not every word from 0 to FFFF is a meaningful set of bits.
			inside, _ := ends(w.Field, v)
			packed := slices.Equal(inside, []int{0, math.MaxUint16})
			b.walk(w.Name, w.Field, func(n int) error { return write(w.Address, uint16(n)) },
				func(n int) bool { return !packed && w.Decode(uint16(n)) == n })
		}
	}
}

func TestEveryTableOfEveryModelKeepsItsLimitsReadsBackAndSurvivesARestart(t *testing.T) {
	t.Parallel()
	forOlderModels(t, func(t *testing.T, m *model.Model) {
		b := newModel(t, m.Name)
		if r := m.Registers; r != nil {
			b.walkWords(r.Words, func(address, raw uint16) error { return b.device().WriteWords(address, []uint16{raw}) })
			for _, w := range r.Bits {
				if err := b.device().WriteBits(w.Address, []bool{w.Field.Get(b.view()) != 0}); w.Field.Set == nil && err == nil {
					t.Errorf("%s is read-only, and took a write", w.Name)
				}
			}
		}
		items := slices.Clone(m.Operator.Setpoints)
		for _, menu := range m.Menus {
			items = append(items, menu.Items...)
		}
		for _, item := range slices.Concat(items, m.Operator.Pages) {
			if utf8.RuneCountInString(item.Label) > 16 {
				t.Errorf("%q does not fit the display", item.Label)
			}
		}
		for _, item := range items {
			if item.Field.Set != nil && (item.When == nil || item.When(b.view())) {
				b.walk(item.Label, item.Field, func(n int) error { return field.Store(b.app.instruments[0], item.Field, n) },
					func(int) bool { return true })
			}
		}
	})
}

func TestNoKeysCanCrashAnyModel(t *testing.T) {
	t.Parallel()
	forOlderModels(t, func(t *testing.T, m *model.Model) {
		for _, size := range []string{"16x2", "20x4"} {
			b, random := newModel(t, m.Name, "20x4", size), rand.New(rand.NewPCG(1, 2))
			for range 1500 {
				e := panel.Event{Keys: []panel.Keys{1 << random.IntN(8), panel.Enter, 1<<random.IntN(3) | panel.Enter, 1 << random.IntN(4)}[random.IntN(4)]}
				if random.IntN(40) == 0 {
					e = panel.Event{Keys: panel.Setup, Long: true}
				}
				b.app.front.press(e)
				b.watch(100 * time.Millisecond)
			}
			b.hold("mode", 2100*time.Millisecond)
			b.wantShown("Heat is off")
		}
	})
}

func TestLineNoiseNeverWritesToAModelOrCostsItTheNextRequest(t *testing.T) {
	t.Parallel()
	forOlderModels(t, func(t *testing.T, m *model.Model) {
		if m.Protocols[param.Modbus] == nil {
			return
		}
		b, random := newModel(t, m.Name), rand.New(rand.NewPCG(3, 4))
		b.set(param.To(param.HostProtocol, param.Modbus), param.To(param.HostAddress, 1))
		at := m.Registers.Words[slices.IndexFunc(m.Registers.Words, func(w register.Word) bool { return w.Field.Set != nil })].Address
		frame := func(address, function byte) string {
			return string(modbus.Seal([]byte{address, function, byte(at >> 8), byte(at), 0, 1}))
		}
		hear, before := b.station(), b.snapshot().Values
		want := hear(frame(1, 3))
		for range 500 {
			// A write that lacked only its last byte would now and then be completed by the noise.
			junk := []string{frame(1, 6)[:random.IntN(7)], frame(2, 6), string([]byte{byte(random.IntN(256)), byte(random.IntN(256))})}
			random.Shuffle(len(junk), func(i, j int) { junk[i], junk[j] = junk[j], junk[i] })
			if got := hear(strings.Join(junk, "") + frame(1, 3)); got != want || want == "" || b.snapshot().Values != before {
				t.Fatalf("after % X: got % X, want % X", junk, got, want)
			}
		}
	})
}
