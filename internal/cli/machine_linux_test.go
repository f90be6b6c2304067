package cli

import (
	"testing"
	"testing/fstest"
)

func TestMemoryUnder(t *testing.T) {
	for want, files := range map[int64]map[string]string{
		8192 << 10: {"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"},
		5000:       {"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/memory.max": "5000\n", "sys/fs/cgroup/a/b/memory.max": "7000\n"},
		6000:       {"proc/self/cgroup": "5:cpu:/x\n4:memory:/unmounted\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "6000\n"},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal:    8192 kB\nMemFree:  1 kB\n")}}
		for name, text := range files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := memoryUnder(root); got != want {
			t.Errorf("%v: got %d, want %d", files, got, want)
		}
	}
}
