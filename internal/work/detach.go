package work

import "context"

// Detach runs a step that cannot be interrupted, and stops waiting for it when
// the work must stop. The step then runs on to its end unheeded, so it must change
// nothing that others see. Its panic is raised in the caller.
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

// DetachLarge is [Detach] for a step over so many items, such as edges. Over
// few it is soon done, and is not worth a goroutine.
func DetachLarge[T any](ctx context.Context, items int, step func() (T, error)) (T, error) {
	if items < 1<<16 {
		return step()
	}
	return Detach(ctx, step)
}
