package hal

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/gpio/gpioreg"
	"periph.io/x/conn/v3/i2c"
	"periph.io/x/conn/v3/i2c/i2creg"
	"periph.io/x/conn/v3/spi"
	"periph.io/x/conn/v3/spi/spireg"
	"periph.io/x/host/v3"
)

// ErrNoGPIO is the error for every pin of a machine on which none can be reached.
var ErrNoGPIO = errors.New("no GPIO")

// Machine is the Host that this program runs on. Its errors say what to do.
type Machine struct {
	// Alone refuses every device while another process that is Alone has any.
	Alone bool

	claimed bool
	devDir  string
	buses   map[string]i2c.Bus
	opened  []io.Closer
}

// OpenMachine loads periph's drivers. That succeeds on a machine with no
// hardware too, so what is missing comes to light when it is asked for.
func OpenMachine() (*Machine, error) {
	if _, err := host.Init(); err != nil {
		return nil, fmt.Errorf("loading the board's drivers: %w", err)
	}
	return &Machine{devDir: "/dev", buses: make(map[string]i2c.Bus)}, nil
}

// SPI implements Host.
func (m *Machine) SPI(name string) (spi.Port, error) {
	node := "spidev" + strings.TrimPrefix(name, "SPI")
	if err := m.reach(node, "spi", "turn SPI on with dtparam=spi=on in /boot/firmware/config.txt and reboot"); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if err := m.claim(claimName); err != nil {
		return nil, err
	}
	port, err := spireg.Open(name)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	m.opened = append(m.opened, port)
	return port, nil
}

// I2C implements Host.
func (m *Machine) I2C(name string) (i2c.Bus, error) {
	if bus, ok := m.buses[name]; ok {
		return bus, nil
	}
	node := "i2c-" + strings.TrimPrefix(name, "I2C")
	if err := m.reach(node, "i2c", "turn I2C on in raspi-config, under Interface Options, and reboot"); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if err := m.claim(claimName); err != nil {
		return nil, err
	}
	bus, err := i2creg.Open(name)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	m.buses[name] = bus
	m.opened = append(m.opened, bus)
	return bus, nil
}

// Pin implements Host.
func (m *Machine) Pin(name string) (gpio.PinIO, error) {
	if pin := gpioreg.ByName(name); pin != nil {
		return pin, m.claim(claimName)
	}
	if err := m.reach("gpiochip0", "gpio", "run this on the Raspberry Pi, or try `quarterdin demo`"); err != nil {
		return nil, fmt.Errorf("%s: %w: %w", name, ErrNoGPIO, err)
	}
	return nil, fmt.Errorf("%s: this board has no such pin; use the GPIO number, not the place on the header", name)
}

// claimName is an abstract socket, which any user can see and which no crash leaves behind.
const claimName = "@quarterdin-hardware"

func (m *Machine) claim(name string) error {
	if !m.Alone || m.claimed {
		return nil
	}
	held, err := net.ListenUnix("unix", &net.UnixAddr{Name: name})
	if errors.Is(err, syscall.EADDRINUSE) {
		return errors.New("another quarterdin is using this machine's pins; stop that one first, or list both instruments in one file")
	} else if err == nil {
		m.opened, m.claimed = append(m.opened, held), true
	}
	return err
}

// Sleep implements Host.
func (m *Machine) Sleep(d time.Duration) { time.Sleep(d) }

// Close releases the buses. Pins stay as they were last driven.
func (m *Machine) Close() error {
	var errs []error
	for _, c := range m.opened {
		errs = append(errs, c.Close())
	}
	return errors.Join(errs...)
}

// reach tells a device that is not there from one that we may not use, which periph does not.
func (m *Machine) reach(node, group, remedy string) error {
	path := filepath.Join(m.devDir, node)
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return Explain(err, path, group, remedy)
	}
	return f.Close()
}

// Explain adds the remedy to an error from opening the device at path, which belongs to group.
func Explain(err error, path, group, ifMissing string) error {
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s is missing; %s", path, ifMissing)
	case errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("no permission to open %s; add this user to the %s group and log in again", path, group)
	default:
		return err
	}
}
