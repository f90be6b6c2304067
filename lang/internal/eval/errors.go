package eval

import (
	"errors"
	"fmt"
	"strings"

	"github.com/kuwari/kuwari/lang/internal/syntax"
)

// ErrAssertion matches the error of an assert that failed.
var ErrAssertion = errors.New("assertion failed")

func errorAt(pos syntax.Pos, format string, args ...any) error {
	return &syntax.Error{Pos: pos, Err: fmt.Errorf(format, args...)}
}

func isLocated(err error) bool {
	var located *syntax.Error
	return errors.As(err, &located)
}

// locate gives err a place unless it is nil or has one.
func locate(pos syntax.Pos, err error) error {
	if err == nil || isLocated(err) {
		return err
	}
	return &syntax.Error{Pos: pos, Err: err}
}

// A detailedError has lines that go under the caret: the values that were
// compared, and the calls that led there.
type detailedError struct {
	err     error
	details []string
	calls   []*syntax.Call // innermost first
}

func (e *detailedError) Unwrap() error { return e.err }

func (e *detailedError) Error() string {
	const shown = 4 // at each end of a long stack
	lines := append([]string{e.err.Error()}, e.details...)
	for i, call := range e.calls {
		if hidden := len(e.calls) - 2*shown; hidden <= 1 || i < shown || i >= shown+hidden {
			lines = append(lines, fmt.Sprintf("in %s, called at %s", call.Name, call.Pos))
		} else if i == shown {
			lines = append(lines, fmt.Sprintf("... %d more calls", hidden))
		}
	}
	return strings.Join(lines, "\n  ")
}

// calledFrom adds a call to the stack of err.
func calledFrom(call *syntax.Call, err error) error {
	var detailed *detailedError
	if !errors.As(err, &detailed) {
		detailed = &detailedError{err: locate(call.Pos, err)}
	}
	detailed.calls = append(detailed.calls, call)
	return detailed
}
