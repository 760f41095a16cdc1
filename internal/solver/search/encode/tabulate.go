package encode

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Limits on tabulation: the work for a whole problem, and the tuples of one expression.
const (
	tabulationBudget = 500 * work.Millisecond
	mostPairs        = 1 << 17
	mostArguments    = 1 << 12
	mostTriples      = 1 << 14
	mostSummands     = 1 << 9
	mostTableLookups = 1 << 8 // a function of one variable with more values has a propagator of its own
)

// A tabulation identifies a shared result by the address of its first word.
type tabulation struct {
	matrix  *relation.Matrix
	tuples  *relation.Tuples
	numbers *int64
}

// pay takes the cost of a result from the budget the first time that this encoder sees it,
// so that what gets tabulated does not depend on what was in the cache.
func (x *encoder) pay(result tabulation, e *ground.Expr, domains []*relation.Values) {
	if x.paid == nil {
		x.paid = map[tabulation]bool{}
	}
	if !x.paid[result] && !relation.IsTable(e) {
		x.paid[result] = true
		x.budget -= int64(relation.Space(domains)) * relation.EvalWork(e)
	}
}

// affordable returns the values of the scope, if e may be evaluated on them all.
func (x *encoder) affordable(e *ground.Expr, scope []ground.VarID, most float64, room []*relation.Values) []*relation.Values {
	space := 1.0
	for _, v := range scope {
		space *= float64(x.size(Var(v)))
	}
	if x.budget <= 0 || space > most || space*float64(relation.EvalWork(e)) > float64(tabulationBudget) && !x.allSmall(scope) {
		return nil
	}
	for _, v := range scope {
		room = append(room, x.labelsOf(Var(v)))
	}
	return room
}

// postPair posts a constraint on two variables as a relation, if that is the best way.
func (x *encoder) postPair(e *ground.Expr, want bool, guard core.Literal) bool {
	scope, ok := few(e, make([]ground.VarID, 0, 3), 2)
	if !ok || len(scope) < 2 || isInequality(e) {
		return false
	}
	small := x.allSmall(scope)
	if !small && (guard != core.True || isSparseTable(e, want, x.size(Var(scope[0]))+x.size(Var(scope[1]))) || isBoundsLogic(e) || max(x.size(Var(scope[0])), x.size(Var(scope[1]))) > enumerable) {
		return false
	}
	domains := x.affordable(e, scope, enumerable*enumerable, make([]*relation.Values, 0, 2))
	if domains == nil {
		return false
	}
	e = x.signed(e, want)
	matrix, err := x.tabulator.Matrix(x.Meter, e, scope[0], scope[1], domains[0], domains[1])
	if !x.failed(err) {
		x.pay(tabulation{matrix: matrix}, e, domains)
		x.link(Var(scope[0]), Var(scope[1]), matrix, guard)
	}
	return true
}

// isSparseTable reports whether e allows only a few rows for each of so many values, which Compact-Table handles best.
func isSparseTable(e *ground.Expr, want bool, values int64) bool {
	const rowsPerValue = 4
	return want && e.Op == ground.OpInTable && int64(e.Table.Len()) <= rowsPerValue*values
}

// postTriple posts a linear equation on three small variables as a table, which unlike bounds passes on their gaps.
func (x *encoder) postTriple(e *ground.Expr) bool {
	const fewest = 4 // values, below which there are hardly any gaps
	scope, ok := few(e, nil, 3)
	if !ok || len(scope) < 3 || !x.allSmall(scope) || !isBoundsLogic(e) {
		return false
	}
	domains := x.affordable(e, scope, mostTriples, nil)
	if domains == nil || slices.ContainsFunc(domains, func(d *relation.Values) bool { return d.Len() < fewest }) {
		return false
	}
	x.postTuples(e, scope, domains)
	return true
}

// isInequality reports whether e is a linear inequality on variables, for which bounds are all there is to know.
func isInequality(e *ground.Expr) bool {
	return (e.Op == ground.OpLe || e.Op == ground.OpLt) && isPlainSum(e.Args[0]) && isPlainSum(e.Args[1])
}

func isPlainSum(e *ground.Expr) bool {
	return isLinear(e) && !slices.ContainsFunc(e.Args, func(arg *ground.Expr) bool { return !isPlainSum(arg) })
}

// isBoundsLogic reports whether e only combines linear comparisons.
func isBoundsLogic(e *ground.Expr) bool {
	part := isBoundsLogic
	if isComparison(e) || e.Op == ground.OpInSet || e.Op == ground.OpAllDifferent {
		part = isPlainSum
	} else if e.Op != ground.OpAnd && e.Op != ground.OpOr && e.Op != ground.OpNot {
		return e.Op == ground.OpVar
	}
	return !slices.ContainsFunc(e.Args, func(arg *ground.Expr) bool { return !part(arg) })
}

// tabulated returns a variable for e that a table ties to e's own few variables, or 0 if that is not the best way.
func (x *encoder) tabulated(e *ground.Expr, into core.Var) core.Var {
	scope, ok := few(e, nil, 3)
	most := float64(mostArguments)
	switch {
	case !ok || len(scope) == 0 || e.Op == ground.OpMin || e.Op == ground.OpMax:
		return 0
	case isPlainSum(e) || e.Op == ground.OpIf || e.Op == ground.OpElement && !e.Args[1].ConstantList():
		most = mostSummands
	case e.Op == ground.OpElement:
		most = min(max(most, 2*float64(len(e.Args[1].Args))), mostLabels)
	}
	domains := x.affordable(e, scope, most, nil)
	if domains == nil {
		return 0
	}
	numbers, err := x.tabulator.Numbers(x.Meter, e, scope, domains)
	if x.failed(err) {
		return 0
	}
	x.pay(tabulation{numbers: &numbers[0]}, e, domains)
	if into == 0 || x.size(into) > enumerable || slices.Contains(scope, ground.VarID(into-1)) {
		x.Work += int64(4 * len(numbers))
		into = x.newVar(ground.DomainOf(numbers...))
	}
	x.postFunction(scope, domains, numbers, into)
	return into
}

// postFunction posts that z has the number that is listed for the values of the scope.
func (x *encoder) postFunction(scope []ground.VarID, domains []*relation.Values, numbers []int64, z core.Var) {
	results := x.labelsOf(z)
	x.noteFunction(scope, domains, numbers, z)
	if len(scope) == 1 && x.allSmall(scope) && x.Small(z) {
		rows, columns := make([]uint64, len(numbers)), make([]uint64, results.Len())
		for i, n := range numbers {
			if j := results.Label(n); j >= 0 {
				rows[i], columns[j] = 1<<uint(j), columns[j]|1<<uint(i)
			}
		}
		x.links = append(x.links, prop.Link{X: Var(scope[0]), Y: z, Relation: prop.NewRelation(rows, columns)})
		return
	}
	if len(scope) == 1 && len(numbers) > mostTableLookups {
		prop.AddLookup(x.Solver, x.enum(Var(scope[0])), x.enum(z), func(label int) int32 { return results.Label(numbers[label]) })
		return
	}
	key := supportsKey{source: tabulation{numbers: &numbers[0]}, results: results}
	x.postRows(key, append(scope, ground.VarID(z-1)), core.True, func() (cells []int32) {
		row := make([]int32, len(scope)+1)
		for at, n := range numbers {
			for i := len(scope) - 1; i >= 0; i-- {
				row[i], at = int32(at%domains[i].Len()), at/domains[i].Len()
			}
			row[len(scope)] = results.Label(n)
			if row[len(scope)] >= 0 {
				cells = append(cells, row...)
			}
		}
		return cells
	})
}

// postTuples posts e as the table of all that satisfies it.
func (x *encoder) postTuples(e *ground.Expr, scope []ground.VarID, domains []*relation.Values) {
	if tuples, err := x.tabulator.Tuples(x.Meter, e, scope, domains); !x.failed(err) {
		x.pay(tabulation{tuples: tuples}, e, domains)
		x.postRows(supportsKey{source: tabulation{tuples: tuples}}, scope, core.True, func() []int32 { return tuples.Cells })
	}
}
