//go:build unix

package mem

import (
	"os"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// Peak returns the most bytes that the process has had in memory, or 0 where the system does not say.
func Peak() int64 {
	// On Linux, the usage of a process starts from the peak of the one that started it.
	status, _ := os.ReadFile("/proc/self/status")
	if _, rest, ok := strings.Cut(string(status), "VmHWM:"); ok {
		figure, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
		kibibytes, _ := strconv.ParseInt(figure, 10, 64)
		return kibibytes << 10
	}
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // It stays 0.
	return peakIn(&usage)
}

// PeakOf is [Peak] for a process that has ended.
func PeakOf(state *os.ProcessState) int64 {
	if usage, ok := state.SysUsage().(*syscall.Rusage); ok {
		return peakIn(usage)
	}
	return 0
}

func peakIn(usage *syscall.Rusage) int64 {
	peak := int64(usage.Maxrss) //nolint:unconvert // It is narrower on some systems.
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	return peak
}
