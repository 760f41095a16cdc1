package distnet

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"

	"github.com/cspc-lang/cspc/internal/util/checked"
)

// A Length is a 128-bit integer, so that no path of 64-bit bounds can overflow it.
type Length struct {
	high int64
	low  uint64
}

// Infinite is the length of a path that does not exist. It takes no part in arithmetic.
var Infinite = Length{high: math.MaxInt64}

// Of returns v as a length.
func Of(v int64) Length { return Length{v >> 63, uint64(v)} }

// Product returns a * b.
func Product(a, b int64) Length {
	high, low := bits.Mul64(checked.Magnitude(a), checked.Magnitude(b))
	if (a < 0) != (b < 0) {
		return Length{int64(high), low}.Neg()
	}
	return Length{int64(high), low}
}

// OfBig returns v as a length, if it fits.
func OfBig(v *big.Int) (length Length, fits bool) {
	if v.BitLen() > 126 {
		return length, false
	}
	high := new(big.Int).Rsh(v, 64)
	low := new(big.Int).Lsh(high, 64)
	return Length{high.Int64(), low.Sub(v, low).Uint64()}, true
}

// Plus returns a + b.
func (a Length) Plus(b Length) Length {
	low, carry := bits.Add64(a.low, b.low, 0)
	return Length{a.high + b.high + int64(carry), low}
}

// Minus returns a - b.
func (a Length) Minus(b Length) Length {
	low, borrow := bits.Sub64(a.low, b.low, 0)
	return Length{a.high - b.high - int64(borrow), low}
}

// Neg returns -a.
func (a Length) Neg() Length { return Length{}.Minus(a) }

// Less reports whether a < b.
func (a Length) Less(b Length) bool { return a.high < b.high || a.high == b.high && a.low < b.low }

// Negative reports whether a < 0.
func (a Length) Negative() bool { return a.high < 0 }

// BitLen returns the number of bits in a's absolute value.
func (a Length) BitLen() int {
	if a.Negative() {
		a = a.Neg()
	}
	if a.high != 0 {
		return 64 + bits.Len64(uint64(a.high))
	}
	return bits.Len64(a.low)
}

// Int64 returns a as an int64, if it fits.
func (a Length) Int64() (v int64, fits bool) { return int64(a.low), a.high == int64(a.low)>>63 }

// Big returns a as a new big integer.
func (a Length) Big() *big.Int {
	if v, fits := a.Int64(); fits {
		return big.NewInt(v)
	}
	v := big.NewInt(a.high)
	return v.Add(v.Lsh(v, 64), new(big.Int).SetUint64(a.low))
}

// AppendKey appends bytes that differ for different lengths.
func (a Length) AppendKey(key []byte) []byte {
	return binary.AppendVarint(binary.AppendVarint(key, a.high), int64(a.low))
}
