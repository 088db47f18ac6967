//go:build nist

package sensor

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// readTable returns the millivolts by °C from a table of NIST SRD 60.
func readTable(t *testing.T, path string) map[float64]float64 {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatalf("%v; set NIST_TABLES to a folder with type_b.tab to type_t.tab", err)
	}
	table, step := map[float64]float64{}, 1.0
	body, _, _ := strings.Cut(string(text), "*")
	for line := range strings.Lines(body) {
		cells := strings.Fields(line)
		if len(cells) < 2 {
			continue
		}
		rowC, err := strconv.ParseFloat(cells[0], 64)
		if err != nil && len(cells) > 2 && cells[1] == "0" { // a heading, whose columns run up or down
			step, _ = strconv.ParseFloat(cells[2], 64)
		}
		for i := 1; err == nil && i < len(cells); i++ {
			if table[rowC+step*float64(i-1)], err = strconv.ParseFloat(cells[i], 64); err != nil {
				t.Fatal(err)
			}
		}
	}
	return table
}

func TestEveryPointOfTheNISTTables(t *testing.T) {
	for typ := TypeK; typ <= TypeT; typ++ {
		table := readTable(t, filepath.Join(os.Getenv("NIST_TABLES"), "type_"+strings.ToLower(typ.String())+".tab"))
		var worstMV, worstC float64
		for tempC, mV := range table {
			worstMV = max(worstMV, math.Abs(typ.Signal(tempC)-mV))
			if back, _ := typ.Celsius(typ.Signal(tempC)); tempC >= typ.FloorC() {
				worstC = max(worstC, math.Abs(back-tempC))
			}
		}
		t.Logf("type %v: %d points, within %.6f mV, and back within %.1e °C", typ, len(table), worstMV, worstC)
		if minC, maxC := typ.Range(); len(table) != int(maxC-minC)+1 || worstMV > 0.001 || worstC > 0.01 {
			t.Fail()
		}
	}
}
