// Package atomicfile writes a file so that it is either whole or as it was.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Write replaces the file at path with what fill writes, and returns any error
// of fill as it is. The writer is buffered and keeps its first error, so fill
// need not check each write.
//
// The content goes to a temporary file in the same folder, which takes the
// name only once it is on disk. An error or a panic removes it; only a kill
// can leave it behind. An earlier file's permissions are kept, and a symbolic
// link is followed. A device or a pipe has nothing to keep, and is written directly.
func Write(path string, fill func(io.Writer) error) error {
	if path == "" {
		return errors.New("the path of the file to write is empty")
	}
	earlier, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return replace(path, nil, fill)
	case err != nil:
		return failure(path, err)
	case earlier.IsDir():
		return fmt.Errorf("cannot write %s: it is a folder", path)
	}
	// A rename would get round the protection of a read-only file, so ask first.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return failure(path, err)
	}
	if earlier.Mode().IsRegular() {
		_ = file.Close() // Nothing was written.
		return replace(path, earlier, fill)
	}
	defer func() { _ = file.Close() }() // Such files report errors as they are written.
	return pour(path, file, fill)
}

func replace(path string, earlier fs.FileInfo, fill func(io.Writer) error) error {
	target, err := followLinks(path)
	if err != nil {
		return failure(path, err)
	}
	folder, _ := filepath.Split(target)
	mode := fs.FileMode(0o666) // less the umask
	if earlier != nil {
		mode = earlier.Mode().Perm()
	}
	temp, err := begin(fmt.Sprintf("%s.kuwari-%016x.tmp", folder, rand.Uint64()), mode)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot write %s: the folder %s does not exist", path, filepath.Clean(folder))
	}
	if err != nil {
		return failure(path, err)
	}
	defer end(temp)
	renamed := false
	defer func() {
		if !renamed {
			_ = temp.Close() // The first error is the one to tell.
			_ = os.Remove(temp.Name())
		}
	}()
	if earlier != nil {
		_ = temp.Chmod(mode) // This undoes the umask. Some file systems have no modes.
	}
	if err := pour(path, temp, fill); err != nil {
		return err
	}
	if err := temp.Sync(); err != nil {
		return failure(path, err)
	}
	if err := temp.Close(); err != nil {
		return failure(path, err)
	}
	if err := os.Rename(temp.Name(), target); err != nil {
		return failure(path, err)
	}
	renamed = true
	// Syncing the folder makes the new name outlast a power cut, where the system allows it.
	if dir, err := os.Open(folder + "."); err == nil {
		_ = dir.Sync()
		_ = dir.Close()
	}
	return nil
}

// followLinks returns the file that a path leads to, which need not exist.
// It never cleans a path, since ".." after a linked folder is not lexical.
func followLinks(path string) (string, error) {
	for range 255 {
		link, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(link) {
			link = folder + link
		}
		path = link
	}
	return "", errors.New("its symbolic links form a loop")
}

func pour(path string, file *os.File, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(named{path, file}, 256<<10)
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// named is a file whose errors give the user's path, not the temporary one.
type named struct {
	path string
	file *os.File
}

func (n named) Write(p []byte) (int, error) {
	written, err := n.file.Write(p)
	if err != nil {
		err = failure(n.path, err)
	}
	return written, err
}

func failure(path string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
