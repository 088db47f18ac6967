package versapro

import (
	"errors"
	"maps"

	"quarterdin/appliance/model"
	"quarterdin/appliance/model/register"
	"quarterdin/appliance/protocol/mmi"
	"quarterdin/appliance/protocol/modbus"
	"quarterdin/controller/param"
	"quarterdin/ui/field"
)

// commands are the 10Pro letters at one address.
type commands map[byte]field.Field

func processCommands() commands {
	manual := field.Field{
		Get: func(v *field.View) int { return 1 - automatic.Get(v) },
		Set: func(v *field.View, n int) error {
			if v.Mode == param.ModeOff && n == 1 {
				return nil
			}
			return automatic.Set(v, 1-n)
		},
	}
	return commands{
		'p': manual, 'P': manual, 'o': remote, 'i': remoteSetpoint, 'I': remoteSetpoint, 'h': setpoint, 'J': setpoint,
		'l': processValue, 'm': outputPct,
	}
}

func timerCommands() commands {
	const stop, start = -1, -2
	length := field.Field{Get: timerLength.Get, Set: func(v *field.View, n int) error {
		if n == stop || n == start {
			return hostsTimerStart.Write(v, stop-n)
		}
		return timerLength.Write(v, n)
	}}
	bit, flag := field.Bit, field.Flag
	c := processCommands()
	maps.Copy(c, commands{'i': length, 'I': length, 'h': length, 'J': length, 'l': timerMinutes, 'm': field.Packed(
		bit(0, timerEnabled), bit(1, flag(timerIs(param.TimerRunning, param.TimerHeld, param.TimerEnded))),
		bit(2, flag(timerIs(param.TimerEnded))), bit(3, flag(timerIs(param.TimerHeld))), bit(7, hostsTimerStart),
	)})
	return c
}

type loop struct {
	commands
	in field.Instrument
}

func (l loop) Get(letter byte) int { return l.commands[letter].Get(field.Look(l.in)) }

func (l loop) Put(letter byte, n int) error {
	if !field.Look(l.in).Bool(param.HostWrites) {
		return mmi.BadCommand
	}
	return field.Store(l.in, l.commands[letter], n)
}

// parameters is the registers, with Marathon's errors.
type parameters struct {
	device modbus.Device
}

func (p parameters) ReadWords(first uint16, into []uint16) error {
	return marathonError(p.device.ReadWords(first, into))
}

func (p parameters) WriteWords(first uint16, values []uint16) error {
	return marathonError(p.device.WriteWords(first, values))
}

func marathonError(err error) error {
	if errors.Is(err, modbus.IllegalAddress) {
		return mmi.BadAddress
	}
	return err
}

// marathon serves the MMI protocol. An enabled timer also takes the next address.
func marathon(registers *register.Map) model.Protocol {
	return func(in field.Instrument) model.Station {
		own, timer, table := loop{processCommands(), in}, loop{timerCommands(), in}, parameters{registers.Device(in)}
		return &mmi.Station{At: func(at int) (mmi.Loop, mmi.Table) {
			switch v := field.Look(in); {
			case at == address.Get(v):
				return own, table
			case at == address.Get(v)+1 && v.Bool(param.TimerEnabled):
				return timer, nil
			default:
				return nil, nil
			}
		}}
	}
}
