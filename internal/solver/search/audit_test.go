package search

import (
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// audited counts the learnt clauses that have been checked.
var audited atomic.Int64

// Every solver that the tests make is audited.
func init() {
	newEncoding = func(m *work.Meter, p *ground.Problem, options encode.Options, cache *encode.Cache) (*encode.Encoding, error) {
		e, err := encode.New(m, p, options, cache)
		if err == nil {
			e.Audit = &auditor{solver: e.Solver}
		}
		return e, err
	}
}

// An auditor checks that a learnt clause follows from the reasons that analysis was given:
// starting from the nogood's literals, it applies them forwards until it reaches a contradiction.
type auditor struct {
	solver *core.Solver
	steps  []step
}

type step struct {
	premises   []core.Literal
	conclusion core.Literal
}

func (a *auditor) Reason(premises []core.Literal, conclusion core.Literal) {
	a.steps = append(a.steps, step{slices.Clone(premises), conclusion})
}

func (a *auditor) Learnt(nogood []core.Literal) {
	known := knowledge{a.solver, map[core.Var]uint64{}, map[core.Slot]int64{}}
	for _, f := range nogood {
		known.add(f)
	}
	// Conflicts that taught nothing leave their steps behind; only this one's may count.
	steps := a.steps
	for i, s := range a.steps {
		if s.conclusion == core.False {
			steps = a.steps[i:]
		}
	}
	a.steps = nil
	for progress := true; progress; {
		progress = false
		for _, s := range slices.Backward(steps) {
			if known.has(s.conclusion) || slices.ContainsFunc(s.premises, func(f core.Literal) bool { return !known.has(f) }) {
				continue
			}
			if s.conclusion == core.False {
				audited.Add(1)
				return
			}
			known.add(s.conclusion)
			progress = true
		}
	}
	panic(fmt.Sprintf("the nogood %v does not follow from %v", nogood, steps))
}

type knowledge struct {
	solver   *core.Solver
	excluded map[core.Var]uint64
	bounds   map[core.Slot]int64
}

func (k knowledge) add(f core.Literal) {
	if f.IsSet() {
		k.excluded[f.Var()] |= ^f.Mask()
	} else if !k.has(f) {
		k.bounds[f.Slot] = f.Val
	}
}

func (k knowledge) has(f core.Literal) bool {
	if f.IsSet() {
		return k.solver.HoldsAtRoot(f.Var().In(f.Mask() | k.excluded[f.Var()]))
	}
	bound, ok := k.bounds[f.Slot]
	return ok && bound <= f.Val || k.solver.HoldsAtRoot(f)
}
