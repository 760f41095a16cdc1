package unroll

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A preference is a prefer statement with what each of its instances costs.
type preference struct {
	node      *ast.Prefer
	statement *ground.Statement
	loop      *ast.For // the outermost around it, if any
	costs     []value
}

func (u *unroller) preferenceOf(s *ast.Prefer) *preference {
	if p := u.preferred[s]; p != nil {
		return p
	}
	if u.preferred == nil {
		u.preferred, u.mentioned = map[*ast.Prefer]*preference{}, map[ast.Stmt]bool{}
	}
	p := &preference{node: s, statement: u.newStatement(s, s.Label)}
	if u.looping > 0 {
		p.loop = u.outermost
	}
	u.preferred[s], u.preferences = p, append(u.preferences, p)
	return p
}

func (u *unroller) prefer(s *ast.Prefer) {
	p := u.preferenceOf(s)
	condition := u.truthOf(u.eval(s.Expr), s.Expr)
	needed := condition.known && u.dry == 0 && !u.term(condition).IsConst(1)
	penalty := integer(1)
	switch {
	case s.Penalty == nil:
	case needed:
		penalty = u.number(u.eval(s.Penalty), s.Penalty)
	case u.unchecked(s.Penalty):
		u.number(u.typeOf(s.Penalty), s.Penalty)
	}
	if u.dry > 0 {
		return
	}
	if !condition.known || !penalty.known {
		u.incomplete, p.costs = true, append(p.costs, value{kind: kindInteger, variable: true})
		return
	}
	holds, amount := u.term(condition), u.term(penalty)
	if penalty.guard != nil {
		// A preference removes no solution, so a penalty without a value falls back to the default.
		amount = u.made(u.b.If(penalty.guard, amount, u.b.Const(pow10(penalty.places))))
	}
	if int64(len(u.model.Preferences)) >= u.Scale.Constraints() {
		u.halted = true
		u.refuse(s, "this takes the model past the limit of %s preferences", u.Scale.Constraints())
	}
	u.spend(2 * stepsPerInstance)
	u.model.Preferences = append(u.model.Preferences,
		ground.Preference{Instance: u.instance(p.statement), Holds: u.implied(u.when, holds), Penalty: amount, Places: int(penalty.places)})
	if needed {
		price := u.computed(value{kind: penalty.kind, places: penalty.places}, cost(u.build(s), holds, amount))
		price = u.orZero(u.when, price, s.Expr)
		p.costs = append(p.costs, price)
		if price.known {
			u.model.Preferences[len(u.model.Preferences)-1].Cost = u.term(price)
		}
	}
}

// cost returns 0 where a condition holds and the penalty elsewhere, in the form that solvers do best with.
func cost(b *ground.Builder, holds, penalty *ground.Expr) *ground.Expr {
	if penalty.Op == ground.OpConst {
		return b.Scale(penalty.Val, b.Not(holds))
	}
	if holds.Op == ground.OpLe || holds.Op == ground.OpLt {
		// "a <= b penalty k * (a - b)" is convex, which its spelling with "if" would hide.
		excess := b.Sub(holds.Args[0], holds.Args[1])
		if rate := multiple(penalty, excess); rate > 0 {
			return b.Scale(rate, b.Extreme(ground.OpMax, b.Const(0), excess))
		}
	}
	if holds.Op == ground.OpEq {
		// A penalty such as "k * abs(a - b)" is 0 by itself where a == b.
		miss := penalty
		if miss.Op == ground.OpScale {
			miss = miss.Args[0]
		}
		if miss.Op == ground.OpAbs && multiple(miss.Args[0], b.Sub(holds.Args[0], holds.Args[1])) != 0 {
			return penalty
		}
	}
	return b.If(holds, b.Const(0), penalty)
}

// multiple returns the integer k for which x is plainly k * y, or else 0.
func multiple(x, y *ground.Expr) int64 {
	var a, b ground.Linear
	if !a.Add(1, x) || !a.Collect() || !b.Add(1, y) || !b.Collect() || len(a.Terms) == 0 || len(b.Terms) == 0 {
		return 0
	}
	k := a.Terms[0].Coef / b.Terms[0].Coef
	scaled := func(product, factor int64) bool {
		want, fits := checked.Mul(k, factor)
		return fits && product == want
	}
	sameTerm := func(s, t ground.Monomial) bool { return scaled(s.Coef, t.Coef) && identical(s.Atom, t.Atom) }
	if !scaled(a.Offset, b.Offset) || !slices.EqualFunc(a.Terms, b.Terms, sameTerm) {
		return 0
	}
	return k
}

// identical reports whether two expressions are the same tree. It says no to operations that hold more than their arguments.
func identical(a, b *ground.Expr) bool {
	return a == b || a.Op == b.Op && a.Op <= ground.OpOr && a.Val == b.Val && slices.EqualFunc(a.Args, b.Args, identical)
}

// penalties evaluates a call of that function.
func (u *unroller) penalties(e *ast.Call) value {
	totalled, ok := u.Names.Totalled(e)
	if !ok {
		return value{}
	}
	for _, s := range totalled {
		if p := u.preferred[s]; p != nil && u.looping > 0 && p.loop == u.outermost {
			problem := u.problem(e, codeMisplaced, "move this below the loop", "this total is not complete until the loop has ended")
			problem.Related = []diag.Note{{Location: u.at(s), Message: "this preference is in the same loop"}}
			return u.report(problem)
		}
	}
	if u.dry > 0 || u.inOutput && u.solution == nil {
		return value{kind: kindInteger, variable: !u.inOutput}
	}
	v, found := u.invariants[e]
	if !found {
		v = u.totalPenalty(totalled, e)
		if u.solution != nil && v.known {
			v = u.inSolution(v)
		}
		u.invariants[e] = v
	}
	return v
}

func (u *unroller) totalPenalty(statements []*ast.Prefer, at ast.Expr) value {
	t := u.total(at)
	// Even a total of nothing counts as depending on variables, so that data cannot change its type.
	u.add(&t, u.computed(value{kind: kindInteger}, u.term(integer(0))))
	for _, s := range statements {
		if p := u.preferred[s]; p != nil {
			for _, cost := range p.costs {
				u.add(&t, cost)
			}
		}
	}
	return u.sum(&t)
}
