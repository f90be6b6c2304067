package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"sync"
)

// unfinished holds the temporary files that are being written.
var unfinished = struct {
	sync.Mutex
	files     map[*os.File]bool
	abandoned bool
}{files: map[*os.File]bool{}}

// Abandon removes the temporary file of every write under way, and makes later
// writes fail. It is for a process that must exit without waiting for them.
func Abandon() {
	unfinished.Lock()
	defer unfinished.Unlock()
	unfinished.abandoned = true
	for file := range unfinished.files {
		if os.Remove(file.Name()) != nil {
			_ = file.Close() // Windows does not remove an open file.
			_ = os.Remove(file.Name())
		}
	}
}

// begin creates a temporary file, which [Abandon] removes until it is passed to end.
func begin(path string, mode fs.FileMode) (*os.File, error) {
	unfinished.Lock()
	defer unfinished.Unlock()
	if unfinished.abandoned {
		return nil, errors.New("the program is ending")
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err == nil {
		unfinished.files[file] = true
	}
	return file, err
}

func end(file *os.File) {
	unfinished.Lock()
	defer unfinished.Unlock()
	delete(unfinished.files, file)
}
