package mem

import (
	"bytes"
	"os"
	"sync"

	"golang.org/x/sys/unix"
)

var statm = sync.OnceValues(func() (int, error) { return unix.Open("/proc/self/statm", unix.O_RDONLY|unix.O_CLOEXEC, 0) })

// Resident returns the bytes of the process that are in memory. Unlike [Used],
// it counts the program's code, and leaves out pages that were never touched.
// It does not allocate, so a collector that is behind cannot hold it up.
func Resident() int64 {
	file, err := statm()
	if err != nil {
		return Used()
	}
	var line [64]byte
	n, err := unix.Pread(file, line[:], 0)
	if err != nil {
		return Used()
	}
	_, second, _ := bytes.Cut(line[:n], []byte(" "))
	var pages int64
	for _, digit := range second[:max(0, bytes.IndexByte(second, ' '))] {
		pages = 10*pages + int64(digit-'0')
	}
	return pages * int64(os.Getpagesize())
}
