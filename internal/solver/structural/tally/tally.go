// Package tally is arithmetic on counts of any size, kept in flat memory.
// A counting method holds millions of them, which as big.Int values would each be an allocation.
package tally

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// A Count is a natural number as words, least significant first, with no leading zero. The zero value is 0.
type Count []big.Word

// One is the count 1. It must not be changed.
var One = Count{1}

// Int returns a copy of c.
func (c Count) Int() *big.Int { return new(big.Int).SetBits(append([]big.Word(nil), c...)) }

// Plus returns c + x, reusing c's memory.
func (c Count) Plus(x Count) Count {
	if len(c) == 0 {
		return append(c, x...)
	}
	for len(c) < len(x) {
		c = append(c, 0)
	}
	var sum, carry uint
	for i, word := range x {
		sum, carry = bits.Add(uint(c[i]), uint(word), carry)
		c[i] = big.Word(sum)
	}
	for i := len(x); carry != 0; i++ {
		if i == len(c) {
			return append(c, 1)
		}
		sum, carry = bits.Add(uint(c[i]), 0, carry)
		c[i] = big.Word(sum)
	}
	return c
}

// A Multiplier multiplies counts in memory that it reuses. The zero value is ready to use.
type Multiplier struct {
	spare [2]Count
	work  int64
}

// Work returns what the products since the last call have cost, with adding each to a sum.
func (m *Multiplier) Work() int64 {
	done := m.work
	m.work = 0
	return done
}

// Product returns the product of the factors. It is valid until the next call, and must not be changed.
func (m *Multiplier) Product(factors []Count) Count {
	// Halving keeps a long product from taking time in the square of its length.
	const short = 16
	if len(factors) > short {
		left := append(Count(nil), m.Product(factors[:len(factors)/2])...)
		return m.times(nil, left, m.Product(factors[len(factors)/2:]))
	}
	if len(factors) == 0 {
		return One
	}
	product := factors[0]
	for i, factor := range factors[1:] {
		product = m.times(m.spare[i%2], product, factor)
		m.spare[i%2] = product
	}
	m.work += int64(len(product) / 8)
	return product
}

func (m *Multiplier) times(into, x, y Count) Count {
	if len(x) == 1 && len(y) == 1 {
		m.work++
		high, low := bits.Mul(uint(x[0]), uint(y[0]))
		into = append(into[:0], big.Word(low))
		if high != 0 {
			into = append(into, big.Word(high))
		}
		return into
	}
	// Karatsuba's method takes over at about this many words.
	const schoolbook = 64
	shorter := min(len(x), len(y))
	steps := int64(max(len(x), len(y))) * int64(shorter)
	for ; shorter > schoolbook; shorter /= 2 {
		steps = steps / 4 * 3
	}
	m.work += 3 + steps/12
	var a, b, product big.Int
	return product.SetBits(into[:0]).Mul(a.SetBits(x), b.SetBits(y)).Bits()
}

// A List is counts stored end to end. The zero value is empty.
type List struct {
	words []big.Word
	ends  []int
}

// Append adds a copy of c.
func (l *List) Append(c Count) {
	l.words = append(l.words, c...)
	l.ends = append(l.ends, len(l.words))
}

// At returns count i, which must not be changed.
func (l *List) At(i int32) Count {
	if i == 0 {
		return l.words[:l.ends[0]]
	}
	return l.words[l.ends[i-1]:l.ends[i]]
}

// Reset empties the list and keeps its memory.
func (l *List) Reset() { l.words, l.ends = l.words[:0], l.ends[:0] }

// Bytes returns the memory that the counts take.
func (l *List) Bytes() float64 { return 8 * float64(len(l.words)+len(l.ends)) }

// Clone returns a copy with no spare room.
func (l *List) Clone() List { return List{slices.Clone(l.words), slices.Clone(l.ends)} }

// Cofactors multiplies all but one of some factors, for each in turn, in memory that it reuses. The zero value is ready to use.
type Cofactors struct {
	Multiplier
	suffixes []Count
	prefixes [2]Count
	product  Count
}

// Each visits each factor's position, with base times all the other factors. That is valid during the call.
func (c *Cofactors) Each(base Count, factors []Count, visit func(i int, product Count)) {
	last := len(factors) - 1
	for len(c.suffixes) < last {
		c.suffixes = append(c.suffixes, nil)
	}
	// suffixes[i] is the product of the factors after i.
	for i := last - 1; i >= 0; i-- {
		if i == last-1 {
			c.suffixes[i] = append(c.suffixes[i][:0], factors[last]...)
		} else {
			c.suffixes[i] = c.times(c.suffixes[i], factors[i+1], c.suffixes[i+1])
		}
	}
	for i := range last {
		c.product = c.times(c.product, base, c.suffixes[i])
		visit(i, c.product)
		base = c.times(c.prefixes[i%2], base, factors[i])
		c.prefixes[i%2] = base
	}
	if last >= 0 {
		c.work += int64(len(base) / 8)
		visit(last, base)
	}
}

// Below returns a number from 0 to limit - 1, each with the same chance. The limit is not 0.
// The draws are the same whatever the size of the machine's words.
func Below(random *rand.Rand, limit Count) *big.Int {
	bound := limit.Int()
	digits, drawn := make([]byte, (bound.BitLen()+63)/64*8), new(big.Int)
	for {
		for i := 0; i < len(digits); i += 8 {
			binary.BigEndian.PutUint64(digits[i:], random.Uint64())
		}
		drawn.SetBytes(digits).Rsh(drawn, uint(8*len(digits)-bound.BitLen()))
		if drawn.Cmp(bound) < 0 {
			return drawn
		}
	}
}
