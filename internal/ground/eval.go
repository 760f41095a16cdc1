package ground

import (
	"fmt"
	"slices"
)

// Eval computes e where variable v has values[v]. This is the language's
// meaning, and every solver answers to it. The checker has made sure that
// nothing overflows while the values lie in finite domains.
func (e *Expr) Eval(values []int64) int64 {
	switch e.Op {
	case OpConst:
		return e.Val
	case OpVar:
		return values[e.Val]
	case OpSum:
		sum := e.Val
		for _, arg := range e.Args {
			sum += arg.Eval(values)
		}
		return sum
	case OpScale:
		return e.Val * e.Args[0].Eval(values)
	case OpAbs:
		v := e.Args[0].Eval(values)
		return max(v, -v)
	case OpMin:
		least := PosInf
		for _, arg := range e.Args {
			least = min(least, arg.Eval(values))
		}
		return least
	case OpMax:
		greatest := NegInf
		for _, arg := range e.Args {
			greatest = max(greatest, arg.Eval(values))
		}
		return greatest
	case OpIf:
		if e.Args[0].Holds(values) {
			return e.Args[1].Eval(values)
		}
		return e.Args[2].Eval(values)
	case OpElement:
		return e.Args[1].item(e.Args[0].Eval(values), e.Val).Eval(values)
	case OpNot:
		return 1 - e.Args[0].Eval(values)
	case OpAnd:
		return truth(!slices.ContainsFunc(e.Args, func(arg *Expr) bool { return !arg.Holds(values) }))
	case OpOr:
		return truth(slices.ContainsFunc(e.Args, func(arg *Expr) bool { return arg.Holds(values) }))
	case OpInSet:
		return truth(e.Set.Contains(e.Args[0].Eval(values)))
	case OpInTable:
		return truth(e.Table.Contains(e.evalArgs(make([]int64, 0, 16), values)))
	case OpMul, OpDiv, OpMod, OpEq, OpNe, OpLt, OpLe:
		return applyBinary(e.Op, e.Args[0].Eval(values), e.Args[1].Eval(values))
	default:
		return e.Op.Global().value(e, values)
	}
}

// Holds reports whether the truth-valued e is true.
func (e *Expr) Holds(values []int64) bool { return e.Eval(values) != 0 }

func (e *Expr) evalArgs(results, values []int64) []int64 {
	for _, arg := range e.Args {
		results = append(results, arg.Eval(values))
	}
	return results
}

// item returns the item of a list that index selects, where first selects the first.
func (e *Expr) item(index, first int64) *Expr {
	if at := uint64(index) - uint64(first); index >= first && at < uint64(len(e.Args)) {
		return e.Args[at]
	}
	return e.Args[0]
}

func applyBinary(op Op, a, b int64) int64 {
	switch op {
	case OpMul:
		return a * b
	case OpDiv:
		if b == 0 {
			return 0
		}
		return a / b
	case OpMod:
		if b == 0 {
			return 0
		}
		return a % b
	case OpEq:
		return truth(a == b)
	case OpNe:
		return truth(a != b)
	case OpLt:
		return truth(a < b)
	case OpLe:
		return truth(a <= b)
	default:
		panic(fmt.Sprintf("ground: operation %d is not binary", op))
	}
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
