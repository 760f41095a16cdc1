package search

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Range holds a variable between two values.
type Range struct {
	Var ground.VarID
	ground.Interval
}

// SolveWithin returns a solution within the ranges, or nil if there is none. Wishes are the values to try first.
// The oracle must have no groups.
func (o *Oracle) SolveWithin(m *work.Meter, ranges []Range, wishes []engine.Hint) ([]int64, error) {
	o.leader.Wish(wishes)
	o.assumptions = o.assumptions[:0]
	for _, r := range ranges {
		x := encode.Var(r.Var).Plus()
		o.assumptions = append(o.assumptions, o.plain.AtLeast(x, r.Lo), o.plain.AtMost(x, r.Hi))
	}
	found, err := o.search(m)
	if !found {
		return nil, err
	}
	return o.leader.Solution([]int64{}), nil
}
