package relax

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// missIsOvershoot reports whether the least miss of the one marked entry, with all others held, is the least total miss of any solution.
//
// Under distance constraints alone, that miss is the overshoot of the worst cycle through the entry, as a deadline is missed by
// the critical path. Any solution has to make up that much somewhere along the cycle, at the same price if all steps cost alike.
func (s *softened) missIsOvershoot(marks []bool) bool {
	at := slices.Index(marks, true)
	if at < 0 || slices.Contains(marks[at+1:], true) {
		return false
	}
	only := s.entries[at]
	if op := only.constraints[0].Expr.Op; len(only.constraints) > 1 || op != ground.OpLe && op != ground.OpLt || only.leastStep == 0 {
		return false
	}
	other := func(c ground.Constraint) bool { return !isUnitDistance(c.Expr) }
	return !slices.ContainsFunc(s.Vars, func(v ground.Var) bool { return len(v.Domain) != 1 }) &&
		!slices.ContainsFunc(s.Constraints, other) &&
		!slices.ContainsFunc(s.entries, func(e entry) bool {
			return e.leastStep != only.leastStep || slices.ContainsFunc(e.constraints, other)
		})
}

// isUnitDistance reports whether e bounds a point or a distance, and not a multiple of one.
func isUnitDistance(e *ground.Expr) bool {
	var form ground.Linear
	var fits bool
	switch e.Op {
	case ground.OpLe, ground.OpLt, ground.OpEq:
		fits = form.SetDifference(e.Args[0], e.Args[1])
	case ground.OpInSet:
		fits = len(*e.Set) == 1 && form.Add(1, e.Args[0]) && form.Collect()
	default:
		return false
	}
	if !fits {
		return false
	}
	distance, is := form.Distance()
	return is && distance.Coef == 1
}
