package ground

import "github.com/cspc-lang/cspc/internal/util/checked"

// Hull returns the interval from v's least value to its greatest; 0..0 if it has none.
func (p *Problem) Hull(v VarID) Interval {
	if d := p.Vars[v].Domain; len(d) > 0 {
		return Interval{d.Min(), d.Max()}
	}
	return Interval{}
}

// Range returns an interval that holds every value of e while each variable stays within its bounds.
// If some arithmetic in e, or a partial sum in any order, might not lie strictly between NegInf and
// PosInf, the innermost such node is returned as overflow, and the interval is everything.
func (e *Expr) Range(bounds func(VarID) Interval) (in Interval, overflow *Expr) {
	switch {
	case e.Op == OpConst:
		return Interval{e.Val, e.Val}, nil
	case e.Op == OpVar:
		return bounds(e.Var()), nil
	case e.ConstantList():
		return Interval{e.Set.Min(), e.Set.Max()}, nil
	}
	args := make([]Interval, 0, 4)
	for _, arg := range e.Args {
		in, overflow := arg.Range(bounds)
		if overflow != nil {
			return in, overflow
		}
		args = append(args, in)
	}
	if e.Bool && !e.IsGlobal() {
		return Interval{0, 1}, nil
	}
	if in, fits := e.combine(args); fits && in.Lo != NegInf && in.Hi != PosInf {
		return in, nil
	}
	return Interval{NegInf, PosInf}, e
}

func (e *Expr) combine(args []Interval) (in Interval, fits bool) {
	if e.IsGlobal() {
		return e.Op.Global().bounds(e, args)
	}
	x := args[0]
	switch e.Op {
	case OpSum:
		return sumRange(append(args, Interval{e.Val, e.Val}))
	case OpScale:
		return productRange(x, Interval{e.Val, e.Val})
	case OpMul:
		return productRange(x, args[1])
	case OpDiv:
		return quotientRange(x, args[1]), x.Lo != NegInf && x.Hi != PosInf
	case OpMod:
		limit := int64(max(checked.Magnitude(args[1].Lo), checked.Magnitude(args[1].Hi), 1) - 1)
		return Interval{max(min(x.Lo, 0), -limit), min(max(x.Hi, 0), limit)}, true
	case OpAbs:
		return Interval{max(x.Lo, -x.Hi, 0), max(-x.Lo, x.Hi)}, x.Lo != NegInf
	case OpElement:
		return args[1], true
	case OpIf:
		return choiceRange(e.Op, args[1:]), true
	default:
		return choiceRange(e.Op, args), true
	}
}

// choiceRange returns the range of the least, the greatest or else any of some values.
func choiceRange(op Op, args []Interval) Interval {
	x := args[0]
	for _, y := range args[1:] {
		switch op {
		case OpMin:
			x = Interval{min(x.Lo, y.Lo), min(x.Hi, y.Hi)}
		case OpMax:
			x = Interval{max(x.Lo, y.Lo), max(x.Hi, y.Hi)}
		default:
			x = Interval{min(x.Lo, y.Lo), max(x.Hi, y.Hi)}
		}
	}
	return x
}

func sumRange(terms []Interval) (sum Interval, fits bool) {
	var worst Interval
	for _, term := range terms {
		lo, loFits := checked.Add(worst.Lo, min(term.Lo, 0))
		hi, hiFits := checked.Add(worst.Hi, max(term.Hi, 0))
		if !loFits || !hiFits || lo == NegInf || hi == PosInf {
			return sum, false
		}
		worst, sum = Interval{lo, hi}, Interval{sum.Lo + term.Lo, sum.Hi + term.Hi}
	}
	return sum, true
}

func productRange(x, y Interval) (in Interval, fits bool) {
	in = Interval{PosInf, NegInf}
	for _, a := range [2]int64{x.Lo, x.Hi} {
		for _, b := range [2]int64{y.Lo, y.Hi} {
			product, fits := checked.Mul(a, b)
			if !fits || a == PosInf || b == PosInf {
				return in, false
			}
			in = Interval{min(in.Lo, product), max(in.Hi, product)}
		}
	}
	return in, true
}

// quotientRange tries the divisors at which a quotient can be extreme.
func quotientRange(x, y Interval) Interval {
	in := Interval{PosInf, NegInf}
	for _, divisor := range [5]int64{y.Lo, y.Hi, -1, 0, 1} {
		if divisor >= y.Lo && divisor <= y.Hi {
			a, b := applyBinary(OpDiv, x.Lo, divisor), applyBinary(OpDiv, x.Hi, divisor)
			in = Interval{min(in.Lo, a, b), max(in.Hi, a, b)}
		}
	}
	return in
}
