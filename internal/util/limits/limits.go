// Package limits states how large a model may be, so that a runaway one gets a quick error.
package limits

import "math"

// Nesting is how deep brackets, operators and loops may nest in a file. It guards the stack, so it cannot be raised.
const Nesting = 1000

// Depth is how deep an expression may nest once its defs and params are expanded. It cannot be raised either.
const Depth = 10 * Nesting

// Tokens is how many tokens one statement may have. A table of integers counts as one.
const Tokens = 16_000_000

// A Scale multiplies every limit but the constants above. Zero means 1.
type Scale int64

// Tenth is the one scale below 1, for an editor, which unrolls a model at each key. It leaves the size of files alone.
const Tenth Scale = math.MinInt64

// The codes of the errors that a model is past a limit.
const (
	CodeSize  = "size-limit"
	CodeDepth = "too-deep"
)

// Help says how to get past a limit.
const Help = "if the model really is this large, raise the limits with `--size-limit N`, which multiplies them by N"

// times caps the product at what offsets and indices can hold.
func (s Scale) times(base int64) int64 { return min(s.uncapped(base), 1<<31-1) }

func (s Scale) uncapped(base int64) int64 {
	if s == Tenth {
		return base / 10
	}
	return min(max(int64(s), 1), 1<<31) * base
}

// FileBytes is the size of a model or data file, after any decompression.
func (s Scale) FileBytes() int64 { return max(s, 1).times(256 << 20) }

// Variables is the number of declared variables.
func (s Scale) Variables() int64 { return s.times(5_000_000) }

// Constraints is the number of constraints after unrolling.
func (s Scale) Constraints() int64 { return s.times(5_000_000) }

// Cells is the number of items in one table, list or set.
func (s Scale) Cells() int64 { return s.times(50_000_000) }

// Terms is the number of operators and operands in one constraint or objective, written out in full.
func (s Scale) Terms() int64 { return s.times(10_000_000) }

// Steps is the number of evaluation steps that unrolling may take.
func (s Scale) Steps() int64 { return s.uncapped(200_000_000) }
