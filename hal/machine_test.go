package hal

import (
	"io/fs"
	"strings"
	"testing"
)

func TestMissingHardwareIsNamedWithItsRemedy(t *testing.T) {
	m := &Machine{devDir: t.TempDir()}
	_, spiErr := m.SPI("SPI0.1")
	_, i2cErr := m.I2C("I2C1")
	_, pinErr := m.Pin("GPIO17")
	for want, err := range map[string]error{
		"spidev0.1 is missing; turn SPI on": spiErr,
		"i2c-1 is missing; turn I2C on":     i2cErr,
		"gpiochip0 is missing; run this on": pinErr,
		"add this user to the spi group":    Explain(fs.ErrPermission, "/dev/spidev0.0", "spi", ""),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
