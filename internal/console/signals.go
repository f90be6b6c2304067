package console

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/kuwari/kuwari/internal/atomicfile"
)

// ErrInterrupted matches why work stops at Ctrl-C or another signal.
var ErrInterrupted = errors.New("interrupted")

// ErrCtrlC matches it only for Ctrl-C.
var ErrCtrlC error = interruption(syscall.SIGINT)

// An interruption is a signal as the cause of a context's end.
type interruption syscall.Signal

func (i interruption) Error() string {
	switch syscall.Signal(i) {
	case syscall.SIGTERM:
		return "interrupted by SIGTERM"
	case syscall.SIGHUP:
		return "interrupted by SIGHUP"
	}
	return "interrupted"
}

func (interruption) Is(target error) bool { return target == ErrInterrupted }

// startedDeaf holds the signals that the process was told to ignore, as nohup does with SIGHUP.
var startedDeaf = map[syscall.Signal]bool{
	syscall.SIGHUP: signal.Ignored(syscall.SIGHUP),
	syscall.SIGINT: signal.Ignored(syscall.SIGINT),
}

// Catch returns a context that the first of the signals ends, with a cause
// that matches [ErrInterrupted]. They have no other effect until release is called.
func Catch(ctx context.Context, signals ...syscall.Signal) (caught context.Context, release func()) {
	caught, cancel := context.WithCancelCause(ctx)
	received := make(chan os.Signal, 1)
	for _, s := range signals {
		if s != syscall.SIGHUP || !startedDeaf[s] {
			signal.Notify(received, s)
		}
	}
	go func() {
		select {
		case s := <-received:
			number, _ := s.(syscall.Signal)
			cancel(interruption(number))
		case <-caught.Done():
		}
	}()
	return caught, func() {
		signal.Stop(received)
		cancel(nil)
	}
}

// Exit removes unfinished files and ends the process with the status. If a signal
// has ended ctx, the process dies by that signal instead. A shell shows this as
// 128 plus its number, and only then knows to stop the loop or script that it runs.
func Exit(ctx context.Context, status int) {
	atomicfile.Abandon()
	var by interruption
	if !errors.As(context.Cause(ctx), &by) {
		os.Exit(status)
	}
	// The first process of a container cannot die by a signal of its own.
	if s := syscall.Signal(by); runtime.GOOS != "windows" && os.Getpid() != 1 && !startedDeaf[s] {
		signal.Reset(s)
		if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
			time.Sleep(time.Second) // Another thread may take it.
		}
	}
	os.Exit(128 + int(by))
}

// writeStderr removes unfinished files before a closed pipe ends the process, since a note may come in the middle of a save.
func writeStderr(p []byte) (int, error) {
	held := make(chan os.Signal, 1)
	signal.Notify(held, syscall.SIGPIPE)
	n, err := os.Stderr.Write(p)
	signal.Stop(held)
	if errors.Is(err, syscall.EPIPE) {
		atomicfile.Abandon()
		_, err = os.Stderr.Write(p[n:]) // Now the signal has its usual effect.
	}
	return n, err
}
