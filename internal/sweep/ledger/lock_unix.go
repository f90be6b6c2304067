//go:build linux || darwin || freebsd || netbsd || openbsd

package ledger

import (
	"errors"
	"os"
	"syscall"
)

// tryLock takes the lock on a file, and reports false if another process has it. Some shared file systems have no locks.
// Two commands can then run the same runs, and still only one result of each is kept.
func tryLock(file *os.File) bool {
	return !errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}
