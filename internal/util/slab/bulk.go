package slab

import "unsafe"

// leastBulk is the size from which huge pages repay a system call.
const leastBulk = 4 << 20

// Bulk returns an empty slice with room for n values, which the caller is about to fill.
// A large one asks for huge pages: faulting in small ones takes a fifth to a third of the time to load a long list of integers.
func Bulk[T byte | int64](n int) []T {
	values := make([]T, 0, n)
	if size := n * int(unsafe.Sizeof(T(0))); size >= leastBulk {
		preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), size))
	}
	return values
}
