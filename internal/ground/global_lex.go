package ground

import "slices"

// Lex returns the test that xs comes before ys in a dictionary, or unless strict equals it. They have the same length.
func (b *Builder) Lex(xs, ys []*Expr, strict bool) *Expr {
	switch {
	case len(xs) == 0:
		return Truth(!strict)
	case len(xs) == 1 && strict:
		return b.Binary(OpLt, xs[0], ys[0])
	case len(xs) == 1:
		return b.Binary(OpLe, xs[0], ys[0])
	}
	return b.global(Expr{Op: OpLex, Val: truth(strict)}, slices.Concat(xs, ys))
}

// LexSides returns what an OpLex compares.
func (e *Expr) LexSides() (xs, ys []*Expr, strict bool) {
	return e.Args[:len(e.Args)/2], e.Args[len(e.Args)/2:], e.Val != 0
}

type lex struct{ predicate }

func (lex) Traits() Traits { return Traits{Name: "lex", Noun: "dictionary order"} }

func (lex) value(e *Expr, values []int64) int64 {
	xs, ys, strict := e.LexSides()
	for i := range xs {
		if x, y := xs[i].Eval(values), ys[i].Eval(values); x != y {
			return truth(x < y)
		}
	}
	return truth(!strict)
}

func (lex) parts(e *Expr) float64 { return float64(len(e.Args)) }

// decompose is a chain from the last place to the first, of whether the rest is in order.
func (lex) decompose(d *Decomposer, e *Expr) *Expr {
	xs, ys, strict := e.LexSides()
	ordered := Truth(!strict)
	for i := len(xs) - 1; i >= 0 && d.afford(2); i-- {
		ordered = d.And(d.Binary(OpLe, xs[i], ys[i]), d.Or(d.Binary(OpLt, xs[i], ys[i]), d.define(ordered)))
	}
	return ordered
}
