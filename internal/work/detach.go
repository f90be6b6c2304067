package work

import "context"

// Detach runs a step that cannot be interrupted, and stops waiting for it when
// the work must stop. The step then runs on to its end unheeded, so it must be
// finite and must change nothing that others see. Its panic is raised in the caller.
func Detach[T any](ctx context.Context, step func() (T, error)) (T, error) {
	var (
		result, nothing T
		err             error
	)
	ended := make(chan any, 1)
	go func() {
		defer func() { ended <- recover() }()
		result, err = step()
	}()
	select {
	case <-ctx.Done():
		return nothing, Err(ctx)
	case failure := <-ended:
		if failure != nil {
			panic(failure)
		}
		return result, err
	}
}
