package repl

import (
	"context"
	"errors"
	"io"
	"testing"

	"github.com/kuwari/kuwari/lang/eval"
	"github.com/kuwari/kuwari/lang/syntax"
)

func TestCancelGivesUpOnAStepThatCannotStop(t *testing.T) {
	cause, release := errors.New("stop"), make(chan struct{})
	ctx, cancel := context.WithCancelCause(t.Context())
	session := eval.NewSession([]*eval.Builtin{{Signature: "stuck()", Run: func(*eval.Call) (eval.Value, error) {
		cancel(cause)
		<-release
		return eval.Int(2), nil
	}}}, io.Discard)
	var l lane
	run := func(ctx context.Context, code string) error {
		file, err := syntax.Parse(t.Context(), &syntax.Source{Text: code})
		if err != nil {
			t.Fatal(err)
		}
		return l.run(ctx, func() error {
			_, err := session.Run(ctx, file, nil)
			return err
		})
	}
	if err := run(ctx, "x = 1; x = stuck()"); !errors.Is(err, cause) || l.idle() {
		t.Fatalf("got %v", err)
	}
	if err := run(ctx, "x = 3"); !errors.Is(err, cause) {
		t.Errorf("a query that was stopped while it waited gave %v", err)
	}
	close(release)
	if err := run(t.Context(), "assert x == 1"); err != nil || !l.idle() {
		t.Errorf("the stopped queries left their mark: %v", err)
	}
}
