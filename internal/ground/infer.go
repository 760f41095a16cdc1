package ground

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// maxRevisions is how often a finite bound may wake its constraints by improving.
// Any finite bound will do, so there is no need to creep to a fixed point.
const maxRevisions = 8

// InferBounds returns p's variables, with each unbounded integer narrowed by interval reasoning over
// the top-level linear constraints. What it cannot bound stays unbounded. The solutions are the
// same, even if m stops it early.
func InferBounds(m *work.Meter, p *Problem) []Var {
	in := &inference{
		problem: p, bounds: make([]Interval, len(p.Vars)), revisions: make([]uint8, len(p.Vars)),
		watchers: make([][]int32, len(p.Vars)), queued: make([]bool, len(p.Constraints)),
	}
	for v := range in.bounds {
		in.bounds[v] = p.Hull(VarID(v))
	}
	for i := range p.Constraints {
		for _, v := range p.Constraints[i].Scope {
			if in.open(v) {
				in.watchers[v] = append(in.watchers[v], int32(i))
				in.enqueue(int32(i))
			}
		}
	}
	for len(in.queue) > 0 && m.Spend(4*int64(p.Constraints[in.queue[0]].Expr.Size)) {
		i := in.queue[0]
		in.queue, in.queued[i] = in.queue[1:], false
		Inequalities(p.Constraints[i].Expr, in.apply)
	}
	vars := slices.Clone(p.Vars)
	for v := range vars {
		if in.watchers[v] != nil {
			vars[v].Domain = in.domain(VarID(v))
		}
	}
	return vars
}

type inference struct {
	problem   *Problem
	bounds    []Interval
	revisions []uint8
	watchers  [][]int32 // by unbounded variable: its constraints
	queue     []int32
	queued    []bool
	least     []int64 // scratch: of each term of a form
}

func (in *inference) open(v VarID) bool {
	return in.problem.Vars[v].Kind != Real && !in.problem.Vars[v].Domain.Finite()
}

func (in *inference) enqueue(constraint int32) {
	if !in.queued[constraint] {
		in.queue, in.queued[constraint] = append(in.queue, constraint), true
	}
}

// leastOf returns the least value of a term; NegInf if it has none that fits.
func (in *inference) leastOf(term Monomial) int64 {
	span, overflow := term.Atom.Range(func(v VarID) Interval { return in.bounds[v] })
	if overflow != nil && term.Atom.Op == OpAbs {
		span.Lo = 0
	}
	end := span.Lo
	if term.Coef < 0 {
		end = span.Hi
	}
	if least, fits := checked.Mul(term.Coef, end); fits && end != NegInf && end != PosInf {
		return least
	}
	return NegInf
}

// apply draws bounds from "form <= 0", or "form < 0" if strict.
func (in *inference) apply(form Linear, strict bool) bool {
	sum, endless, fits := form.Offset, 0, true
	if strict {
		sum, fits = checked.Add(sum, 1)
	}
	in.least = in.least[:0]
	for _, term := range form.Terms {
		least := in.leastOf(term)
		in.least = append(in.least, least)
		if least == NegInf {
			endless++
		} else if fits {
			sum, fits = checked.Add(sum, least)
		}
	}
	for i, term := range form.Terms {
		own := in.least[i]
		if own == NegInf && endless == 1 {
			own = 0
		} else if endless > 0 {
			continue
		}
		if most, ok := checked.Sub(own, sum); fits && ok && most != NegInf && term.Atom.Op == OpVar {
			in.limit(term, most)
		}
	}
	return true
}

// limit records that a multiple of a variable is at most most.
func (in *inference) limit(term Monomial, most int64) {
	v := term.Atom.Var()
	if !in.open(v) {
		return
	}
	old := in.bounds[v]
	if term.Coef > 0 {
		in.bounds[v].Hi = min(old.Hi, checked.FloorDiv(most, term.Coef))
	} else {
		in.bounds[v].Lo = max(old.Lo, checked.CeilDiv(most, term.Coef))
	}
	now := in.bounds[v]
	if now == old {
		return
	}
	if first := now.Lo != old.Lo && old.Lo == NegInf || now.Hi != old.Hi && old.Hi == PosInf; !first {
		if in.revisions[v] == maxRevisions {
			return
		}
		in.revisions[v]++
	}
	for _, constraint := range in.watchers[v] {
		in.enqueue(constraint)
	}
}

// domain returns the declared domain of v within the bounds found.
func (in *inference) domain(v VarID) Domain {
	declared, found := in.problem.Vars[v].Domain, in.bounds[v]
	if domain := declared.Intersect(Between(found.Lo, found.Hi)); len(domain) > 0 {
		return domain
	}
	// There is no solution. One value is kept, so that it is the constraints that say so, and can be blamed.
	for _, end := range []int64{declared[0].Hi, declared[len(declared)-1].Lo, 0} {
		if end != NegInf && end != PosInf && declared.Contains(end) {
			return Between(end, end)
		}
	}
	return nil
}
