package encode

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func (x *encoder) objective() {
	x.instance = -1
	var terms []*ground.Expr
	for _, term := range x.Problem.Terms() {
		terms = append(terms, x.withoutConstants(term.Expr, term.Scope))
	}
	sum, sign := x.build.Sum(0, terms...), core.Var.Plus
	if x.Problem.Objective.Maximize {
		sign = core.Var.Minus
	}
	if len(terms) == 1 && sum.Op != ground.OpSum && sum.Op != ground.OpScale {
		x.Cost = sign(x.number(sum))
		x.ObjectivePolarity = []core.Slot{x.Cost}
		x.noteObjective(form{terms: []prop.Term{{Coef: 1, X: x.Cost}}})
		return
	}
	within := x.hull(sum)
	total := x.adopt(x.NewWide(within.Lo, within.Hi), ground.Domain{within})
	x.hide(total)
	x.Cost = sign(total)
	low, high := sum, x.ref(total)
	if x.Problem.Objective.Maximize {
		low, high = high, low
	}
	if cost, safe := x.formOf(low, high); safe {
		x.noteObjective(form{slices.DeleteFunc(slices.Clone(cost.terms), func(t prop.Term) bool { return t.X.Var() == total }), cost.bound})
		for _, t := range x.addSurrogate(cost).terms {
			x.ObjectivePolarity = append(x.ObjectivePolarity, t.X)
		}
	}
	x.unnoted(func() { x.compare(ground.OpLe, low, high, core.True) })
}

// noteClause keeps a nogood on variables over 0 and 1 as a row.
func (x *encoder) noteClause(nogood []core.Literal) {
	row := form{bound: -1}
	for _, f := range nogood {
		switch v := f.Var(); {
		case !x.wantRows || !x.isBoolean(v):
			return
		case f.Mask()&3 == 2:
			row.terms, row.bound = append(row.terms, prop.Term{Coef: 1, X: v.Plus()}), row.bound+1
		case f.Mask()&3 == 1:
			row.terms = append(row.terms, prop.Term{Coef: 1, X: v.Minus()})
		default:
			return
		}
	}
	if len(nogood) > 1 {
		x.rows = append(x.rows, row)
	}
}

// addSurrogate adds to the inequality that ties the objective's terms to Cost a multiple of each row, and posts
// the sum if it bounds Cost better. Any multiples give a valid inequality; the best (Lagrange's) give the bound
// of the linear relaxation, and weigh each variable by its reduced cost. It returns the stronger of the two.
func (x *encoder) addSurrogate(cost form) form {
	const fewestTerms, precision = 4, 1 << 10
	if len(cost.terms) < fewestTerms || len(x.rows) == 0 {
		return cost
	}
	multipliers := x.multipliers(cost)
	if multipliers == nil {
		return cost
	}
	scale := math.Ceil(max(precision/slices.Max(multipliers), 32))
	var sum form
	size := 0.0
	for i, row := range append(x.rows, cost) {
		factor := scale
		if i < len(multipliers) {
			factor = math.Round(scale * multipliers[i])
		}
		size += factor * math.Abs(float64(row.bound))
		sum.bound += int64(factor) * row.bound
		for _, t := range row.terms {
			size += factor * float64(t.Coef) * float64(max(x.Max(t.X), x.Max(t.X.Neg()), 1))
			sum.terms = append(sum.terms, prop.Term{Coef: int64(factor) * signedCoef(t), X: t.X.Var().Plus()})
		}
	}
	if size >= prop.MaxSafeMagnitude/2 {
		return cost
	}
	sum.normalise()
	sum.reduce()
	x.unnoted(func() { x.postAtMost(sum, core.True) })
	return sum
}

func signedCoef(t prop.Term) int64 {
	if t.X == t.X.Var().Minus() {
		return -t.Coef
	}
	return t.Coef
}

// multipliers climbs towards the best bound by subgradient steps. It returns nil if it gets no higher than it starts.
func (x *encoder) multipliers(cost form) (best []float64) {
	const mostSteps, allowance, cooling = 400, 10 * work.Millisecond, 1e-3
	r := relaxation{encoder: x, cost: cost, reduced: make([]float64, x.Vars()), slopes: make([]float64, len(x.rows))}
	cells, dearest := int64(x.Vars()), 0.0
	for _, t := range cost.terms {
		dearest = max(dearest, float64(t.Coef))
	}
	norms, multipliers := make([]float64, len(x.rows)), make([]float64, len(x.rows))
	for i, row := range x.rows {
		cells += int64(len(row.terms))
		for _, t := range row.terms {
			norms[i] = max(norms[i], float64(t.Coef))
		}
	}
	steps := min(mostSteps, allowance/cells)
	top, stride := r.bound(multipliers)+1, dearest/2
	for range steps {
		steepest := 0.0
		for i, slope := range r.slopes {
			if slope > 0 || multipliers[i] > 0 {
				steepest = max(steepest, math.Abs(slope)/norms[i])
			}
		}
		x.Work += cells
		if steepest == 0 {
			break
		}
		for i, slope := range r.slopes {
			multipliers[i] = max(multipliers[i]+stride*slope/(norms[i]*norms[i]*steepest), 0)
		}
		if bound := r.bound(multipliers); bound > top {
			top, best = bound, append(best[:0], multipliers...)
		}
		stride *= math.Pow(cooling, 1/float64(steps))
	}
	return best
}

type relaxation struct {
	*encoder
	cost    form
	reduced []float64 // by variable
	slopes  []float64 // by row: how far the cheapest point breaks it
}

// bound returns, up to a constant, the least of the cost plus the multiples of the rows.
func (r *relaxation) bound(multipliers []float64) (bound float64) {
	clear(r.reduced)
	add := func(f form, factor float64) {
		for _, t := range f.terms {
			r.reduced[t.X.Var()] += factor * float64(signedCoef(t))
		}
	}
	cheapest := func(f form) float64 {
		sum := -float64(f.bound)
		for _, t := range f.terms {
			value := r.Min(t.X.Var().Plus())
			if r.reduced[t.X.Var()] < 0 {
				value = r.Max(t.X.Var().Plus())
			}
			sum += float64(signedCoef(t)) * float64(value)
		}
		return sum
	}
	add(r.cost, 1)
	for i, row := range r.rows {
		add(row, multipliers[i])
	}
	for i, row := range r.rows {
		r.slopes[i] = cheapest(row)
		bound += multipliers[i] * r.slopes[i]
	}
	return bound + cheapest(r.cost)
}
