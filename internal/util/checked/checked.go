// Package checked is 64-bit arithmetic that reports overflow instead of wrapping.
package checked

import (
	"math"
	"math/bits"
)

// Add returns a + b and whether it fits.
func Add(a, b int64) (int64, bool) {
	sum := a + b
	return sum, (sum > a) == (b > 0)
}

// Sub returns a - b and whether it fits.
func Sub(a, b int64) (int64, bool) {
	difference := a - b
	return difference, (difference < a) == (b > 0)
}

// Mul returns a * b and whether it fits.
func Mul(a, b int64) (int64, bool) {
	high, low := bits.Mul64(Magnitude(a), Magnitude(b))
	limit := uint64(math.MaxInt64)
	if (a < 0) != (b < 0) {
		limit++
	}
	return a * b, high == 0 && low <= limit
}

// Magnitude returns the absolute value of a, which always fits unsigned.
func Magnitude(a int64) uint64 {
	if a < 0 {
		return -uint64(a)
	}
	return uint64(a)
}

// FloorDiv returns a / b rounded down.
func FloorDiv(a, b int64) int64 {
	if a%b != 0 && (a < 0) != (b < 0) {
		return a/b - 1
	}
	return a / b
}

// CeilDiv returns a / b rounded up.
func CeilDiv(a, b int64) int64 {
	if a%b != 0 && (a < 0) == (b < 0) {
		return a/b + 1
	}
	return a / b
}

// GCD returns the greatest common divisor, which is never negative. Neither number may be the least int64.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
