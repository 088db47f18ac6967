package modbus

import (
	"encoding/binary"
	"errors"
	"io"
)

const (
	tcpHeader = 7
	maxPDU    = maxFrame - 3
)

// NoSuchUnit is a gateway's exception for a unit that does not answer.
const NoSuchUnit Exception = 0x0B

var errNotModbus = errors.New("this is not Modbus TCP")

// TCPRequest is a request with the number that its reply must carry.
type TCPRequest struct {
	Request
	Transaction uint16
}

// ReadTCP reads one request. After an error the stream cannot be trusted.
func ReadTCP(r io.Reader) (TCPRequest, error) {
	var header [tcpHeader]byte
	if _, err := io.ReadFull(r, header[:]); err != nil {
		return TCPRequest{}, err
	}
	size := int(binary.BigEndian.Uint16(header[4:])) - 1
	if binary.BigEndian.Uint16(header[2:]) != 0 || size < 1 || size > maxPDU {
		return TCPRequest{}, errNotModbus
	}
	request := TCPRequest{Request{header[6], make([]byte, size)}, binary.BigEndian.Uint16(header[:])}
	_, err := io.ReadFull(r, request.PDU)
	return request, err
}

// Reply frames a PDU as the answer.
func (r *TCPRequest) Reply(pdu []byte) []byte {
	out := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint16(nil, r.Transaction), uint32(len(pdu)+1))
	return append(append(out, r.Address), pdu...)
}

// Refuse frames an exception as the answer.
func (r *TCPRequest) Refuse(e Exception) []byte {
	return r.Reply([]byte{r.PDU[0] | exceptionFlag, byte(e)})
}
