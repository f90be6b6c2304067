package mem

import (
	"fmt"
	"os"
)

// Resident returns the bytes of the process that are in memory. Unlike [Used],
// it counts the program's code, and leaves out pages that were never touched.
func Resident() int64 {
	var size, pages int64
	statm, err := os.ReadFile("/proc/self/statm")
	if err == nil {
		_, err = fmt.Sscan(string(statm), &size, &pages)
	}
	if err != nil {
		return Used()
	}
	return pages * int64(os.Getpagesize())
}
