//go:build !linux

package mem

// Resident is [Used] where the system is not asked.
func Resident() int64 { return Used() }
