package work

import "context"

// UnlessStopped returns what f does, but does not wait for it once ctx is done, as a read can block for ever.
// A panic in f is passed to the caller, if that is still waiting.
func UnlessStopped[T any](ctx context.Context, f func() (T, error)) (T, error) {
	done := make(chan func() (T, error), 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				done <- func() (T, error) { panic(cause) }
			}
		}()
		value, err := f()
		done <- func() (T, error) { return value, err }
	}()
	select {
	case outcome := <-done:
		return outcome()
	case <-ctx.Done():
		var nothing T
		return nothing, ctx.Err()
	}
}
