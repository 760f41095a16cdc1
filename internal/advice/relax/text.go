package relax

import (
	"math/big"
	"strings"

	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// String says what is known, as in "5 constraints given up (at least 4), missing by 19 in all". It leaves out a bound that says nothing.
func (s Standing) String() string {
	open := func(bound, value *big.Rat) bool {
		return bound != nil && bound.Sign() > 0 && (value == nil || bound.Cmp(value) != 0)
	}
	atLeast := func(bound, value *big.Rat) string {
		if !open(bound, value) {
			return ""
		}
		return " (at least " + wording.Number(bound) + ")"
	}
	if s.Entries != nil {
		return wording.Count(s.Entries.Num().Int64(), "constraint") + " given up" + atLeast(s.FewestEntries, s.Entries) +
			", missing by " + wording.Number(s.Miss) + " in all" + atLeast(s.LeastMiss, s.Miss)
	}
	parts := []string{"no solution yet"}
	if open(s.FewestEntries, nil) {
		parts = append(parts, "at least "+wording.Count(s.FewestEntries.Num().Int64(), "constraint")+" to give up")
	}
	if open(s.LeastMiss, nil) {
		parts = append(parts, "a miss of at least "+wording.Number(s.LeastMiss))
	}
	return strings.Join(parts, ", ")
}

// Summary is the status line after the status itself.
func (a Answer) Summary() string {
	const limited = "only finitely many values of the real or unbounded variables were tried"
	switch {
	case a.Status == engine.Unsat:
		return "there is no solution, even with all given up that may be"
	case a.Status == engine.Unknown && a.Limited:
		return "no solution was found, but " + limited
	case a.Status == engine.Optimal && len(a.Misses) == 0:
		return "nothing need be given up"
	case a.Limited:
		return a.String() + "; not proved the least, as " + limited
	case a.Status == engine.Sat:
		return a.String() + ", not proved the least"
	}
	return a.String()
}
