package link

import (
	"cmp"
	"context"
	"log/slog"
	"net"
	"net/netip"
	"slices"
	"sync"
	"sync/atomic"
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
	// Allow is who may connect. If it is empty, that is loopback.
	Allow  []netip.Prefix
	Writes bool
	Log    *slog.Logger
}

// master is one connection.
type master struct {
	net.Conn
	heard atomic.Int64 // its last request's place among all
	gone  atomic.Bool
}

// Serve answers until ctx ends.
func (t *TCP) Serve(ctx context.Context, listener net.Listener) {
	defer context.AfterFunc(ctx, func() { _ = listener.Close() })() // Accept tells
	var (
		talks    sync.WaitGroup
		masters  []*master
		requests atomic.Int64
		refused  netip.Addr
	)
	defer talks.Wait()
	for ctx.Err() == nil {
		conn, err := listener.Accept()
		if err != nil {
			time.Sleep(acceptPause)
			continue
		}
		remote, _ := netip.ParseAddrPort(conn.RemoteAddr().String()) // an unknown address is in no list
		from := remote.Addr().Unmap().WithZone("")
		if !t.allows(from) {
			if _ = conn.Close(); from != refused {
				refused = from
				t.Log.Warn("a Modbus TCP master is not in the allow list", "address", from)
			}
			continue
		}
		m := &master{Conn: conn}
		heard := func() { m.heard.Store(requests.Add(1)) }
		heard()
		masters = append(makeRoom(masters), m)
		talks.Go(func() {
			defer func() {
				// A panic here must cost the connection, and not the process with its outputs on.
				if cause := recover(); cause != nil {
					t.Log.Error("a Modbus TCP request failed", "panic", cause)
				}
				m.gone.Store(true)
				_ = conn.Close() // nothing is left to send
			}()
			defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
			t.converse(conn, t.Slaves(from), heard)
		})
	}
}

// makeRoom drops the master that has been silent longest, if need be. A PLC may connect again and again without closing.
func makeRoom(masters []*master) []*master {
	masters = slices.DeleteFunc(masters, func(m *master) bool { return m.gone.Load() })
	if len(masters) < maxMasters {
		return masters
	}
	quietest := slices.MinFunc(masters, func(a, b *master) int { return cmp.Compare(a.heard.Load(), b.heard.Load()) })
	_ = quietest.Close() // its goroutine ends on the error
	return slices.DeleteFunc(masters, func(m *master) bool { return m == quietest })
}

func (t *TCP) allows(from netip.Addr) bool {
	return len(t.Allow) == 0 && from.IsLoopback() || slices.ContainsFunc(t.Allow, func(p netip.Prefix) bool { return p.Contains(from) })
}

func (t *TCP) converse(conn net.Conn, slaves []Slave, heard func()) {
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
		heard()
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
