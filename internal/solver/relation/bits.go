package relation

import (
	"iter"
	"math/bits"
)

// Bits is a set of labels. Sets that meet in one operation have the same length.
type Bits []uint64

// Words returns the length of a set of n labels.
func Words(n int) int { return (n + 63) / 64 }

// Fill makes the set hold the labels below n, where it has Words(n) words.
func (b Bits) Fill(n int) {
	for i := range b {
		b[i] = ^uint64(0)
	}
	b.trim(n)
}

func (b Bits) trim(n int) {
	if n%64 != 0 {
		b[len(b)-1] &= 1<<(n%64) - 1
	}
}

// Has reports whether the label is in the set.
func (b Bits) Has(label int32) bool { return b[label>>6]>>(label&63)&1 != 0 }

// Add puts the label in the set.
func (b Bits) Add(label int32) { b[label>>6] |= 1 << (label & 63) }

// Remove takes the label out of the set.
func (b Bits) Remove(label int32) { b[label>>6] &^= 1 << (label & 63) }

// Count returns the number of labels.
func (b Bits) Count() int {
	count := 0
	for _, word := range b {
		count += bits.OnesCount64(word)
	}
	return count
}

// Next returns the least label that is at least from, or -1.
func (b Bits) Next(from int32) int32 {
	for i := int(from >> 6); i < len(b); i++ {
		if word := b[i] >> (from & 63); word != 0 {
			return from + int32(bits.TrailingZeros64(word))
		}
		from = int32(i+1) << 6
	}
	return -1
}

// Last returns the greatest label, or -1.
func (b Bits) Last() int32 {
	for i := len(b) - 1; i >= 0; i-- {
		if b[i] != 0 {
			return int32(i<<6 + bits.Len64(b[i]) - 1)
		}
	}
	return -1
}

// All yields the labels in ascending order. The label just yielded may be removed.
func (b Bits) All() iter.Seq[int32] { return b.Common(b) }

// Common yields the labels that are in both sets, in ascending order.
func (b Bits) Common(other Bits) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i, word := range b {
			for word &= other[i]; word != 0; word &= word - 1 {
				if !yield(int32(i<<6 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// Meets reports whether the sets have a label in common.
func (b Bits) Meets(other Bits) bool {
	for i, word := range b {
		if word&other[i] != 0 {
			return true
		}
	}
	return false
}

// SetIntersection makes b the labels that are in both x and y, and reports whether there are any.
func (b Bits) SetIntersection(x, y Bits) bool {
	var seen uint64
	for i := range b {
		b[i] = x[i] & y[i]
		seen |= b[i]
	}
	return seen != 0
}

// Unite adds the labels of other.
func (b Bits) Unite(other Bits) {
	for i, word := range other {
		b[i] |= word
	}
}
