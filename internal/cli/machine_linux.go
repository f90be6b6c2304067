package cli

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
)

// machineMemory returns the bytes that the process could ever hold, or 0 if that is unknown.
func machineMemory() int64 { return memoryUnder(os.DirFS("/")) }

// memoryUnder takes the least of the installed memory and the limits of the
// process's cgroup and those above it.
func memoryUnder(root fs.FS) (least int64) {
	read := func(name string) string {
		text, _ := fs.ReadFile(root, name) // A missing file sets no limit.
		return string(text)
	}
	lower := func(number string, unit int64) {
		if n, err := strconv.ParseInt(strings.TrimSpace(number), 10, 64); err == nil && n > 0 && (least == 0 || n*unit < least) {
			least = n * unit
		}
	}
	_, total, _ := strings.Cut(read("proc/meminfo"), "MemTotal:")
	total, _, _ = strings.Cut(total, "kB")
	lower(total, 1024)
	for line := range strings.Lines(read("proc/self/cgroup")) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(line, ":")
		mount, file := "sys/fs/cgroup", "memory.max"
		if strings.Contains(controllers, "memory") {
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if controllers != "" {
			continue
		}
		for group = path.Clean("/" + group); ; group = path.Dir(group) {
			lower(read(path.Join(mount, group, file)), 1)
			if group == "/" {
				break
			}
		}
	}
	return least
}
