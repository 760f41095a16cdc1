// Package contest runs two solvers on one instance under a time limit, and scores them.
package contest

import (
	"fmt"
	"time"
)

// A Result is what a solver had when it ended.
type Result struct {
	Found  bool  // a solution
	Cost   int64 // of that solution, where less is better
	Proved bool  // that none is better, or that there is none
	Time   time.Duration
}

// Points returns 1 for a win, 0.5 for a tie and 0 for a loss. A better value wins,
// else a proof, else a proof that is half again as fast.
func Points(ours, theirs Result) float64 {
	switch {
	case beats(ours, theirs):
		return 1
	case beats(theirs, ours):
		return 0
	}
	return 0.5
}

func beats(a, b Result) bool {
	switch {
	case a.Found != b.Found:
		return a.Found
	case a.Found && a.Cost != b.Cost:
		return a.Cost < b.Cost
	case a.Proved != b.Proved:
		return a.Proved
	}
	return a.Proved && 3*a.Time <= 2*b.Time
}

// better reports whether a is the better of two runs of one solver.
func better(a, b Result) bool { return beats(a, b) || !beats(b, a) && a.Time < b.Time }

// Contradict reports whether one result has a solution that the other proves impossible.
func Contradict(a, b Result) bool {
	refutes := func(a, b Result) bool { return a.Found && b.Proved && (!b.Found || a.Cost < b.Cost) }
	return refutes(a, b) || refutes(b, a)
}

func (r Result) String() string {
	switch {
	case r.Found && r.Proved:
		return fmt.Sprintf("%d, proved in %.2f s", r.Cost, r.Time.Seconds())
	case r.Found:
		return fmt.Sprint(r.Cost)
	case r.Proved:
		return fmt.Sprintf("impossible, proved in %.2f s", r.Time.Seconds())
	}
	return "none"
}
