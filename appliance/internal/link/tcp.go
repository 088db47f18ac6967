package link

import (
	"context"
	"net"
	"net/netip"
	"slices"
	"sync"
	"time"

	"quarterdin/appliance/protocol/modbus"
	"quarterdin/controller/param"
)

const (
	maxMasters = 16
	// tcpIdle frees the place of a master that has gone without a word.
	tcpIdle     = 5 * time.Minute
	acceptPause = 100 * time.Millisecond
)

// TCP answers Modbus TCP masters for every instrument that has registers.
type TCP struct {
	// Slaves returns the instruments, with their changes logged as a master's.
	Slaves func(master netip.Addr) []Slave
	// Allow is who may connect, beside loopback.
	Allow  []netip.Prefix
	Writes bool
}

// Serve answers until ctx ends.
func (t *TCP) Serve(ctx context.Context, listener net.Listener) {
	defer context.AfterFunc(ctx, func() { _ = listener.Close() })() // Accept tells
	var masters sync.WaitGroup
	defer masters.Wait()
	places := make(chan struct{}, maxMasters)
	for ctx.Err() == nil {
		conn, err := listener.Accept()
		if err != nil {
			time.Sleep(acceptPause)
			continue
		}
		from, _ := netip.ParseAddrPort(conn.RemoteAddr().String()) // an unknown address is in no list
		master := from.Addr().Unmap().WithZone("")
		if len(places) == maxMasters || !t.allows(master) {
			_ = conn.Close() // it is being turned away
			continue
		}
		places <- struct{}{}
		masters.Go(func() {
			// A panic here must cost the connection, and not the process with its outputs on.
			defer func() { _, _, _ = recover(), conn.Close(), <-places }()
			defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
			t.converse(conn, t.Slaves(master))
		})
	}
}

func (t *TCP) allows(master netip.Addr) bool {
	return master.IsLoopback() || slices.ContainsFunc(t.Allow, func(p netip.Prefix) bool { return p.Contains(master) })
}

func (t *TCP) converse(conn net.Conn, slaves []Slave) {
	slaves = slices.DeleteFunc(slaves, func(s Slave) bool { return s.Model.Registers == nil })
	devices := make([]modbus.Device, len(slaves))
	for i, s := range slaves {
		devices[i] = s.Model.Registers.Device(s.Instrument)
	}
	for conn.SetDeadline(time.Now().Add(tcpIdle)) == nil {
		request, err := modbus.ReadTCP(conn)
		if err != nil {
			return
		}
		var reply []byte
		switch i := unitAt(slaves, request.Address); {
		case i < 0:
			reply = request.Refuse(modbus.NoSuchUnit)
		case request.Writes() && !t.Writes:
			reply = request.Refuse(modbus.IllegalFunction)
		default:
			// A master that can only watch must not stand in for the one that the host's timeout waits for.
			if t.Writes {
				slaves[i].Replies.Add(1)
			}
			reply = request.Reply(slaves[i].Model.Registers.Dialect.Answer(nil, devices[i], request.PDU))
		}
		if _, err := conn.Write(reply); err != nil {
			return
		}
	}
}

// unitAt finds the one instrument with an address, or is -1. A lone one is also at 0 and 255, as is usual on TCP.
func unitAt(slaves []Slave, unit byte) int {
	at := func(s Slave) bool { return s.Snapshot().Values[param.HostAddress] == float64(unit) }
	switch i := slices.IndexFunc(slaves, at); {
	case len(slaves) == 1 && (unit == 0 || unit == 255):
		return 0
	case i >= 0 && slices.ContainsFunc(slaves[i+1:], at):
		return -1
	default:
		return i
	}
}
