package sim

import (
	"errors"
	"slices"

	"periph.io/x/conn/v3"
	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"
)

// spiChip is a device on one chip select.
type spiChip interface {
	resetter
	// transfer is one selection of the chip. Both slices are the same length.
	transfer(in, out []byte)
}

// spiPort is a chip select. As on the wire, no mistake gives an error, only wrong bytes.
type spiPort struct {
	board    *Board
	name     string
	chip     spiChip
	faults   *Faults
	modes    []spi.Mode
	maxClock physic.Frequency

	misclocked bool
}

func (b *Board) addSPI(port *spiPort) {
	b.lock()
	defer b.unlock()
	port.board = b
	b.spiPorts[port.name] = port
	b.powered = append(b.powered, port.chip)
	port.faults.chips = append(port.faults.chips, port.chip)
	port.chip.reset()
}

func (p *spiPort) Connect(clock physic.Frequency, mode spi.Mode, bits int) (spi.Conn, error) {
	p.board.lock()
	defer p.board.unlock()
	p.misclocked = clock > p.maxClock || !slices.Contains(p.modes, mode) || bits != 8
	return p, nil
}

func (p *spiPort) Tx(w, r []byte) error {
	if len(w) != len(r) {
		return errors.New("a full-duplex transfer needs buffers of one length")
	}
	p.board.lock()
	defer p.board.unlock()
	clear(r)
	switch {
	case p.faults.has(BusZeros):
	case p.faults.has(BusOnes):
		for i := range r {
			r[i] = 0xFF
		}
	default:
		p.chip.transfer(w, r)
	}
	if p.misclocked { // every bit is sampled one clock late
		for i := range r {
			r[i] <<= 1
			if i+1 < len(r) {
				r[i] |= r[i+1] >> 7
			}
		}
	}
	return nil
}

func (p *spiPort) TxPackets([]spi.Packet) error { return errors.ErrUnsupported }

func (p *spiPort) Duplex() conn.Duplex { return conn.Full }

func (p *spiPort) String() string { return p.name }
