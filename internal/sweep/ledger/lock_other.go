//go:build !(linux || darwin || freebsd || netbsd || openbsd || windows)

package ledger

import "os"

func tryLock(*os.File) bool { return true }
