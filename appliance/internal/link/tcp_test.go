package link

import (
	"net/netip"
	"testing"
)

func TestOnlyListedMastersAreLetIn(t *testing.T) {
	server := TCP{Allow: []netip.Prefix{netip.MustParsePrefix("192.0.2.16/28")}}
	for address, want := range map[string]bool{"127.0.0.1": false, "192.0.2.31": true, "192.0.2.32": false} {
		if server.allows(netip.MustParseAddr(address)) != want {
			t.Errorf("%s: want %t", address, want)
		}
	}
	if unlisted := (TCP{}); !unlisted.allows(netip.IPv6Loopback()) || unlisted.allows(netip.MustParseAddr("192.0.2.31")) {
		t.Error("without a list, loopback alone should be let in")
	}
}
