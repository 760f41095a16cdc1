package work

import (
	"sync"
	"sync/atomic"
)

// Parallel calls do for 0 to n-1, starting them in that order, on at most so many goroutines, the caller's among them.
// If a call panics, Parallel panics likewise on the caller's goroutine once the calls in progress have returned.
func Parallel(threads, n int, do func(i int)) {
	if threads <= 1 || n <= 1 {
		for i := range n {
			do(i)
		}
		return
	}
	var next atomic.Int64
	var failure atomic.Pointer[any]
	drain := func(i int) {
		defer func() {
			if r := recover(); r != nil {
				failure.CompareAndSwap(nil, &r)
			}
		}()
		for ; i < n && failure.Load() == nil; i = int(next.Add(1)) {
			do(i)
		}
	}
	var helpers sync.WaitGroup
	for range min(threads, n) - 1 {
		helpers.Go(func() { drain(int(next.Add(1))) })
	}
	drain(0)
	helpers.Wait()
	if r := failure.Load(); r != nil {
		panic(*r)
	}
}
