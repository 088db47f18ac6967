//go:build long

package appliance

// long is set under make check, where tests that sample a space take all their samples.
const long = true
