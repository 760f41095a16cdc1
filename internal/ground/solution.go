package ground

import (
	"fmt"
	"math/big"
	"slices"
)

// A Solution gives each variable a value.
type Solution struct {
	Ints  []int64    // by variable; unused for a real one
	Reals []*big.Rat // by variable, nil for an integer one; may be nil if there is no real variable
}

// Rat returns v's value, whatever its kind.
func (s Solution) Rat(v VarID) *big.Rat {
	if s.Reals != nil && s.Reals[v] != nil {
		return s.Reals[v]
	}
	return big.NewRat(s.Ints[v], 1)
}

// Clone returns a solution that stays as it is when s's slices are reused.
func (s Solution) Clone() Solution { return Solution{slices.Clone(s.Ints), slices.Clone(s.Reals)} }

// Place copies in a solution of a part, whose variable i is vars[i].
func (s *Solution) Place(vars []VarID, part Solution) {
	if part.Reals != nil && s.Reals == nil {
		s.Reals = make([]*big.Rat, len(s.Ints))
	}
	for i, v := range vars {
		s.Ints[v] = part.Ints[i]
		if part.Reals != nil {
			s.Reals[v] = part.Reals[i]
		}
	}
}

// Verify returns an error unless s is a solution of p.
func (p *Problem) Verify(s Solution) error {
	for v, variable := range p.Vars {
		if variable.Kind != Real && !variable.Domain.Contains(s.Ints[v]) {
			return fmt.Errorf("variable %d has the value %d, outside its domain %v", v, s.Ints[v], variable.Domain)
		}
	}
	finite := p.Finite()
	for i := range p.Constraints {
		c := &p.Constraints[i]
		var holds bool
		if finite || p.machineSized(c.Scope, c.Expr, s) {
			holds = c.Expr.Holds(s.Ints)
		} else {
			holds = c.Expr.evalExact(s).Sign() != 0
		}
		if !holds {
			return fmt.Errorf("constraint %d does not hold", i)
		}
	}
	return nil
}

// ObjectiveAt returns the objective's exact value.
func (p *Problem) ObjectiveAt(s Solution) *big.Rat { return p.Objective.At(s) }

// At returns the objective's exact value.
func (o *Objective) At(s Solution) *big.Rat {
	sum := big.NewRat(o.Offset, 1)
	for _, term := range o.Terms {
		sum.Add(sum, term.Expr.evalExact(s))
	}
	return sum
}

// machineSized reports whether Eval is exact for e at s.
func (p *Problem) machineSized(scope []VarID, e *Expr, s Solution) bool {
	finite := true
	for _, v := range scope {
		if p.Vars[v].Kind == Real {
			return false
		}
		finite = finite && p.Vars[v].Domain.Finite()
	}
	if finite {
		return true
	}
	_, overflow := e.Range(func(v VarID) Interval { return Interval{s.Ints[v], s.Ints[v]} })
	return overflow == nil
}

// evalExact extends Eval to real and unbounded variables, which stand only under the operations below.
func (e *Expr) evalExact(s Solution) *big.Rat {
	result := new(big.Rat)
	is := func(b bool) *big.Rat { return result.SetInt64(truth(b)) }
	switch e.Op {
	case OpVar:
		return s.Rat(e.Var())
	case OpSum:
		result.SetInt64(e.Val)
		for _, arg := range e.Args {
			result.Add(result, arg.evalExact(s))
		}
		return result
	case OpScale:
		return result.Mul(result.SetInt64(e.Val), e.Args[0].evalExact(s))
	case OpAbs:
		return result.Abs(e.Args[0].evalExact(s))
	case OpEq, OpNe, OpLt, OpLe:
		order := e.Args[0].evalExact(s).Cmp(e.Args[1].evalExact(s))
		return result.SetInt64(applyBinary(e.Op, int64(order), 0))
	case OpNot:
		return is(e.Args[0].evalExact(s).Sign() == 0)
	case OpAnd:
		return is(!slices.ContainsFunc(e.Args, func(arg *Expr) bool { return arg.evalExact(s).Sign() == 0 }))
	case OpInSet:
		x := e.Args[0].evalExact(s)
		return is(slices.ContainsFunc(*e.Set, func(in Interval) bool {
			return (in.Lo == NegInf || x.Cmp(big.NewRat(in.Lo, 1)) >= 0) && (in.Hi == PosInf || x.Cmp(big.NewRat(in.Hi, 1)) <= 0)
		}))
	default:
		return result.SetInt64(e.Eval(s.Ints))
	}
}
