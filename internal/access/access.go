// Package access limits the files that work may touch. The limit travels in the context.
package access

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
)

// A Mode is a use of a file.
type Mode string

// The uses of a file.
const (
	Read  Mode = "read"
	Write Mode = "write"
)

// ErrDenied is the cause of each refusal. It matches [fs.ErrPermission].
var ErrDenied error = denied{}

type denied struct{}

func (denied) Error() string { return "it is outside the files that are allowed" }

func (denied) Is(target error) bool { return target == fs.ErrPermission }

// A Limit holds the files and folders that may be used, with their links followed.
type Limit struct {
	allowed map[Mode][]string
	// ways are the folders on the way to those. A path may pass through no
	// others, or its success would tell what is there.
	ways map[string]bool
}

// NewLimit allows some files and folders, and all that lies under them. What may be written may be read too.
func NewLimit(read, write []string) (*Limit, error) {
	l := &Limit{allowed: map[Mode][]string{}, ways: map[string]bool{}}
	for i, path := range slices.Concat(read, write) {
		if path == "" {
			return nil, errors.New(`an allowed path is empty; the working directory is "."`)
		}
		steps, end, err := follow(path)
		if err != nil {
			return nil, fmt.Errorf("cannot allow %s: %w", path, err)
		}
		for _, step := range steps {
			l.ways[step] = true
		}
		for step := end; step != filepath.Dir(step); step = filepath.Dir(step) {
			l.ways[step] = true
		}
		l.allowed[Read] = append(l.allowed[Read], end)
		if i >= len(read) {
			l.allowed[Write] = append(l.allowed[Write], end)
		}
	}
	return l, nil
}

type limitKey struct{}

// With returns a context that carries a limit. If that is nil, it returns ctx.
func With(ctx context.Context, l *Limit) context.Context {
	if l == nil {
		return ctx
	}
	return context.WithValue(ctx, limitKey{}, l)
}

// Check returns an error unless the context allows a use of a path. The file need not exist.
func Check(ctx context.Context, mode Mode, path string) error {
	l, limited := ctx.Value(limitKey{}).(*Limit)
	// Callers join names to a path, which cleans it, and after a link ".." then leads elsewhere.
	if !limited || l.allows(mode, path) && l.allows(mode, filepath.Clean(path)) {
		return nil
	}
	return &fs.PathError{Op: "cannot " + string(mode), Path: path, Err: ErrDenied}
}

// Open is [os.Open] within the context's limit.
func Open(ctx context.Context, path string) (*os.File, error) {
	if err := Check(ctx, Read, path); err != nil {
		return nil, err
	}
	if err := Depend(ctx, path); err != nil {
		return nil, err
	}
	return os.Open(path)
}

func (l *Limit) allows(mode Mode, path string) bool {
	steps, end, err := follow(path)
	strays := func(step string) bool { return !l.ways[step] && !l.holds(Read, step) }
	return err == nil && l.holds(mode, end) && !slices.ContainsFunc(steps, strays)
}

func (l *Limit) holds(mode Mode, path string) bool {
	return slices.ContainsFunc(l.allowed[mode], func(top string) bool {
		return path == top || strings.HasPrefix(path, strings.TrimSuffix(top, separator)+separator)
	})
}

const separator = string(filepath.Separator)

// follow goes along a path as the system does, also where nothing is there yet.
// It returns each file or folder that it enters by name, and where it ends.
func follow(path string) (steps []string, end string, err error) {
	const mostLinks = 255
	if end, path, err = start(path); err != nil {
		return nil, "", err
	}
	for links := 0; path != ""; {
		var name string
		name, path, _ = strings.Cut(path, separator)
		next := filepath.Join(end, name)
		if name == "" || name == "." || name == ".." {
			end = next
			continue
		}
		target, err := os.Readlink(next)
		switch {
		case errors.Is(err, syscall.ENAMETOOLONG):
			return nil, "", err // It may be a link, which the system reaches by a shorter path.
		case err != nil:
			steps, end = append(steps, next), next
			continue
		case links == mostLinks:
			return nil, "", errors.New("its symbolic links form a loop")
		}
		links++
		if volume := filepath.VolumeName(target); volume != "" {
			end, target = volume+separator, target[len(volume):]
		} else if os.IsPathSeparator(target[0]) {
			end = filepath.VolumeName(end) + separator
		}
		path = filepath.FromSlash(target) + separator + path
	}
	return steps, end, nil
}

// start returns the folder where a path begins, which has no links, and the rest of the path.
func start(path string) (folder, rest string, err error) {
	if runtime.GOOS == "windows" { // There ".." is lexical, and some names stand for devices.
		path, err = filepath.Abs(path)
	}
	if volume := filepath.VolumeName(path); err != nil || filepath.IsAbs(path) {
		return volume + separator, path[len(volume):], err
	}
	if folder, err = os.Getwd(); err == nil {
		folder, err = filepath.EvalSymlinks(folder)
	}
	return folder, path, err
}
