//go:build !long

package appliance

const long = false
