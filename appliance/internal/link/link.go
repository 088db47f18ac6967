// Package link answers a master on one serial line, for every instrument on it.
package link

import (
	"context"
	"log/slog"
	"strconv"
	"time"

	"quarterdin/appliance/model/register"
	"quarterdin/appliance/protocol/modbus"
	"quarterdin/controller/param"
	"quarterdin/hal/serial"
)

const (
	// idlePoll is how soon a quiet line notices new settings, or the end.
	idlePoll    = 200 * time.Millisecond
	reopenAfter = time.Second
	// impatience is the soonest that a master gives up on a reply.
	impatience = 100 * time.Millisecond
)

// Slave is an instrument on the line.
type Slave struct {
	register.Instrument
	Device modbus.Device
}

// Link is one line. Its speed and framing are those of its first slave.
type Link struct {
	Slaves []Slave
	// Open is called again after the device has failed.
	Open    func() (serial.Device, error)
	Options serial.Options
	Log     *slog.Logger

	addresses []byte // of each slave
	delays    []time.Duration
	line      serial.Line
	reply     []byte
	early     []byte // heard while a reply was being prepared
}

// Serve answers on dev until ctx ends, and closes it.
func (l *Link) Serve(ctx context.Context, dev serial.Device) {
	for {
		err := l.serve(ctx, dev)
		if err == nil {
			return
		}
		l.Log.Error("the serial port failed; control goes on", "error", err)
		for err != nil {
			select {
			case <-ctx.Done():
				return
			case <-time.After(reopenAfter):
				dev, err = l.Open()
			}
		}
		l.Log.Info("the serial port is open again")
	}
}

// readSettings runs between exchanges, so a new address or speed starts after the reply.
func (l *Link) readSettings() {
	l.addresses, l.delays = l.addresses[:0], l.delays[:0]
	for i, s := range l.Slaves {
		snap := s.Snapshot()
		l.addresses = append(l.addresses, byte(snap.Int(param.HostAddress)))
		l.delays = append(l.delays, snap.Duration(param.HostReplyDelay))
		if i == 0 {
			baud, _ := strconv.Atoi(s.Table()[param.HostBaud].Format(snap.Values[param.HostBaud])) // the choices are numbers
			l.line = serial.Line{
				Baud: baud, DataBits: 8, Parity: param.Parity(snap.Int(param.HostParity)), StopBits: snap.Int(param.HostStopBits),
			}
		}
	}
}

func (l *Link) serve(ctx context.Context, dev serial.Device) error {
	l.readSettings()
	port, err := serial.NewPort(dev, l.line, l.Options)
	if err != nil {
		return err
	}
	defer func() { _ = port.Close() }() // nothing is left to send
	framer := modbus.Framer{Ours: func(address byte) bool { return l.slaveAt(address) >= 0 }}
	buf := make([]byte, 512)
	var heardAt time.Time
	for ctx.Err() == nil {
		timeout := idlePoll
		if framer.Waiting() {
			timeout = modbus.StaleAfter(l.line.Character())
		}
		n := copy(buf, l.early)
		if l.early = nil; n == 0 {
			n, err = port.Receive(buf, timeout)
		}
		switch {
		case err != nil:
			return err
		case n > 0:
			heardAt = time.Now()
			framer.Feed(buf[:n])
		default:
			framer.Silence()
		}
		for request, ok := framer.Next(); ok; request, ok = framer.Next() {
			if err := l.answer(port, request, heardAt); err != nil {
				return err
			}
		}
		l.readSettings()
		if err := port.SetLine(l.line); err != nil {
			return err
		}
	}
	return nil
}

func (l *Link) slaveAt(address byte) int {
	for i, a := range l.addresses {
		if a == address {
			return i
		}
	}
	return -1
}

func (l *Link) answer(port *serial.Port, request modbus.Request, heardAt time.Time) error {
	if request.Address == modbus.Broadcast {
		for _, s := range l.Slaves {
			if request.Writes() {
				modbus.Answer(nil, s.Device, request.PDU)
			}
		}
		return nil
	}
	i := l.slaveAt(request.Address)
	l.reply = modbus.Seal(modbus.Answer(append(l.reply[:0], request.Address), l.Slaves[i].Device, request.PDU))
	if time.Since(heardAt) > impatience {
		// After a slow disk the master may have moved on, and the reply would land in another exchange.
		heard := make([]byte, 256)
		if n, err := port.Receive(heard, time.Millisecond); n > 1 || err != nil {
			l.early = append(l.early, heard[:n]...)
			return err
		}
	}
	time.Sleep(time.Until(heardAt.Add(max(modbus.ReplyGap(l.line.Character()), l.delays[i]))))
	return port.Send(l.reply)
}
