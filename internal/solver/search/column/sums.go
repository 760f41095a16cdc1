package column

import (
	"encoding/binary"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/search/diagram"
	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A sum is a linear form in its lowest terms, so that all multiples of it are recognised as one.
type sum struct {
	terms []ground.Monomial
	key   string
	ground.Interval
}

// A sumReader reads an expression as a function of one sum, as 100 * max(0, 4 - staffed) is of staffed.
type sumReader struct {
	meter   *work.Meter
	problem *ground.Problem
	builder ground.Builder
	speller relation.Speller
	atomIDs map[string]int32
	atoms   []*ground.Expr
	key     []byte

	isAtom  func(*ground.Expr) bool
	clauses bool // a disjunction or conjunction of atoms is read as a count
	found   *sum
}

// longestTable is the most values that a sum may have.
const longestTable = 1 << 18

// read returns the sum, whose terms satisfy isAtom, and the function as an expression of variable 0; or nil.
func (r *sumReader) read(e *ground.Expr, clauses bool, isAtom func(*ground.Expr) bool) (*sum, *ground.Expr) {
	r.isAtom, r.clauses, r.found = isAtom, clauses, nil
	if !r.meter.Spend(6 * int64(e.Size)) {
		return nil, nil
	}
	function := r.outer(e)
	if function == nil || r.found == nil {
		return nil, nil
	}
	if _, overflow := function.Range(func(ground.VarID) ground.Interval { return r.found.Interval }); overflow != nil {
		return nil, nil
	}
	return r.found, function
}

func (r *sumReader) outer(e *ground.Expr) *ground.Expr {
	b := &r.builder
	notAtom := func(arg *ground.Expr) bool { return !r.isAtom(arg) }
	var form ground.Linear
	switch {
	case e.Op == ground.OpConst || e.ConstantList():
		return e
	case e.Op >= ground.OpEq && e.Op <= ground.OpLe && form.SetDifference(e.Args[0], e.Args[1]) && r.allAtoms(form):
		if difference := r.multiple(form); difference != nil {
			return b.Binary(e.Op, difference, b.Const(0))
		}
		return nil
	case r.clauses && e.Op == ground.OpOr && !slices.ContainsFunc(e.Args, notAtom):
		return r.outer(b.Binary(ground.OpLe, b.Const(1), b.Sum(0, e.Args...)))
	case r.clauses && e.Op == ground.OpAnd && !slices.ContainsFunc(e.Args, notAtom):
		return r.outer(b.Binary(ground.OpLe, b.Const(int64(len(e.Args))), b.Sum(0, e.Args...)))
	}
	form = (ground.Linear{})
	if e.Op != ground.OpList && form.Add(1, e) && r.allAtoms(form) {
		return r.multiple(form)
	}
	args := make([]*ground.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = r.outer(arg)
		if args[i] == nil {
			return nil
		}
	}
	return b.WithArgs(e, args)
}

func (r *sumReader) allAtoms(form ground.Linear) bool {
	return !slices.ContainsFunc(form.Terms, func(t ground.Monomial) bool { return !r.isAtom(t.Atom) })
}

// multiple spells a form as a multiple of the sum plus a constant. The first form decides what the sum is.
func (r *sumReader) multiple(form ground.Linear) *ground.Expr {
	const largestCoef = 1 << 40
	amounts := make([]diagram.Amount, len(form.Terms))
	for i, t := range form.Terms {
		if checked.Magnitude(t.Coef) > largestCoef {
			return nil
		}
		amounts[i] = diagram.Amount{Sum: r.atomID(t.Atom), Value: t.Coef}
	}
	amounts = slices.DeleteFunc(diagram.Collect(amounts), func(a diagram.Amount) bool { return a.Value == 0 })
	if len(amounts) == 0 {
		return r.builder.Const(form.Offset)
	}
	factor := int64(0)
	for _, a := range amounts {
		factor = checked.GCD(factor, a.Value)
	}
	if amounts[0].Value < 0 {
		factor = -factor
	}
	s := r.divided(amounts, factor)
	if s == nil || r.found != nil && r.found.key != s.key {
		return nil
	}
	r.found = s
	return r.builder.Sum(form.Offset, r.builder.Scale(factor, r.builder.Var(0, ground.Int)))
}

// divided returns the sum of the atoms with their coefficients divided by factor, or nil if its values are too many or too large.
func (r *sumReader) divided(amounts []diagram.Amount, factor int64) *sum {
	s, magnitude := &sum{terms: make([]ground.Monomial, len(amounts))}, 0.0
	r.key = r.key[:0]
	for i, a := range amounts {
		t := ground.Monomial{Coef: a.Value / factor, Atom: r.atoms[a.Sum]}
		in, size := rangeOf(r.problem, t)
		magnitude += size
		if magnitude >= diagram.MostUse {
			return nil
		}
		s.terms[i], s.Lo, s.Hi = t, s.Lo+in.Lo, s.Hi+in.Hi
		r.key = binary.AppendVarint(binary.AppendVarint(r.key, int64(a.Sum)), t.Coef)
	}
	s.key = string(r.key)
	if s.Hi-s.Lo >= longestTable {
		return nil
	}
	return s
}

// rangeOf returns the bounds of a term, which hold only if the greatest magnitude that it also returns fits an integer.
func rangeOf(p *ground.Problem, t ground.Monomial) (in ground.Interval, magnitude float64) {
	in = ground.Interval{Lo: 0, Hi: 1}
	if !t.Atom.Bool {
		in, _ = t.Atom.Range(p.Hull)
	}
	magnitude = float64(max(checked.Magnitude(in.Lo), checked.Magnitude(in.Hi))) * float64(checked.Magnitude(t.Coef))
	return ground.Interval{Lo: min(in.Lo*t.Coef, in.Hi*t.Coef), Hi: max(in.Lo*t.Coef, in.Hi*t.Coef)}, magnitude
}

func (r *sumReader) atomID(e *ground.Expr) int32 {
	r.key = r.speller.Append(r.key[:0], e, relation.Unrenamed)
	id, known := r.atomIDs[string(r.key)]
	if !known {
		id = int32(len(r.atoms))
		r.atomIDs[string(r.key)], r.atoms = id, append(r.atoms, e)
	}
	return id
}

// tabulate calls visit with each value of the sum and what the function makes of it.
func (r *sumReader) tabulate(s *sum, function *ground.Expr, visit func(value, result int64)) {
	r.meter.Spend((s.Hi - s.Lo + 1) * int64(function.Size) / 2)
	for value := []int64{s.Lo}; value[0] <= s.Hi; value[0]++ {
		visit(value[0], function.Eval(value))
	}
}

// limits returns the values of the sum for which the function holds, if they are an interval and not empty.
func (r *sumReader) limits(s *sum, function *ground.Expr) (in ground.Interval, ok bool) {
	in = ground.Interval{Lo: s.Hi + 1, Hi: s.Lo - 1}
	count := int64(0)
	r.tabulate(s, function, func(value, holds int64) {
		if holds != 0 {
			in.Lo, in.Hi, count = min(in.Lo, value), value, count+1
		}
	})
	return in, count > 0 && count == in.Hi-in.Lo+1
}
