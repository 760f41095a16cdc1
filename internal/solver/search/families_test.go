package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A sketch is a problem under construction.
type sketch struct {
	*rand.Rand
	ground.Builder
	problem ground.Problem
}

func newSketch(seed uint64) *sketch { return &sketch{Rand: rand.New(rand.NewPCG(seed, 2))} }

func (s *sketch) vars(n int, lo, hi int64) (vars []*ground.Expr) {
	for range n {
		vars = append(vars, s.Var(ground.VarID(len(s.problem.Vars)), ground.Int))
		s.problem.Vars = append(s.problem.Vars, ground.Var{Domain: ground.Between(lo, hi)})
	}
	return vars
}

func (s *sketch) require(e *ground.Expr) {
	s.problem.Constraints = append(s.problem.Constraints, s.Constraint(e, int32(len(s.problem.Constraints))))
}

func (s *sketch) minimize(e *ground.Expr) { s.problem.Objective = s.Objective(e, false) }

func (s *sketch) some(n int, of []*ground.Expr) (picked []*ground.Expr) {
	for _, i := range s.Perm(len(of))[:n] {
		picked = append(picked, of[i])
	}
	return picked
}

func (s *sketch) any(of []*ground.Expr) *ground.Expr { return of[s.IntN(len(of))] }

func (s *sketch) le(a, b *ground.Expr) *ground.Expr { return s.Binary(ground.OpLe, a, b) }
func (s *sketch) lt(a, b *ground.Expr) *ground.Expr { return s.Binary(ground.OpLt, a, b) }
func (s *sketch) eq(a, b *ground.Expr) *ground.Expr { return s.Binary(ground.OpEq, a, b) }
func (s *sketch) ne(a, b *ground.Expr) *ground.Expr { return s.Binary(ground.OpNe, a, b) }

// sometimes puts a constraint under a condition, one time in four.
func (s *sketch) sometimes(e *ground.Expr, vars []*ground.Expr) *ground.Expr {
	if s.IntN(4) == 0 {
		return s.Or(s.lt(s.any(vars), s.any(vars)), e)
	}
	return e
}

func (s *sketch) weighted(vars []*ground.Expr) *ground.Expr {
	var terms []*ground.Expr
	for _, v := range vars {
		terms = append(terms, s.Scale(s.Int64N(9)-4, v))
	}
	return s.Sum(0, terms...)
}

// families are tight enough to cause conflicts, each in its own propagators and rewrites.
var families = map[string]func(*sketch){
	"colouring": func(s *sketch) {
		k := 3 + s.Int64N(2)
		x := s.vars(8, 1, k)
		for range 6 * k {
			pair := s.some(2, x)
			s.require(s.ne(pair[0], pair[1]))
		}
		switch s.IntN(6) {
		case 0:
			s.require(s.eq(s.any(x), s.Const(2)))
		case 1:
			s.minimize(s.Extreme(ground.OpMax, x...))
		case 2:
			s.minimize(s.Extreme(ground.OpMax, s.some(3, x)...))
		case 3:
			top := s.vars(1, 1, k)[0]
			for _, v := range s.some(6+s.IntN(3), x) {
				s.require(s.le(v, top))
			}
			s.minimize(top)
		case 4:
			s.problem.Vars[s.IntN(len(x))].Domain = ground.Between(2, k+1)
		}
	},
	"tests of one sum": func(s *sketch) {
		x := s.vars(6, 0, 2)
		for range 3 {
			sum := s.weighted(s.some(4, x))
			test := func() *ground.Expr {
				sides := s.some(2, []*ground.Expr{sum, s.Const(s.Int64N(9) - 4)})
				return s.any([]*ground.Expr{
					s.le(sides[0], sides[1]), s.lt(sides[0], sides[1]), s.eq(sides[0], sides[1]), s.ne(sides[0], sides[1]),
					s.Not(s.InSet(sum, ground.Between(-s.Int64N(4), 2))),
				})
			}
			s.require(s.sometimes(s.any([]*ground.Expr{s.Or(test(), s.And(test(), test())), s.Not(s.And(test(), s.Or(test(), test())))}), x))
		}
		s.minimize(s.weighted(x))
	},
	"regular": func(s *sketch) {
		x := s.vars(7, 0, 2)
		for range 3 {
			moves := &ground.Table{Arity: 3}
			for range 9 + s.IntN(4) {
				moves.Cells = append(moves.Cells, s.Int64N(4), []int64{0, 0, 1, 1, 2, 2, ground.Any}[s.IntN(7)], s.Int64N(4))
			}
			s.require(s.sometimes(s.Regular(ground.Automaton{Moves: moves, Last: ground.Between(s.Int64N(3), 2)}, s.some(5, x)...), x))
		}
		s.minimize(s.weighted(x))
	},
	"alldifferent": func(s *sketch) {
		x := s.vars(7, 0, 0)
		for v := range x {
			s.problem.Vars[v].Domain = ground.DomainOf(s.Int64N(7), s.Int64N(7), s.Int64N(7), s.Int64N(7), s.Int64N(7))
		}
		s.require(s.sometimes(s.AllDifferent(s.some(6+s.IntN(2), x)...), x))
		var shifted []*ground.Expr
		for i := range 5 {
			shifted = append(shifted, s.Sum(int64(i), s.any(x)))
		}
		s.require(s.sometimes(s.AllDifferent(shifted...), x))
		s.minimize(s.weighted(x))
	},
	"machine": func(s *sketch) {
		x := s.vars(5, 0, 0)
		var durations []int64
		for v := range x {
			durations = append(durations, 1+s.Int64N(3))
			s.problem.Vars[v].Domain = ground.Between(s.Int64N(4), 5+s.Int64N(6))
			for w := range v {
				s.require(s.Or(s.le(s.Sum(durations[v], x[v]), x[w]), s.le(s.Sum(durations[w]+s.Int64N(5)/4, x[w]), x[v])))
			}
		}
		s.minimize(s.weighted(x))
	},
	"tables": func(s *sketch) {
		x := s.vars(7, 0, 3)
		for range 6 {
			table, negative := &ground.Table{Arity: 3 + s.IntN(2)}, s.IntN(3) == 0
			wildness := 4 + s.IntN(100)
			for range table.Arity * table.Arity * table.Arity * (2 + s.IntN(4)) {
				if table.Cells = append(table.Cells, s.Int64N(4)); s.IntN(wildness) == 0 {
					table.Cells[len(table.Cells)-1] = ground.Any
				}
			}
			e := s.InTable(table, s.some(table.Arity, x)...)
			if negative {
				e = s.Not(e)
			}
			s.require(s.sometimes(e, x))
		}
	},
	"sums": func(s *sketch) {
		x := s.vars(6, -1, 3)
		for range 4 {
			op := ground.OpEq + ground.Op(s.IntN(4))
			s.require(s.sometimes(s.Binary(op, s.weighted(s.some(4, x)), s.Const(s.Int64N(5))), x))
		}
		s.minimize(s.weighted(x))
	},
	"elements": func(s *sketch) {
		x := s.vars(6, 0, 4)
		s.problem.Vars[0].Domain = ground.DomainOf(0, 2, 4, 7)
		for range 4 {
			s.require(s.sometimes(s.eq(s.Element(s.any(x), s.Int64N(2), s.List(s.some(5, x)...)), s.Sum(s.Int64N(2), s.any(x))), x))
		}
		s.require(s.AllDifferent(s.some(3, x)...))
	},
	"arithmetic": func(s *sketch) {
		x := s.vars(4, -4*s.Int64N(2), 6)
		for range 3 {
			a, b := s.Sub(s.any(x), s.any(x)), s.Sum(0, s.some(1+s.IntN(3), x)...)
			e := []*ground.Expr{
				s.Binary(ground.OpMul, s.any(x), b), s.Binary(ground.OpMul, a, b), s.Binary(ground.OpDiv, b, a), s.Binary(ground.OpMod, b, a),
				s.Extreme(ground.OpMin, a, b), s.Extreme(ground.OpMax, s.some(3, x)...), s.Abs(a),
			}[s.IntN(7)]
			s.require(s.Binary(ground.OpEq+ground.Op(s.IntN(4)), e, s.any(x)))
			s.require(s.Binary(ground.OpNe+ground.Op(s.IntN(3)), s.Const(s.Int64N(3)), s.Abs(s.Sub(x[0], s.any(x[1:])))))
		}
	},
	"knapsacks": func(s *sketch) {
		x := s.vars(13, 0, 1)
		for range 1 + s.IntN(3) {
			s.require(s.le(s.weighted(x), s.Const(-s.Int64N(6))))
		}
		for range 6 {
			s.require(s.Or(s.eq(s.any(x), s.Const(s.Int64N(2))), s.eq(s.any(x), s.Const(1))))
		}
		s.problem.Objective = s.Objective(s.weighted(x), s.IntN(2) == 0)
	},
	"assignment": func(s *sketch) {
		x := s.vars(5, 0, 4+s.Int64N(2))
		s.require(s.AllDifferent(x...))
		var costs, loads []*ground.Expr
		for _, v := range x {
			var prices []*ground.Expr
			for range 6 {
				prices = append(prices, s.Const(s.Int64N(30)-5))
			}
			costs = append(costs, s.Element(v, 0, s.List(prices...)))
			loads = append(loads, s.Binary(ground.OpEq+ground.Op(s.IntN(4)), v, s.Const(s.Int64N(5))), v)
		}
		s.require(s.sometimes(s.le(s.weighted(loads), s.Const(0)), x))
		s.problem.Objective = s.Objective(s.Sum(0, costs...), s.IntN(2) == 0)
	},
	"depots": func(s *sketch) {
		open, at := s.vars(3, 0, 1), s.vars(5, 0, 2)
		for depot, isOpen := range open {
			var loads []*ground.Expr
			for _, v := range at {
				loads = append(loads, s.Scale(1+s.Int64N(4), s.eq(v, s.Const(int64(depot)))))
			}
			s.require(s.Or(s.eq(isOpen, s.Const(s.Int64N(2))), s.le(s.Sum(0, loads...), s.Const(4))))
		}
		for _, v := range s.some(3, at) {
			s.require(s.eq(s.Element(v, 0, s.List(open...)), s.Const(1)))
		}
		s.minimize(s.Extreme(ground.OpMax, s.weighted(slices.Concat(open, at)), s.weighted(at)))
	},
	"packing": func(s *sketch) {
		x := s.vars(13, 0, 1)
		for range 30 {
			pair := s.some(2, x)
			s.require(s.Or(s.eq(pair[0], s.Const(s.Int64N(8)/7)), s.eq(pair[1], s.Const(0))))
		}
		s.problem.Objective = s.Objective(s.Sum(0, x...), true)
	},
	"pages": func(s *sketch) {
		x := slices.Concat(s.vars(1, 1, 65+s.Int64N(70)), s.vars(1, 0, 60+s.Int64N(8)), s.vars(2, 62, 64))
		pairs := &ground.Table{Arity: 2}
		for range 1000 {
			pairs.Cells = append(pairs.Cells, s.Int64N(135), s.Int64N(68))
		}
		s.require(s.InTable(pairs, x[0], x[1]))
		s.require(s.lt(s.Const(s.Int64N(40)), s.Abs(s.Sub(x[0], x[1]))))
		for _, small := range x[2:] {
			s.require(s.eq(s.Binary(ground.OpMod, s.Sum(0, s.any(x[:2]), small), s.Const(5+s.Int64N(20))), s.Const(1)))
		}
		s.minimize(s.weighted(x))
	},
	"lookups": func(s *sketch) {
		const items = 270
		x, small := s.vars(1, 1, items)[0], s.vars(2, 0, 5)
		lookup := func(results int64) *ground.Expr {
			list := make([]*ground.Expr, items)
			for i := range list {
				list[i] = s.Const(s.Int64N(results))
			}
			return s.Element(x, 1, s.List(list...))
		}
		s.require(s.eq(small[0], lookup(8)))
		s.require(s.AllDifferent(small[0], small[1], lookup(3), lookup(4)))
		s.require(s.le(s.Sum(0, lookup(200), lookup(9), small[0], small[1]), s.Const(60)))
		s.minimize(s.weighted(append(small, lookup(100), lookup(5))))
	},
	"channels": func(s *sketch) {
		x := s.vars(7, 0, 3)
		for range 9 {
			v := s.some(2, x)
			test := func(v *ground.Expr) *ground.Expr {
				return s.Binary(ground.OpEq+ground.Op(s.IntN(4)), v, s.Const(s.Int64N(4)))
			}
			s.require(s.Binary(ground.OpEq+ground.Op(s.IntN(2)), test(v[0]), test(v[1])))
		}
	},
	"quadratic": func(s *sketch) {
		x := s.vars(12, 0, 1)
		var products []*ground.Expr
		for range 50 {
			products = append(products, s.Binary(ground.OpMul, s.any(x), s.any(x)))
		}
		s.require(s.eq(s.Sum(0, x...), s.Const(5)))
		s.minimize(s.weighted(products))
	},
	"sparse": func(s *sketch) {
		x := s.vars(9, 0, 2)
		for range 10 {
			v := s.some(3, x)
			s.require([]*ground.Expr{
				s.ne(v[0], v[1]), s.le(s.Sum(0, v...), s.Const(4)), s.Or(s.eq(v[0], s.Const(1)), s.lt(v[1], v[2])), s.ne(s.Sum(0, v[1:]...), v[0]),
			}[s.IntN(4)])
		}
	},
	"clauses": func(s *sketch) {
		x := s.vars(11, 0, 2)
		for range 70 {
			var options []*ground.Expr
			for _, v := range s.some(3, x) {
				options = append(options, s.Binary(ground.OpEq+ground.Op(s.IntN(4)), v, s.Const(1)))
			}
			s.require(s.Or(options...))
		}
	},
}

func TestFamilies(t *testing.T) {
	before, relaxedBefore := audited.Load(), relaxedFindings
	for name, family := range families {
		t.Run(name, func(t *testing.T) {
			for seed := range 14 * *effort {
				s := newSketch(seed)
				family(s)
				agreeAtEveryWidth(t, seed, &s.problem)
			}
		})
	}
	if audited.Load() == before {
		t.Error("no learnt clause was audited")
	}
	if relaxedFindings == relaxedBefore {
		t.Error("no linear relaxation found anything")
	}
}
