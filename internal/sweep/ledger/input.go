package ledger

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"

	"github.com/kuwari/kuwari/internal/work"
)

// An Input is a path that a run read or looked for, and what was there.
type Input struct {
	// Path is as the script gave it, so a relative one starts where the sweep does. With Beside, it starts in the script's folder.
	Path   string `json:"path"`
	Beside bool   `json:"beside_script,omitempty"`
	// Content is the SHA-256 of a file, or else "folder" or "absent".
	Content string `json:"content"`
}

// Hash returns the SHA-256 of a script.
func Hash(code string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(code))) }

// Content returns what is at a path, for an [Input].
func Content(ctx context.Context, path string) (string, error) {
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR):
		return "absent", nil
	case err != nil:
		return "", err
	case info.IsDir():
		return "folder", nil
	case !info.Mode().IsRegular():
		return "", fmt.Errorf("%s is a pipe or a device, which the runs of a sweep cannot share; save it as a file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }() // It was only read.
	hash := sha256.New()
	for err == nil {
		if err = work.Err(ctx); err == nil {
			_, err = io.CopyN(hash, file, 8<<20)
		}
	}
	if !errors.Is(err, io.EOF) {
		return "", err
	}
	return fmt.Sprintf("%x", hash.Sum(nil)), nil
}
