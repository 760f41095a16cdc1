package ground

import (
	"math"

	"github.com/cspc-lang/cspc/internal/util/checked"
)

// Divisor returns a number that divides every value of e, as far as its form shows. It is 0 only if e is always 0.
func (e *Expr) Divisor() int64 {
	if e.Val == math.MinInt64 {
		return 1
	}
	switch e.Op {
	case OpConst, OpSum:
		return commonDivisor(e.Val, e.Args)
	case OpScale:
		return timesDivisor(max(e.Val, -e.Val), e.Args[0])
	case OpMul:
		return timesDivisor(e.Args[0].Divisor(), e.Args[1])
	case OpAbs, OpMin, OpMax, OpMod, OpList:
		return commonDivisor(0, e.Args)
	case OpIf, OpElement:
		return commonDivisor(0, e.Args[1:])
	default:
		return 1
	}
}

func commonDivisor(constant int64, args []*Expr) int64 {
	divisor := max(constant, -constant)
	for i := 0; i < len(args) && divisor != 1; i++ {
		divisor = checked.GCD(divisor, args[i].Divisor())
	}
	return divisor
}

func timesDivisor(factor int64, e *Expr) int64 {
	if product, fits := checked.Mul(factor, e.Divisor()); fits {
		return product
	}
	return factor
}
