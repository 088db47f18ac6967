// Package shield keeps a damaged database from taking the process down.
package shield

import (
	"fmt"
	"runtime/debug"
)

// Do turns bbolt's panics, and faults on its memory map, into errors.
func Do(work func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	return work()
}
