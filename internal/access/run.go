package access

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// A Run keeps one run of a sweep apart from the others. What it writes by a relative path goes to its own folder.
type Run struct {
	Folder string
	// Depends is told of each path outside that folder, before it is read or looked for. Any thread may call it.
	Depends func(path string) error
	// Beside is told of each path that was made from the script's own.
	Beside func(path string)
}

type runKey struct{}

// InRun returns a context that carries a run.
func InRun(ctx context.Context, r *Run) context.Context { return context.WithValue(ctx, runKey{}, r) }

// Locate returns the path to use for one that a script gives. A run reads what it has written, and else what was there.
func Locate(ctx context.Context, mode Mode, path string) (string, error) {
	r, ok := ctx.Value(runKey{}).(*Run)
	if !ok || path == "" || filepath.IsAbs(path) {
		return path, nil
	}
	own := filepath.Join(r.Folder, path)
	if mode == Write {
		if !filepath.IsLocal(path) {
			return "", fmt.Errorf("cannot write %s: it is outside the run's own folder", path)
		}
		if _, err := os.Stat(filepath.Dir(path)); err == nil {
			return own, os.MkdirAll(filepath.Dir(own), 0o777) // The script counts on that folder.
		}
		return own, nil
	}
	written := own
	if own == r.Folder {
		written = filepath.Join(own, "edges.csv") // The folder itself is always there.
	}
	if _, err := os.Stat(written); err == nil && filepath.IsLocal(path) {
		return own, nil
	}
	return path, nil
}

// AsGiven undoes [Locate], since a run's folder gets another name when it ends.
func AsGiven(ctx context.Context, path string) string {
	if r, ok := ctx.Value(runKey{}).(*Run); ok {
		return strings.TrimPrefix(path, r.Folder+separator)
	}
	return path
}

// IsShared reports whether the work is a run, and a path is outside its folder.
func IsShared(ctx context.Context, path string) bool {
	r, ok := ctx.Value(runKey{}).(*Run)
	return ok && !strings.HasPrefix(path+separator, r.Folder+separator)
}

// Depend notes that the work's result depends on what is at a path, or on nothing being there.
func Depend(ctx context.Context, path string) error {
	if r, ok := ctx.Value(runKey{}).(*Run); ok && IsShared(ctx, path) {
		return r.Depends(path)
	}
	return nil
}

// Beside notes that a path was made from the script's own, and so moves with it.
func Beside(ctx context.Context, path string) {
	if r, ok := ctx.Value(runKey{}).(*Run); ok {
		r.Beside(path)
	}
}
