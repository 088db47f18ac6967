// Package resident keeps a large database from counting as the process's own memory.
package resident

import (
	bolt "go.etcd.io/bbolt"
	"golang.org/x/sys/unix"
)

// Release unmaps the pages that reading has touched. They stay in the page cache, and are mapped again when they are read.
func Release(tx *bolt.Tx) {
	const worthIt = 256 << 10 // a small file is written often, and costs more to map again than to keep
	if tx.Size() < worthIt {
		return
	}
	// The transaction holds the mapping in place. If this fails, the kernel still takes the pages when it needs them.
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, tx.DB().Info().Data, uintptr(tx.Size()), unix.MADV_DONTNEED)
}
