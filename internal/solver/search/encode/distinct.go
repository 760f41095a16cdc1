package encode

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/clique"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
	"github.com/cspc-lang/cspc/internal/util/checked"
)

// mostHolders bounds the values of all the items of an alldifferent that works value by value.
const mostHolders = 1 << 21

func (x *encoder) postAllDifferent(e *ground.Expr, guard core.Literal) bool {
	points := make([]prop.Point, len(e.Args))
	for i, arg := range e.Args {
		point, safe := x.point(arg)
		if !safe {
			return false
		}
		points[i] = point
	}
	x.addAllDifferent(points, guard, false)
	if guard == core.True && !slices.ContainsFunc(points, func(p prop.Point) bool { return p.Offset != 0 }) {
		x.distinct = append(x.distinct, varsOf(points))
	}
	return true
}

func varsOf(points []prop.Point) []core.Var {
	vars := make([]core.Var, len(points))
	for i, p := range points {
		vars[i] = p.X.Var()
	}
	return vars
}

func isShiftedLeaf(e *ground.Expr) bool {
	return isLeaf(e) || e.Op == ground.OpSum && len(e.Args) == 1 && isVar(e.Args[0])
}

// point returns e as a variable plus a constant, if their numbers are safe from overflow.
func (x *encoder) point(e *ground.Expr) (p prop.Point, safe bool) {
	if e.Op == ground.OpSum && len(e.Args) == 1 {
		e, p.Offset = e.Args[0], e.Val
	}
	p.X = x.number(e).Plus()
	return p, max(x.Max(p.X), x.Max(p.X.Neg())) < prop.MaxSafeMagnitude && checked.Magnitude(p.Offset) < prop.MaxSafeMagnitude
}

// addAllDifferent picks the reasoning that the domains allow. If implied, the pairs are already kept apart.
func (x *encoder) addAllDifferent(points []prop.Point, guard core.Literal, implied bool) {
	var holders int64
	for _, p := range points {
		holders += min(x.size(p.X.Var()), mostHolders)
		if x.size(p.X.Var()) > enumerable || holders > mostHolders {
			x.addWideAllDifferent(points, guard)
			return
		}
	}
	items := make([]prop.Shifted, len(points))
	for i, p := range points {
		items[i] = prop.Shifted{Enum: x.enum(p.X.Var()), Offset: p.Offset}
	}
	x.byValue = true
	prop.AddAllDifferent(x.Solver, items, guard, implied)
}

// addWideAllDifferent leaves Hall intervals alone with few points only, since they take cubic time to fix them all.
func (x *encoder) addWideAllDifferent(points []prop.Point, guard core.Literal) {
	const mostAlone = 100
	if len(points) > mostAlone {
		taken := prop.AddTakenValues(x.Solver, points, guard)
		if x.Distinct == nil {
			x.Distinct = map[core.Var][]Member{}
		}
		for i, p := range points {
			x.Distinct[p.X.Var()] = append(x.Distinct[p.X.Var()], Member{taken, i})
		}
	}
	prop.AddBoundsAllDifferent(x.Solver, points, guard, len(points) > mostAlone)
}

// A Member is an item of a large alldifferent, which does not take the values of the others out of its domain.
type Member struct {
	Of   *prop.TakenValues
	Item int
}

// addCliques finds sets of variables that differ in pairs, adds an alldifferent for each that
// has few values to spare, and returns the largest set that is known to differ.
func (x *encoder) addCliques() (largest []core.Var) {
	values := x.fewestValues()
	for _, clique := range clique.Cover(x.Meter, x.Vars(), x.unequal, max(values*8/9, 3), values+1) {
		x.distinct = append(x.distinct, clique)
		var all []ground.Interval
		points, safe := make([]prop.Point, len(clique)), true
		for i, v := range clique {
			var fits bool
			points[i], fits = x.point(x.ref(v))
			all, safe = append(all, x.domains[v]...), safe && fits
		}
		if spare := ground.Union(all).Size() - int64(len(clique)); safe && spare <= int64(len(clique)/8) {
			x.addAllDifferent(points, core.True, true)
		}
	}
	for _, set := range x.distinct {
		if len(set) > len(largest) {
			largest = set
		}
	}
	return largest
}

// fewestValues returns a number of values that every clique has between its members.
func (x *encoder) fewestValues() int {
	least := int64(mostHolders)
	for _, pair := range x.unequal {
		least = min(least, max(x.size(pair[0]), x.size(pair[1])))
	}
	return int(least)
}
