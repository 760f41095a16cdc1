package explain

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A rotator proves entries needed without a solver (model rotation, by Marques-Silva and Lynce).
// An assignment that breaks just one entry of a conflict proves that entry needed. Changing one
// variable to mend it must break something else, and if that is again one entry, it is needed too.
type rotator struct {
	problem     *ground.Problem
	constraints graph.Lists // by variable
	needed      map[int32]bool

	meter     *work.Meter
	values    []int64
	inForce   []bool // by constraint
	visited   map[int32]bool
	patientTo int64 // until the meter reads this, it goes on through entries that are known to be needed
}

func newRotator(p *ground.Problem, needed map[int32]bool) *rotator {
	return &rotator{problem: p, needed: needed, constraints: structure.Incidence(p), inForce: make([]bool, len(p.Constraints))}
}

// rotate marks what an assignment proves of the conflict's entries. Patience is the work that it is worth.
func (r *rotator) rotate(m *work.Meter, values []int64, entries []int32, patience int64) {
	r.meter, r.values, r.visited, r.patientTo = m, values, map[int32]bool{}, m.Used()+patience
	all := make([]int32, len(r.inForce))
	for i, c := range r.problem.Constraints {
		all[i], r.inForce[i] = int32(i), has(entries, c.Instance)
	}
	if broken := r.brokenEntry(all); broken != nil {
		r.visit(broken)
	}
}

func (r *rotator) holds(constraint int32) bool {
	e := r.problem.Constraints[constraint].Expr
	r.meter.Spend(1 + int64(e.Size))
	return e.Holds(r.values)
}

func (r *rotator) entry(constraint int32) int32 { return r.problem.Constraints[constraint].Instance }

// brokenEntry returns those of the constraints that do not hold, if they all belong to one entry.
func (r *rotator) brokenEntry(constraints []int32) (broken []int32) {
	for _, c := range constraints {
		if r.inForce[c] && !r.holds(c) {
			broken = append(broken, c)
			if r.entry(c) != r.entry(broken[0]) {
				return nil
			}
		}
	}
	return broken
}

// visit takes the only constraints that the values break, which are of one entry.
func (r *rotator) visit(broken []int32) {
	entry := r.entry(broken[0])
	if r.visited[entry] || r.needed[entry] && r.meter.Used() > r.patientTo {
		return
	}
	r.visited[entry], r.needed[entry] = true, true
	allowance := 2 * work.Millisecond
	for _, v := range r.problem.Constraints[broken[0]].Scope {
		was := r.values[v]
		for value := range r.alternatives(v).Values() {
			if allowance < 0 || r.meter.Err() != nil {
				break
			}
			start := r.meter.Used()
			var next []int32
			r.values[v] = value
			if !slices.ContainsFunc(broken, func(c int32) bool { return !r.holds(c) }) {
				next = r.brokenEntry(r.constraints.At(int32(v)))
			}
			allowance -= r.meter.Used() - start
			if next != nil {
				r.visit(next)
			}
		}
		r.values[v] = was
	}
}

// alternatives returns the values worth trying: all of a small domain, and of a large one those nearby and the ends.
func (r *rotator) alternatives(v ground.VarID) ground.Domain {
	const reach = 32
	domain, value := r.problem.Vars[v].Domain, r.values[v]
	if domain.Size() <= 4*reach {
		return domain
	}
	near := ground.Interval{Lo: max(value, domain.Min()+reach) - reach, Hi: min(value, domain.Max()-reach) + reach}
	return domain.Intersect(ground.Union(append(ground.DomainOf(domain.Min(), domain.Max()), near)))
}
