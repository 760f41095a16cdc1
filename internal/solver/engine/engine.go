// Package engine is the one interface behind which every solving method stands.
// Each method is a package below this one.
package engine

import (
	"fmt"
	"math/big"
	"runtime"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// An Engine answers one question about the problem it was made for: call one of
// its methods, once. Making an engine is cheap; all work is charged to the meter.
//
// When the meter stops it, a method returns the meter's error along with what it has.
// A solution passed to a callback is valid only during the call.
type Engine interface {
	// Solve finds a solution, or a best one if there is an objective.
	// It passes each better solution to improved, which may be nil.
	Solve(m *work.Meter, improved func(ground.Solution)) (Result, error)
	// Enumerate passes each solution to yield once, until yield returns false. It ignores the objective.
	Enumerate(m *work.Meter, yield func(ground.Solution) bool) error
	// Count returns the number of solutions, or a lower bound with an error. It ignores the objective.
	Count(m *work.Meter) (*big.Int, error)
}

// A Status is what is known of a problem.
type Status string

// The statuses. An optimisation that has a solution but no proof is Sat.
const (
	Unknown   Status = "unknown"
	Sat       Status = "sat"
	Optimal   Status = "optimal"
	Unsat     Status = "unsat"
	Unbounded Status = "unbounded"
)

// A Result is the answer of Solve.
type Result struct {
	Status   Status
	Solution ground.Solution // when Sat or Optimal
	// UnattainedRank says which of ranked objectives Unattained is of, from 0.
	UnattainedRank int
	// Unattained is the objective's limit, where real solutions approach it but none reaches it.
	Unattained *big.Rat
	// Bound is a value of the objective that no solution beats, or nil if the engine has proved none. It may be set with any status but Unsat.
	Bound *big.Rat
}

// Options are given to an engine when it is made.
type Options struct {
	Memory    int64  // bytes that its tables and caches may take
	GroupSize int    // the j of the bounded method
	Workers   int    // threads that it may keep busy; 0 means one for each core
	Stats     *Stats // where it counts; never nil

	Seed    uint64         // other than 0, asks for another of the equally good answers
	Start   []Hint         // values to begin from, which may be too few or break constraints
	Bounded func(*big.Rat) // if set, Solve passes it each better Result.Bound, on the caller's goroutine
	Counted func(*big.Int) // if set, Count passes it a lower bound now and then, likewise
}

// Threads returns the number of threads that Workers stands for.
func (o Options) Threads() int {
	if o.Workers <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return o.Workers
}

// A Hint is a value for a variable, which need not be in its domain.
type Hint struct {
	Var   ground.VarID
	Value int64
}

// Stats are an engine's counters.
type Stats struct {
	Nodes        int64 // values tried
	Backtracks   int64 // dead ends
	Restarts     int64
	Learnt       int64 // clauses
	TreeSolves   int64 // by cutset
	Reconsidered int64 // the most labels that bounded took back at once
	CacheHits    int64
	TableRows    int64 // in all tables built
	LargestTable int64 // in rows

	Subsolvers []SubsolverStats // those of search that were started
}

// SubsolverStats say what one of search's subsolvers did.
type SubsolverStats struct {
	Name      string
	Work      int64
	Solutions int64 // that were better than any before
	Bounds    int64 // likewise
}

// Add merges other into s.
func (s *Stats) Add(other Stats) {
	s.Nodes += other.Nodes
	s.Backtracks += other.Backtracks
	s.Restarts += other.Restarts
	s.Learnt += other.Learnt
	s.TreeSolves += other.TreeSolves
	s.Reconsidered = max(s.Reconsidered, other.Reconsidered)
	s.CacheHits += other.CacheHits
	s.TableRows += other.TableRows
	s.LargestTable = max(s.LargestTable, other.LargestTable)
	for _, sub := range other.Subsolvers {
		at := slices.IndexFunc(s.Subsolvers, func(known SubsolverStats) bool { return known.Name == sub.Name })
		if at < 0 {
			s.Subsolvers = append(s.Subsolvers, sub)
			continue
		}
		known := &s.Subsolvers[at]
		known.Work, known.Solutions, known.Bounds = known.Work+sub.Work, known.Solutions+sub.Solutions, known.Bounds+sub.Bounds
	}
}

// A MemoryError is a method's refusal to allocate more than Options.Memory.
type MemoryError struct {
	Needed    float64 // bytes, at least
	Allowed   int64
	Estimated bool // Needed is a forecast rather than a lower bound
}

func (e *MemoryError) Error() string {
	how := "at least"
	if Bytes(e.Needed) == Bytes(float64(e.Allowed)) {
		how = "more than"
	} else if e.Estimated {
		how = "an estimated"
	}
	return fmt.Sprintf("it would need %s %s of memory, and %s is allowed", how, Bytes(e.Needed), Bytes(float64(e.Allowed)))
}

// Bytes spells an amount of memory.
func Bytes(n float64) string {
	for _, unit := range []string{"B", "KiB", "MiB", "GiB", "TiB", "PiB"} {
		if n < 1000 {
			return fmt.Sprintf("%.3g %s", n, unit)
		}
		n /= 1024
	}
	return fmt.Sprintf("%.3g EiB", n)
}

// A ShapeError says why a method does not apply to a problem.
type ShapeError struct{ Reason string }

func (e *ShapeError) Error() string { return e.Reason }

// An OverflowError says that a constraint's numbers are too large for an engine to reason about exactly.
type OverflowError struct {
	Instance int32 // of the constraint; -1 for the objective
}

func (*OverflowError) Error() string { return "the numbers here might not fit 64 bits" }
