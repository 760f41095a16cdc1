package encode

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
	"github.com/cspc-lang/cspc/internal/util/checked"
)

func (x *encoder) postComparison(e *ground.Expr, guard core.Literal) {
	a, b := e.Args[0], e.Args[1]
	if (e.Op == ground.OpEq || e.Op == ground.OpNe) && a.Bool && b.Bool {
		x.postEquivalence(a, b, e.Op == ground.OpEq, guard)
		return
	}
	if e.Op == ground.OpEq && guard == core.True && (x.define(a, b) || x.define(b, a) || x.postTriple(e)) {
		return
	}
	if plain := x.withoutAbs(e); plain != nil {
		x.post(plain, true, guard)
		return
	}
	x.compare(e.Op, a, b, guard)
}

func (x *encoder) postEquivalence(a, b *ground.Expr, same bool, guard core.Literal) {
	if a.Size > b.Size {
		a, b = b, a
	}
	f := signed(x.truth(a), same)
	if guard == core.True {
		x.post(b, true, f)
		x.post(b, false, f.Not())
		return
	}
	g := x.truth(b)
	x.Forbid(guard, f, g.Not())
	x.Forbid(guard, f.Not(), g)
}

// define makes the variable v stand for the function e, if nothing does yet.
func (x *encoder) define(v, e *ground.Expr) bool {
	if v.Op != ground.OpVar || e.Bool || isLinear(e) || x.meaningOf(e).number != 0 {
		return false
	}
	return x.named(e, Var(v.Var())) == Var(v.Var())
}

func isLinear(e *ground.Expr) bool { return e.Op <= ground.OpScale }

// withoutAbs returns a comparison of an absolute value with a constant as two plain ones, or else nil.
func (x *encoder) withoutAbs(e *ground.Expr) *ground.Expr {
	b, abs, c := &x.build, e.Args[0], e.Args[1]
	if c.Op == ground.OpAbs {
		abs, c = c, abs
	}
	if abs.Op != ground.OpAbs || c.Op != ground.OpConst || c.Val < 0 {
		return nil
	}
	inner, opposite := abs.Args[0], b.Const(-c.Val)
	switch {
	case e.Op == ground.OpEq:
		return b.Or(b.Binary(e.Op, inner, c), b.Binary(e.Op, inner, opposite))
	case e.Op == ground.OpNe || abs == e.Args[0]:
		return b.And(b.Binary(e.Op, inner, c), b.Binary(e.Op, opposite, inner))
	}
	return b.Or(b.Binary(e.Op, c, inner), b.Binary(e.Op, inner, opposite))
}

// A form is a sum of terms on different variables, and the bound that it is compared with.
type form struct {
	terms []prop.Term
	bound int64
}

// formOf returns a - b compared with 0, if its numbers are safe from overflow.
func (x *encoder) formOf(a, b *ground.Expr) (f form, safe bool) {
	sum := ground.Linear{Terms: make([]ground.Monomial, 0, 4)}
	if !sum.SetDifference(a, b) {
		return f, false
	}
	x.Work += int64(10 * len(sum.Terms))
	f = form{make([]prop.Term, 0, len(sum.Terms)), -sum.Offset}
	size := float64(checked.Magnitude(sum.Offset))
	for _, term := range sum.Terms {
		v := x.number(term.Atom)
		size += float64(checked.Magnitude(term.Coef)) * float64(max(x.Max(v.Plus()), x.Max(v.Minus()), 1))
		if x.Fixed(v) {
			f.bound -= term.Coef * x.Value(v)
		} else {
			f.terms = append(f.terms, prop.Term{Coef: term.Coef, X: v.Plus()})
		}
	}
	if size >= prop.MaxSafeMagnitude/2 {
		return f, false
	}
	f.normalise()
	return f, true
}

// normalise merges the terms of each variable, and makes their coefficients positive.
func (f *form) normalise() {
	slices.SortFunc(f.terms, func(a, b prop.Term) int { return cmp.Compare(a.X, b.X) })
	merged := f.terms[:0]
	for _, t := range f.terms {
		if last := len(merged) - 1; last >= 0 && merged[last].X == t.X {
			merged[last].Coef += t.Coef
		} else {
			merged = append(merged, t)
		}
	}
	f.terms = slices.DeleteFunc(merged, func(t prop.Term) bool { return t.Coef == 0 })
	for i, t := range f.terms {
		if t.Coef < 0 {
			f.terms[i] = prop.Term{Coef: -t.Coef, X: t.X.Neg()}
		}
	}
}

// reduce divides by the common divisor of the terms, and reports whether that divides the bound too.
func (f *form) reduce() (exactly bool) {
	var divisor int64
	for _, t := range f.terms {
		divisor = checked.GCD(divisor, t.Coef)
	}
	if divisor <= 1 {
		return true
	}
	for i := range f.terms {
		f.terms[i].Coef /= divisor
	}
	exactly = f.bound%divisor == 0
	f.bound = checked.FloorDiv(f.bound, divisor)
	return exactly
}

// negated returns the form with both sides negated.
func (f form) negated() form {
	terms := make([]prop.Term, len(f.terms))
	for i, t := range f.terms {
		terms[i] = prop.Term{Coef: t.Coef, X: t.X.Neg()}
	}
	return form{terms, -f.bound}
}

// compare posts a op b as linear constraints on variables for the atoms.
func (x *encoder) compare(op ground.Op, a, b *ground.Expr, guard core.Literal) {
	f, safe := x.formOf(a, b)
	if op == ground.OpLt {
		f.bound--
	}
	switch solvable := !safe || f.reduce(); {
	case op == ground.OpNe:
		if solvable && (!safe || !x.postUnequal(f, guard)) {
			x.Forbid(guard, x.strictlyLess(a, b).Not(), x.strictlyLess(b, a).Not())
		}
	case !safe:
		x.compareBig(op == ground.OpLt, a, b, guard)
		if op == ground.OpEq {
			x.compareBig(false, b, a, guard)
		}
	case op != ground.OpEq:
		x.postAtMost(f, guard)
	case !solvable:
		x.Require(guard.Not())
	default:
		x.postAtMost(f, guard)
		x.postAtMost(f.negated(), guard)
	}
}

func (x *encoder) strictlyLess(a, b *ground.Expr) core.Literal {
	return x.truth(x.build.Binary(ground.OpLt, a, b))
}

func (x *encoder) postAtMost(f form, guard core.Literal) {
	var least, most int64
	for _, t := range f.terms {
		least, most = least+t.Coef*x.Min(t.X), most+t.Coef*x.Max(t.X)
	}
	if x.wantRows && guard == core.True && most > f.bound && len(f.terms) > 1 {
		x.rows = append(x.rows, f)
	}
	// Any one term below its greatest value is enough, so it is a clause.
	isClause := !slices.ContainsFunc(f.terms, func(t prop.Term) bool { return most-t.Coef > f.bound })
	if x.notes != nil && len(f.terms) > 1 && (!isClause || slices.ContainsFunc(f.terms, func(t prop.Term) bool { return x.size(t.X.Var()) > 2 })) {
		x.notes.sums = append(x.notes.sums, guardedForm{f, guard})
	}
	switch d, isDifference := f.difference(guard); {
	case most <= f.bound:
	case least > f.bound:
		x.Require(guard.Not())
	case len(f.terms) == 1:
		x.Forbid(guard, x.AtMost(f.terms[0].X, f.bound).Not())
	case isClause:
		nogood := []core.Literal{guard}
		for _, t := range f.terms {
			nogood = append(nogood, x.AtLeast(t.X, x.Max(t.X)))
		}
		x.Forbid(nogood...)
	case isDifference:
		x.differences = append(x.differences, d)
	default:
		prop.AddLinear(x.Solver, f.terms, f.bound, guard)
	}
}

func (f form) difference(guard core.Literal) (d prop.Difference, ok bool) {
	if len(f.terms) != 2 || f.terms[0].Coef != 1 || f.terms[1].Coef != 1 {
		return d, false
	}
	return prop.Difference{From: f.terms[0].X.Neg(), To: f.terms[1].X, Length: f.bound, Guard: guard}, true
}

// postUnequal posts that the terms do not add up to the bound, if that can be done value by value.
func (x *encoder) postUnequal(f form, guard core.Literal) bool {
	switch len(f.terms) {
	case 0:
		x.Forbid(guard, signed(core.True, f.bound == 0))
		return true
	case 1:
		x.Forbid(guard, x.AtLeast(f.terms[0].X, f.bound), x.AtMost(f.terms[0].X, f.bound))
		return true
	}
	if d, ok := f.difference(guard); ok && guard == core.True && f.bound == 0 && (d.From == d.From.Var().Plus()) == (d.To == d.To.Var().Plus()) {
		x.unequal = append(x.unequal, [2]core.Var{d.From.Var(), d.To.Var()})
	}
	if slices.ContainsFunc(f.terms, func(t prop.Term) bool { return x.size(t.X.Var()) > enumerable }) {
		return x.postWideUnequal(f, guard)
	}
	terms := make([]prop.EnumTerm, len(f.terms))
	for i, t := range f.terms {
		terms[i] = prop.EnumTerm{Coef: signedCoef(t), Enum: x.enum(t.X.Var())}
	}
	prop.AddUnequal(x.Solver, terms, f.bound, guard)
	return true
}

// postWideUnequal declines the first of a problem's differences that must not have some value. Those get Booleans for
// the two ways round, which settle loops of bounds at once but take kilobytes.
func (x *encoder) postWideUnequal(f form, guard core.Literal) bool {
	const mostWithBooleans = 2000
	d, ok := f.difference(guard)
	x.wideUnequals++
	if !ok || guard != core.True || x.wideUnequals <= mostWithBooleans || x.Small(d.From.Var()) || x.Small(d.To.Var()) {
		return false
	}
	x.apart = append(x.apart, d)
	return true
}

// compareBig posts a <= b, or a < b, however large the numbers.
func (x *encoder) compareBig(strict bool, a, b *ground.Expr, guard core.Literal) {
	coefs, bound := map[core.Var]*big.Int{}, new(big.Int)
	if strict {
		bound.SetInt64(-1)
	}
	var add func(factor *big.Int, e *ground.Expr)
	add = func(factor *big.Int, e *ground.Expr) {
		switch product := new(big.Int).Mul(factor, big.NewInt(e.Val)); e.Op {
		case ground.OpScale:
			add(product, e.Args[0])
		case ground.OpConst, ground.OpSum:
			bound.Sub(bound, product)
			for _, arg := range e.Args {
				add(factor, arg)
			}
		default:
			v := x.number(e)
			coefs[v] = product.Add(factor, cmp.Or(coefs[v], new(big.Int)))
		}
	}
	add(big.NewInt(1), a)
	add(big.NewInt(-1), b)
	prop.AddBigLinear(x.Solver, prop.BigTerms(coefs), bound, guard)
}
