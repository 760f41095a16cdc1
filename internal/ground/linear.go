package ground

import (
	"cmp"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/util/checked"
)

// A Monomial is a multiple of an atom: a variable, or any expression other than a constant, sum or multiple.
type Monomial struct {
	Coef int64 // neither 0 nor the least int64
	Atom *Expr
}

// A Linear is Offset plus the sum of its Terms. The zero value is 0.
type Linear struct {
	Terms  []Monomial
	Offset int64
}

// Add adds factor * e. It reports false, leaving l unusable, if a coefficient or the offset overflows.
func (l *Linear) Add(factor int64, e *Expr) bool {
	if e.Op != OpConst && e.Op != OpSum && e.Op != OpScale {
		l.Terms = append(l.Terms, Monomial{factor, e})
		return factor != math.MinInt64
	}
	product, fits := checked.Mul(factor, e.Val)
	if !fits {
		return false
	}
	if e.Op == OpScale {
		return l.Add(product, e.Args[0])
	}
	l.Offset, fits = checked.Add(l.Offset, product)
	for _, arg := range e.Args {
		fits = fits && l.Add(factor, arg)
	}
	return fits && l.Offset != math.MinInt64
}

// Collect merges the terms of each variable, drops those that cancel, and puts variables first, ascending.
// It reports false if a coefficient overflows.
func (l *Linear) Collect() bool {
	key := func(m Monomial) int64 {
		if m.Atom.Op == OpVar {
			return m.Atom.Val
		}
		return math.MaxInt64
	}
	slices.SortStableFunc(l.Terms, func(a, b Monomial) int { return cmp.Compare(key(a), key(b)) })
	merged := l.Terms[:0]
	for _, term := range l.Terms {
		last := len(merged) - 1
		if last < 0 || term.Atom.Op != OpVar || key(merged[last]) != key(term) {
			merged = append(merged, term)
			continue
		}
		coef, fits := checked.Add(merged[last].Coef, term.Coef)
		if !fits || coef == math.MinInt64 {
			return false
		}
		merged[last].Coef = coef
		if coef == 0 {
			merged = merged[:last]
		}
	}
	l.Terms = merged
	return true
}

// SetDifference makes l the collected form of x - y, reusing its memory, and reports whether that fits.
func (l *Linear) SetDifference(x, y *Expr) bool {
	l.Terms, l.Offset = l.Terms[:0], 0
	return l.Add(1, x) && l.Add(-1, y) && l.Collect()
}

// OnlyVariables reports whether every atom of a collected form is a variable.
func (l *Linear) OnlyVariables() bool {
	return len(l.Terms) == 0 || l.Terms[len(l.Terms)-1].Atom.Op == OpVar
}
