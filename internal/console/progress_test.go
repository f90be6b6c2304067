package console

import (
	"testing"
	"time"

	"github.com/kuwari/kuwari/internal/work"
)

func TestProgressLine(t *testing.T) {
	for want, p := range map[string]work.Progress{
		"building: level 3 of 9, width 120, 2 MiB, 4s": {Task: "building", Unit: "level", Done: 3, Total: 9, Width: 120},
		"reading: row 7, 2 MiB, 4s":                    {Task: "reading", Unit: "row", Done: 7},
		"running: 2 MiB, 4s":                           {Task: "building", Unit: "level", Done: 9, Total: 9},
	} {
		if got := progressLine(p, 2<<20, 4300*time.Millisecond); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
