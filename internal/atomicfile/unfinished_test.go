package atomicfile

import (
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestAbandonLeavesNoFile(t *testing.T) {
	t.Cleanup(func() { unfinished.abandoned = false })
	dir := t.TempDir()
	path := filepath.Join(dir, "file")
	err := Write(path, func(io.Writer) error {
		Abandon()
		if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
			t.Errorf("left behind: %v, %v", left, err)
		}
		return nil
	})
	if err == nil {
		t.Error("the abandoned write succeeded")
	}
	if Write(path, func(io.Writer) error { return nil }) == nil {
		t.Error("a later write succeeded")
	}
}
