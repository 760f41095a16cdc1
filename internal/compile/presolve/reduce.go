package presolve

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Options say what Reduce may do.
type Options struct {
	Incumbent []int64        // a solution, if one is known; none that is worse need be kept
	Keep      []ground.VarID // variables that must not be replaced, or fixed for convenience
	Dominance bool           // it may choose among equally good solutions
	// Probe, if set, returns domains that keep every solution, or nil and no error if there is none.
	Probe func(*work.Meter, *ground.Problem) ([]ground.Domain, error)
}

// A Reduction is a problem with the same variables and the same optimum as the original.
// A variable that has been replaced is fixed in it, at a value that means nothing.
type Reduction struct {
	*ground.Problem // nil if there is no solution
	// Gain is roughly the part of the problem that has gone, from 0 to 1.
	Gain        float64
	definitions []ground.Definition // each in terms of variables that outlasted it
}

type reducer struct {
	draft
	kept        []bool
	definitions []ground.Definition
}

// Reduce probes a finite problem, replaces the variables that others determine, and fixes the dominated ones.
// If the meter stops it, it returns the error.
func Reduce(m *work.Meter, p *ground.Problem, options Options) (*Reduction, error) {
	const mostRounds = 20 // each halves a chain of equal variables
	r := &reducer{draft: draft{Problem: *p}, kept: make([]bool, len(p.Vars))}
	for _, v := range options.Keep {
		r.kept[v] = true
	}
	if options.Probe != nil {
		r.probe(m, options)
	}
	for round := 0; ; round++ {
		simple, err := r.simplified(m)
		if simple == nil {
			return &Reduction{Gain: 1}, err
		}
		if round > 0 && !r.changed || round == mostRounds {
			return r.conclude(m, p, simple)
		}
		r.draft = draft{Problem: *simple}
		before := len(r.definitions)
		if !r.substitute(m) {
			return nil, m.Err()
		}
		for _, d := range r.definitions[before:] {
			r.fix(d.Var, r.Hull(d.Var).Lo)
		}
		if r.changed && r.overflows(m) {
			return &Reduction{Problem: p}, m.Err()
		}
		if options.Dominance {
			r.fixDominated(m)
		}
	}
}

func (r *reducer) conclude(m *work.Meter, original, reduced *ground.Problem) (*Reduction, error) {
	if len(r.definitions) > 0 {
		var err error
		reduced, err = Tighten(m, reduced)
		if reduced == nil {
			return &Reduction{Gain: 1}, err
		}
	}
	return &Reduction{reduced, gain(original, reduced), r.definitions}, nil
}

// probe drops the values that propagation refutes, among the solutions that are no worse than the incumbent.
func (r *reducer) probe(m *work.Meter, options Options) {
	p := r.WithObjectives()
	if b := &r.builder; options.Incumbent != nil && r.Objective != nil {
		low, high := r.objectiveSum(), b.Const(r.Objective.Eval(options.Incumbent))
		if r.Objective.Maximize {
			low, high = high, low
		}
		p.Constraints = append(slices.Clip(p.Constraints), b.Constraint(b.Binary(ground.OpLe, low, high), -1))
	}
	domains, err := options.Probe(m, p)
	r.failed = domains == nil && err == nil
	for v, domain := range domains {
		r.restrict(ground.VarID(v), domain)
	}
}

// overflows reports whether some arithmetic might, now that it is done in another order.
func (r *reducer) overflows(m *work.Meter) bool {
	overflows := func(e *ground.Expr) bool {
		_, overflow := e.Range(r.Hull)
		return !m.Spend(2*int64(e.Size)) || overflow != nil
	}
	return r.Objective != nil && overflows(r.objectiveSum()) || slices.ContainsFunc(r.Constraints, func(c ground.Constraint) bool { return overflows(c.Expr) })
}

// gain counts the variables that have gone, and in part those whose many values are down to a few.
// An objective that has come apart into terms counts for everything, since most methods work on those.
func gain(original, reduced *ground.Problem) float64 {
	const few, shrinkage, shrunk = 16, 4, 0.4
	if len(reduced.Terms()) > 2*len(original.Terms()) {
		return 1
	}
	var gone float64
	for v := range reduced.Vars {
		switch was, is := original.Vars[v].Domain.Size(), reduced.Vars[v].Domain.Size(); {
		case is == 1 && was > 1:
			gone++
		case is <= few && was >= few*shrinkage:
			gone += shrunk
		}
	}
	return gone / float64(len(reduced.Vars))
}

// Restore turns a solution of the reduced problem into one of the original, with the same value.
func (r *Reduction) Restore(solution ground.Solution) ground.Solution {
	restored := solution.Clone()
	for _, d := range slices.Backward(r.definitions) {
		restored.Ints[d.Var] = d.Expr.Eval(restored.Ints)
	}
	return restored
}

// Hints turns values to start from into those for the reduced problem. The incumbent becomes a solution that is no worse.
func (r *Reduction) Hints(hints []engine.Hint) []engine.Hint {
	hints = slices.Clone(hints)
	for i, hint := range hints {
		if in := r.Hull(hint.Var); in.Lo == in.Hi {
			hints[i].Value = in.Lo
		}
	}
	return hints
}
