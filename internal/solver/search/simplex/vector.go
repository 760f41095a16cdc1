package simplex

import (
	"iter"
	"math"
	"math/bits"
)

// negligible is the size below which a number is taken for rounding error.
const negligible = 1e-12

// A bitset marks some positions, which it can visit in order without looking at the others one by one.
type bitset []uint64

func (s bitset) mark(at int32)   { s[at>>6] |= 1 << (at & 63) }
func (s bitset) unmark(at int32) { s[at>>6] &^= 1 << (at & 63) }

// ascending also visits what is marked ahead of it on the way.
func (s bitset) ascending() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for w := range s {
			for rest := s[w]; rest != 0; {
				bit := bits.TrailingZeros64(rest)
				if !yield(int32(w<<6 | bit)) {
					return
				}
				rest = s[w] & (^uint64(1) << (bit & 63))
			}
		}
	}
}

// descending is the same from the other end.
func (s bitset) descending() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for w := len(s) - 1; w >= 0; w-- {
			for rest := s[w]; rest != 0; {
				bit := bits.Len64(rest) - 1
				if !yield(int32(w<<6 | bit)) {
					return
				}
				rest = s[w] & (1<<(bit&63) - 1)
			}
		}
	}
}

// A vector is numbers that are 0 wherever they are not marked.
type vector struct {
	values []float64
	marks  bitset
}

// resize must find the vector empty.
func (x *vector) resize(n int) {
	x.values, x.marks = resized(x.values, n), resized(x.marks, n/64+1)
}

func (x *vector) add(at int32, value float64) {
	x.values[at] += value
	x.marks.mark(at)
}

func (x *vector) addMultiple(factor float64, entries []Entry) {
	values, marks := x.values, x.marks
	for _, e := range entries {
		values[e.At] += factor * e.Value
		marks.mark(e.At)
	}
}

func (x *vector) dot(entries []Entry) (sum float64) {
	for _, e := range entries {
		sum += e.Value * x.values[e.At]
	}
	return sum
}

// appendTo appends the numbers that are more than rounding errors.
func (x *vector) appendTo(entries []Entry) []Entry {
	for at := range x.marks.ascending() {
		if value := x.values[at]; math.Abs(value) > negligible {
			entries = append(entries, Entry{at, value})
		}
	}
	return entries
}

// drain is appendTo, and leaves the vector empty.
func (x *vector) drain(entries []Entry) []Entry {
	for w, word := range x.marks {
		for ; word != 0; word &= word - 1 {
			at := int32(w<<6 | bits.TrailingZeros64(word))
			if value := x.values[at]; math.Abs(value) > negligible {
				entries = append(entries, Entry{at, value})
			}
			x.values[at] = 0
		}
	}
	clear(x.marks)
	return entries
}

func resized[T any](items []T, n int) []T {
	if n <= len(items) {
		return items[:n]
	}
	return append(items, make([]T, n-len(items))...)
}
