package work

import (
	"context"
	"errors"
	"testing"
)

func TestDetach(t *testing.T) {
	if n, err := Detach(t.Context(), func() (int, error) { return 7, nil }); n != 7 || err != nil {
		t.Errorf("got %d, %v, want 7", n, err)
	}

	cause := errors.New("stop")
	err := Do(t.Context(), func(*Job) {
		_, _ = Detach(t.Context(), func() (int, error) { Abort(cause); return 0, nil })
	})
	if !errors.Is(err, cause) {
		t.Errorf("an abort in the step gave %v", err)
	}

	ctx, cancel := context.WithCancelCause(t.Context())
	release := make(chan struct{})
	defer close(release)
	if n, err := Detach(ctx, func() (int, error) { cancel(cause); <-release; return 7, nil }); n != 0 || !errors.Is(err, cause) {
		t.Errorf("a step that does not end gave %d, %v", n, err)
	}
}
