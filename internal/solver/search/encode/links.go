package encode

import (
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
)

// link posts that a and b take a pair of the matrix. Only between small variables may there be a guard.
func (x *encoder) link(a, b core.Var, matrix *relation.Matrix, guard core.Literal) {
	if x.Small(a) && x.Small(b) {
		if x.links == nil {
			x.links = make([]prop.Link, 0, len(x.Problem.Constraints))
		}
		x.links = append(x.links, prop.Link{X: a, Y: b, Relation: x.relationOf(matrix), Guard: guard})
		return
	}
	l := prop.PagedLink{X: x.enum(a), Y: x.enum(b), Relation: x.paged[matrix]}
	if l.Relation == nil {
		l.Relation = prop.NewPagedRelation(matrix, l.X, l.Y)
		x.paged[matrix] = l.Relation
	}
	x.pagedLinks = append(x.pagedLinks, l)
}

func (x *encoder) relationOf(matrix *relation.Matrix) *prop.Relation {
	r := x.relations[matrix]
	if r == nil {
		r = prop.NewRelation(matrix.Words, matrix.Transposed().Words)
		x.relations[matrix] = r
	}
	return r
}

// mergeLinks joins the unguarded links of each pair into one, and notes the pairs that must differ.
func (x *encoder) mergeLinks() {
	for i, l := range x.links {
		if l.X > l.Y {
			x.links[i] = prop.Link{X: l.Y, Y: l.X, Relation: l.Relation.Reverse, Guard: l.Guard}
		}
	}
	x.links = prop.SortedBy(x.links, x.Vars(), func(l *prop.Link) int { return int(l.Y) })
	if !x.going() {
		return
	}
	x.links = prop.SortedBy(x.links, x.Vars(), func(l *prop.Link) int { return int(l.X) })
	x.Work += int64(20 * len(x.links))
	joined := map[[2]*prop.Relation]*prop.Relation{}
	merged := x.links[:0]
	for _, l := range x.links {
		last := len(merged) - 1
		if last < 0 || merged[last].X != l.X || merged[last].Y != l.Y || merged[last].Guard != l.Guard {
			merged = append(merged, l)
			continue
		}
		both := [2]*prop.Relation{merged[last].Relation, l.Relation}
		if joined[both] == nil {
			joined[both] = both[0].And(both[1])
		}
		merged[last].Relation = joined[both]
	}
	x.links = merged
	var checked *prop.Relation // a relation always comes with the same two domains
	for _, l := range x.links {
		if l.Guard == core.True && (l.Relation == checked || x.forbidsEqual(l)) {
			checked, x.unequal = l.Relation, append(x.unequal, [2]core.Var{l.X, l.Y})
		}
	}
}

// forbidsEqual reports whether a link rules out equal values, and few others.
func (x *encoder) forbidsEqual(l prop.Link) bool {
	const fewOthers = 3
	if l.Relation.MaxConflicts() > fewOthers {
		return false
	}
	for i, value := range x.Values(l.X) {
		if j := x.labelsOf(l.Y).Label(value); j >= 0 && l.Relation.Rows[i]>>uint(j)&1 != 0 {
			return false
		}
	}
	return true
}
