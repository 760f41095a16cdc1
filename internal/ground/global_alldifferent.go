package ground

import "slices"

// AllDifferent returns the test that no two of args are equal.
func (b *Builder) AllDifferent(args ...*Expr) *Expr { return b.global(Expr{Op: OpAllDifferent}, args) }

type allDifferent struct{ predicate }

func (allDifferent) Traits() Traits {
	return Traits{Name: "alldifferent", Noun: "all different", Symmetric: true, Pairwise: true}
}

func (allDifferent) value(e *Expr, values []int64) int64 {
	all := e.evalArgs(make([]int64, 0, 32), values)
	slices.Sort(all)
	return truth(len(slices.Compact(all)) == len(e.Args))
}

func (allDifferent) parts(e *Expr) float64 { return pairsAmong(len(e.Args)) }

func (allDifferent) decompose(d *Decomposer, e *Expr) *Expr {
	return d.eachPair(len(e.Args), func(i, j int) *Expr { return d.Binary(OpNe, e.Args[i], e.Args[j]) })
}
