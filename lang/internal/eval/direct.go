package eval

import (
	"context"
	"io"
)

// Apply runs a built-in outside any script, with x as its first argument and the others left out.
func (b *Builtin) Apply(ctx context.Context, stdout io.Writer, x Value) (Value, error) {
	args := make([]Value, len(b.signature().params))
	args[0] = x
	call := &Call{Context: ctx, Stdout: stdout, Output: new(Output), builtin: b, args: args, texts: new(texts)}
	return call.run(b.Run)
}
