// Package slab hands out many small values from a few large allocations.
package slab

// Of allocates values of type T. The zero value is ready to use.
type Of[T any] struct {
	free  []T
	chunk int
}

// Make returns n zero values, with no spare capacity.
func (s *Of[T]) Make(n int) []T {
	// Chunks grow, so that a slab that is hardly used costs little.
	const smallest, largest = 16, 4096
	if n > len(s.free) {
		s.chunk = min(max(2*s.chunk, smallest), largest)
		if n > s.chunk/4 {
			return make([]T, n)
		}
		s.free = make([]T, s.chunk)
	}
	values := s.free[:n:n]
	s.free = s.free[n:]
	return values
}

// New returns one zero value.
func (s *Of[T]) New() *T { return &s.Make(1)[0] }

// Clone returns a copy of values; nil if there are none.
func (s *Of[T]) Clone(values []T) []T {
	if len(values) == 0 {
		return nil
	}
	clone := s.Make(len(values))
	copy(clone, values)
	return clone
}

// Doubled makes room in a full slice. Left to itself, append would copy a long one five times over.
func Doubled[T any](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return append(make([]T, 0, max(2*len(s), 4)), s...)
}
