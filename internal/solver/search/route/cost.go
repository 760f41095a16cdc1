package route

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Terms returns the terms of the cost to minimise. A variable that stands for a sum or a lookup is replaced by that.
func Terms(p *ground.Problem, definitions []ground.Definition) (terms []ground.Term) {
	if p.Objective == nil {
		return nil
	}
	defined := map[int64]*ground.Expr{}
	for _, d := range definitions {
		defined[int64(d.Var)] = d.Expr
	}
	var b ground.Builder
	var add func(factor int64, e *ground.Expr)
	add = func(factor int64, e *ground.Expr) {
		var sum ground.Linear
		if definition := defined[e.Val]; e.Op == ground.OpVar && definition != nil {
			delete(defined, e.Val) // each once, or a ladder of sums would double at each rung
			add(factor, definition)
		} else if (e.Op == ground.OpSum || e.Op == ground.OpScale) && sum.Add(factor, e) {
			if sum.Offset != 0 {
				terms = append(terms, ground.Term{Expr: b.Const(sum.Offset)})
			}
			for _, t := range sum.Terms {
				add(t.Coef, t.Atom)
			}
		} else {
			terms = append(terms, ground.Term{Expr: b.Scale(factor, e), Scope: b.Scope(e)})
		}
	}
	for _, term := range p.Terms() {
		if p.Objective.Maximize {
			add(-1, term.Expr)
		} else {
			add(1, term.Expr)
		}
	}
	return terms
}

// Least returns a bound on the sum of the terms, and reports whether all their arithmetic is far from overflowing.
func Least(p *ground.Problem, terms []ground.Term) (least int64, fits bool) {
	const largest = 1 << 60
	var size uint64
	for _, term := range terms {
		within, _ := term.Expr.Range(p.Hull)
		size += max(checked.Magnitude(within.Lo), checked.Magnitude(within.Hi))
		if size > largest {
			return 0, false
		}
		least += within.Lo
	}
	return least, true
}

// Costs adds up for each possible arc the terms that depend on one of its links alone, and returns the other terms too.
func (r *Route) Costs(m *work.Meter, terms []ground.Term) (costs [][]int64, others []ground.Term) {
	costs = make([][]int64, len(r.Next))
	for tail := range costs {
		costs[tail] = make([]int64, len(r.Next))
	}
	values := make([]int64, len(r.problem.Vars))
	for _, term := range terms {
		if len(term.Scope) != 1 || !r.IsLink(term.Scope[0]) {
			others = append(others, term)
			continue
		}
		link := term.Scope[0]
		from, isSuccessor := r.nodeOf[link]
		to := r.headOf[link]
		for node := range int32(len(costs)) {
			tail, head := node, to
			if isSuccessor {
				tail, head = from, node
			}
			values[link] = r.First + int64(node)
			if !r.Arcs[tail][head].Impossible {
				costs[tail][head] += term.Expr.Eval(values)
			}
		}
		if !m.Spend(int64(len(costs)) * int64(term.Expr.Size) / 2) {
			break
		}
	}
	return costs, others
}
