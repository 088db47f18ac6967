package modbus

import "encoding/binary"

var crcTable = func() (table [256]uint16) {
	for i := range table {
		sum := uint16(i)
		for range 8 {
			sum = sum>>1 ^ 0xA001*(sum&1)
		}
		table[i] = sum
	}
	return table
}()

func crc(data []byte) uint16 {
	sum := uint16(0xFFFF)
	for _, b := range data {
		sum = sum>>8 ^ crcTable[byte(sum)^b]
	}
	return sum
}

// Seal appends the checksum to a frame.
func Seal(frame []byte) []byte { return binary.LittleEndian.AppendUint16(frame, crc(frame)) }

// sealed relies on the CRC of a frame with its own CRC being zero.
func sealed(frame []byte) bool { return len(frame) >= minFrame && crc(frame) == 0 }
