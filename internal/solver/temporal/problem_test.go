package temporal

import (
	"math/rand/v2"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

var (
	anyInt  = ground.Var{Domain: ground.Between(ground.NegInf, ground.PosInf)}
	anyReal = ground.Var{Kind: ground.Real, Domain: anyInt.Domain}
)

// A testProblem builds a problem, and keeps the bounds that its constraints are meant to be.
type testProblem struct {
	ground.Problem
	ground.Builder
	meant []ground.Distance
}

func newTestProblem(points int, variable ground.Var) *testProblem {
	return &testProblem{Problem: ground.Problem{Vars: slices.Repeat([]ground.Var{variable}, points)}}
}

func (d *testProblem) at(v ground.VarID) *ground.Expr {
	if v == ground.Origin {
		return d.Const(0)
	}
	return d.Var(v, d.Vars[v].Kind)
}

func (d *testProblem) distance(from, to ground.VarID) *ground.Expr {
	return d.Sub(d.at(to), d.at(from))
}

func (d *testProblem) require(e *ground.Expr) {
	if !e.IsConst(1) {
		d.Constraints = append(d.Constraints, d.Constraint(e, int32(len(d.Constraints))))
	}
}

func (d *testProblem) within(from, to ground.VarID, lo, hi int64) {
	d.require(d.InSet(d.distance(from, to), ground.Between(lo, hi)))
}

// bound requires coef * (to - from) <= bound, or < if strict.
func (d *testProblem) bound(from, to ground.VarID, coef, bound int64, strict bool) {
	op := ground.OpLe
	if strict {
		op = ground.OpLt
	}
	d.require(d.Binary(op, d.Scale(coef, d.distance(from, to)), d.Const(bound)))
}

func (d *testProblem) goal(e *ground.Expr, maximize bool) {
	d.Problem.Objective = d.Builder.Objective(e, maximize)
}

// spell requires one random bound or two, in one of the language's spellings.
func (d *testProblem) spell(random *rand.Rand, from, to ground.VarID) {
	coef, bound := []int64{1, 1, 1, 2, 3, 10}[random.IntN(6)], random.Int64N(12)-3
	x, y := d.Scale(coef, d.at(from)), d.Scale(coef, d.at(to))
	mean := func(from, to ground.VarID, bound int64, strict bool) {
		d.meant = append(d.meant, ground.Distance{From: from, To: to, Coef: coef, Bound: bound, Strict: strict})
	}
	form := random.IntN(8)
	mean(from, to, bound, form < 3)
	switch form {
	case 0:
		d.bound(from, to, coef, bound, true)
	case 1:
		d.require(d.Not(d.Binary(ground.OpLe, d.Sum(bound, x), y)))
	case 2:
		d.require(d.Not(d.InSet(d.Sub(y, x), ground.Between(bound, ground.PosInf))))
	case 3:
		d.require(d.Binary(ground.OpLe, d.Sum(-bound, y), x))
	case 4:
		d.require(d.Binary(ground.OpEq, y, d.Sum(bound, x)))
		mean(to, from, -bound, false)
	case 5:
		d.require(d.Binary(ground.OpLe, d.Abs(d.Sub(x, y)), d.Const(bound)))
		mean(to, from, bound, false)
	case 6:
		d.require(d.InSet(d.Sum(1, d.Sub(y, x)), ground.Between(bound-4, bound+1)))
		mean(to, from, 5-bound, false)
	default:
		d.require(d.Jointly(d.Binary(ground.OpLe, y, d.Sum(bound, x)), d.Binary(ground.OpLt, x, d.Sum(4, y))))
		mean(to, from, 4, true)
	}
}

// randomProblem has finite domains if asked, and otherwise all kinds, reals included.
func randomProblem(seed uint64, finite bool) *testProblem {
	random := rand.New(rand.NewPCG(seed, 5))
	d := newTestProblem(1+random.IntN(5), anyInt)
	reals := random.IntN(3)
	for v := range d.Vars {
		lo, hi := random.Int64N(4)-2, 1+random.Int64N(5)
		if !finite && random.IntN(2) < reals {
			d.Vars[v] = anyReal
			continue
		}
		if finite || random.IntN(2) == 0 {
			d.meant = append(d.meant, ground.Distance{From: ground.VarID(v), To: ground.Origin, Coef: 1, Bound: -lo})
		} else {
			lo = ground.NegInf
		}
		if finite || random.IntN(2) == 0 {
			d.meant = append(d.meant, ground.Distance{From: ground.Origin, To: ground.VarID(v), Coef: 1, Bound: hi})
		} else {
			hi = ground.PosInf
		}
		d.Vars[v].Domain = ground.Between(lo, hi)
	}
	pair := func() (from, to ground.VarID) {
		from, to = ground.VarID(random.IntN(len(d.Vars)+1)-1), ground.VarID(random.IntN(len(d.Vars)))
		if from != ground.Origin && d.Vars[from].Kind != d.Vars[to].Kind || from == to && random.IntN(4) > 0 {
			from = ground.Origin
		}
		if random.IntN(2) == 0 {
			return to, from
		}
		return from, to
	}
	for range random.IntN(2 * len(d.Vars)) {
		from, to := pair()
		d.spell(random, from, to)
	}
	if random.IntN(2) == 0 {
		d.goal(d.Sum(7, d.Scale(1+random.Int64N(3), d.distance(pair()))), random.IntN(2) == 0)
	}
	return d
}
