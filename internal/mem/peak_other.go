//go:build !unix

package mem

import "os"

// Peak returns 0, since the system is not asked.
func Peak() int64 { return 0 }

// PeakOf is [Peak] for a process that has ended.
func PeakOf(*os.ProcessState) int64 { return 0 }
