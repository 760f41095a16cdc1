// Package piecemeal finds the resources that a problem spells out without no_overlap or cumulative.
//
// Tasks that exclude each other in pairs, perhaps under conditions, are the edges of a graph whose cliques are machines.
// Sums of the needs of the tasks that cover a moment are a cumulative, if there is one for each moment at which a task can start.
package piecemeal

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Resource is a constraint that follows from some of a problem's.
type Resource struct {
	Expr *ground.Expr // a no_overlap, or a limit on a cumulative
	// Replaces says that it is better posted in place of the constraints that it comes from than beside them.
	Replaces bool
}

// Findings are the resources of a problem.
type Findings struct {
	Resources []Resource
	Implied   []int32 // the constraints that follow from the resources
	Replaced  []int32 // those that follow from the resources that replace
}

// maxMagnitude keeps the arithmetic here from overflowing.
const maxMagnitude = 1 << 56

type finder struct {
	ground.Builder
	meter     *work.Meter
	problem   *ground.Problem
	distances []ground.Distance
	found     Findings

	exclusions []exclusion
	loads      []load
}

// Find looks at the constraints for which wanted reports true, or at all if it is nil.
func Find(m *work.Meter, p *ground.Problem, wanted func(constraint int) bool) Findings {
	f := &finder{meter: m, problem: p}
	for i := range p.Constraints {
		if !m.Spend(2) {
			return Findings{}
		}
		c := &p.Constraints[i]
		if len(c.Scope) < 2 || wanted != nil && !wanted(i) {
			continue
		}
		if !f.readExclusion(int32(i), c.Expr) {
			f.readLoad(int32(i), c.Expr)
		}
	}
	f.findMachines()
	f.findCumulatives()
	return f.found
}

// A gap says that to - from <= most. Either end may be ground.Origin.
type gap struct {
	from, to ground.VarID
	most     int64
}

// gaps appends the bounds whose conjunction is e, if it is made of distances.
func (f *finder) gaps(gaps []gap, e *ground.Expr) (all []gap, ok bool) {
	f.distances, ok = ground.AppendDistances(f.distances[:0], e)
	for _, d := range f.distances {
		most := d.IntegerBound()
		ok = ok && d.From != d.To && -maxMagnitude < most && most < maxMagnitude
		gaps = append(gaps, gap{d.From, d.To, most})
	}
	return gaps, ok
}

func (f *finder) variable(v ground.VarID) *ground.Expr { return f.Var(v, f.problem.Vars[v].Kind) }

// isTime reports whether a variable can be the start of a task.
func (f *finder) isTime(v ground.VarID) bool {
	if v == ground.Origin {
		return false
	}
	variable := f.problem.Vars[v]
	return variable.Kind == ground.Int && len(variable.Domain) > 0 && -maxMagnitude < variable.Domain.Min() && variable.Domain.Max() < maxMagnitude
}
