package work

import (
	"errors"
	"fmt"
)

// ErrLimit matches, under errors.Is, every error that comes from a limit on
// memory or size.
var ErrLimit = errors.New("limit reached")

// ErrHopeless is the error of work that was given up because it could not have ended within the limits. It matches [ErrLimit].
var ErrHopeless = Limitf("the search was given up")

type limitError string

func (e limitError) Error() string { return string(e) }

func (limitError) Is(target error) bool { return target == ErrLimit }

// Limitf returns an error that matches [ErrLimit].
func Limitf(format string, args ...any) error {
	return limitError(fmt.Sprintf(format, args...))
}

// Advise adds advice to an error that matches [ErrLimit], and returns any
// other error as it is.
func Advise(err error, advice string) error {
	if !errors.Is(err, ErrLimit) {
		return err
	}
	return fmt.Errorf("%w; %s", err, advice)
}

// abort unwinds a deep recursion or a hot loop, which would be slowed by
// returning errors. It never crosses an exported function of the module.
type abort struct{ err error }

// Abort leaves the work at once. The nearest deferred [Catch] returns err.
func Abort(err error) { panic(abort{err}) }

// Must aborts if err is not nil.
func Must(err error) {
	if err != nil {
		Abort(err)
	}
}

// Catch turns an [Abort] into an error. It must be deferred.
func Catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case abort:
		*err = r.err
	default:
		panic(r)
	}
}
