package modbus

// Station is one slave on an RTU line.
type Station struct {
	Dialect
	Device Device
	// Address is asked anew for each batch of bytes, so a change starts after its reply.
	Address func() byte

	framer framer
	reply  []byte
}

// Hear takes received bytes, or none for a silence of StaleAfter, and sends any replies.
func (s *Station) Hear(received []byte, send func(reply []byte)) {
	ours := s.Address()
	s.framer.Ours = func(address byte) bool { return address == ours }
	if len(received) == 0 {
		s.framer.Silence()
	} else {
		s.framer.Feed(received)
	}
	for request, ok := s.framer.Next(); ok; request, ok = s.framer.Next() {
		switch {
		case s.ignores(request.PDU):
		case request.Address != broadcast:
			s.reply = Seal(s.Answer(append(s.reply[:0], request.Address), s.Device, request.PDU))
			send(s.reply)
		case request.Writes() && !s.NoBroadcast:
			s.Answer(nil, s.Device, request.PDU)
		}
	}
}

// Waiting reports whether bytes are held that a silence would settle.
func (s *Station) Waiting() bool { return s.framer.Waiting() }
