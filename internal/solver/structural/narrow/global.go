package narrow

import "github.com/cspc-lang/cspc/internal/ground"

// isPairwise reports whether e is a global that stands for several constraints on pairs, which beat one table of any size.
func isPairwise(e *ground.Expr) bool {
	return e.IsGlobal() && e.Op.Global().Traits().Pairwise && e.DecompositionSize() > 2
}

// requireGlobal requires each part of a global's decomposition, or the global whole if its helpers are too large.
func (n *narrower) requireGlobal(e *ground.Expr) {
	n.err = n.ledger.Take(pairBytes * e.DecompositionSize())
	if n.err != nil {
		return
	}
	decomposition := n.attempt(e, n.decomposed)
	switch {
	case decomposition == e:
		n.keep(e)
	case decomposition.Op == ground.OpAnd:
		for _, part := range decomposition.Args {
			n.require(part, n.build.Scope(part))
		}
	case !decomposition.IsConst(1):
		n.require(decomposition, n.build.Scope(decomposition))
	}
}

func (n *narrower) narrowedGlobal(e *ground.Expr) *ground.Expr {
	if !n.afford(e.DecompositionSize(), pairBytes/cellBytes) {
		return ground.False
	}
	return n.narrowed(n.decomposed(e))
}

func (n *narrower) decomposed(e *ground.Expr) *ground.Expr {
	d := ground.Decomposer{Builder: &n.build, Meter: n.m, Bounds: n.out.Hull}
	d.Define = func(step *ground.Expr) *ground.Expr { return n.define(n.narrowed(step), everything) }
	return d.Decompose(e)
}
