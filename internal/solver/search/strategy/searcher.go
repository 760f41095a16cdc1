// Package strategy decides what a solver tries next, when it starts afresh, and how it closes in on an optimum.
package strategy

import (
	"math/bits"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
)

// A Style is a way to weigh variables.
type Style uint8

// The styles. None is best on all problems.
const (
	// Degree weighs the variables of the constraint that failed, forgets slowly, and returns to the last variable that failed.
	Degree Style = iota
	// Activity weighs all variables that conflict analysis meets, and forgets quickly.
	Activity
	// Steady is Activity that forgets slowly.
	Steady
	styles
)

var decays = [styles]float64{Degree: 0.999, Activity: 0.95, Steady: 0.998}

// An Answer is how a search ended.
type Answer uint8

// The answers.
const (
	Found      Answer = iota // every variable of the problem is fixed
	Impossible               // under the assumptions, or at all if the solver is Refuted
	Paused                   // at a restart, because the conflicts allowed are used up
	Stopped                  // by the meter
)

// A Searcher is conflict-driven search with restarts.
type Searcher struct {
	order
	Stats *engine.Stats
	// Learnt, if set, is shown each learned clause.
	Learnt func(*core.LearnedClause)
	// Refused is the assumption that failed before any was made, if that is why a search was Impossible.
	Refused core.Literal
	// Advice, if set, makes the first decisions.
	Advice *Advice

	floor        int // the level that counts as the root: 1 in a subproblem
	style        Style
	byStyle      [styles]*Weights
	phases       Phases
	guided       bool // the phases are a solution, and stay as they are
	seen         int  // the events that the order knows of
	undone       []core.Var
	lastConflict core.Var // the last decision that failed at once
	decided      core.Var
	conflictsOn  []uint8 // by wide variable, how often it has been in a conflict
	runs         uint    // the restarts so far
	remaining    int64   // conflicts until the next
	ReductionPolicy
}

// NewSearcher returns a searcher that starts in the given style.
func NewSearcher(e *encode.Encoding, stats *engine.Stats, style Style) *Searcher {
	s := &Searcher{Stats: stats, order: order{Encoding: e}, phases: NewPhases(e), conflictsOn: make([]uint8, e.Vars())}
	s.Adopt(style)
	return s
}

// Adopt changes the style. No decision may be in force.
func (s *Searcher) Adopt(style Style) {
	s.grow()
	if s.byStyle[style] == nil {
		s.byStyle[style] = NewWeights(s.Encoding, decays[style])
	}
	s.style, s.lastConflict = style, 0
	s.rebuild(s.byStyle[style])
}

// Search looks for a solution in which the assumptions hold, for about so many conflicts.
// It starts from the root. After Found and Impossible it leaves the solver as it was then.
func (s *Searcher) Search(assumptions []core.Literal, conflicts int64) Answer {
	s.Rewind(s.floor)
	s.grow()
	s.Refused = core.True
	base, limit := s.floor+min(len(assumptions), 1), s.Stats.Backtracks+conflicts
	for {
		switch s.Propagate() {
		case core.Stopped:
			return Stopped
		case core.Conflict:
			if !s.learn(base) {
				return Impossible
			}
			continue
		case core.Settled:
		}
		switch {
		case s.Level() < base:
			if !s.assume(assumptions) {
				return Impossible
			}
		case s.remaining <= 0:
			s.restart(base)
			if s.Stats.Backtracks >= limit {
				s.Rewind(s.floor)
				return Paused
			}
		case !s.decide():
			return Found
		}
	}
}

func (s *Searcher) assume(assumptions []core.Literal) bool {
	s.Open()
	s.Work += int64(len(assumptions))
	for _, f := range assumptions {
		if s.Fails(f) {
			s.Refused = f
			return false
		}
		s.Assume(f)
	}
	return true
}

func (s *Searcher) restart(base int) {
	const shortestRun = 50 // conflicts
	if s.runs > 0 {
		s.Stats.Restarts++
	}
	s.runs++
	s.remaining = shortestRun * luby(s.runs)
	s.lastConflict = 0
	s.Rewind(base)
}

// luby returns term n, from 1, of 1 1 2 1 1 2 4 1 1 2 ...
func luby(n uint) int64 {
	for n&(n+1) != 0 {
		n -= 1<<(bits.Len(n)-1) - 1
	}
	return int64(n+1) / 2
}

// decide makes the next decision, and reports false if there is none left to make.
func (s *Searcher) decide() bool {
	s.Work += int64(5 + s.Events() - s.seen)
	for ; s.seen < s.Events(); s.seen++ {
		if v := s.Owner[s.Changed(s.seen)]; v != 0 {
			s.raise(v)
		}
	}
	if s.Advice != nil && s.decideAsAdvised() {
		return true
	}
	if s.Relaxation != nil && !s.Unsettled() {
		if f, ok := s.Relaxation.Branch(s.Solver, func(v core.Var) float64 { return s.weights.of[s.Owner[v]] }); ok {
			s.Stats.Nodes++
			s.decided = s.Owner[f.Var()]
			s.Decide(f)
			return true
		}
	}
	v := s.lastConflict
	if s.Fixed(v) {
		v, s.lastConflict = s.best(), 0
	}
	if v == 0 && s.Unsettled() {
		v = s.Undecided()
	}
	if v == 0 {
		return s.Unsettled()
	}
	const patience = 8
	s.Stats.Nodes++
	s.decided = v
	s.Decide(s.phases.Branch(s.Encoding, v, s.conflictsOn[v] > patience || s.Unsettled()))
	return true
}

// learn backjumps from a conflict, and reports false if there is nowhere to go.
func (s *Searcher) learn(base int) bool {
	s.Stats.Backtracks++
	learned := s.Analyse(base)
	if learned == nil {
		return false
	}
	s.Stats.Learnt++
	s.remaining--
	if s.Learnt != nil {
		s.Learnt(learned)
	}
	s.Rewind(max(learned.Back, s.floor))
	blamed := learned.Involved
	if s.style == Degree {
		blamed = blamed[:learned.InConflict]
		if s.lastConflict == 0 {
			s.lastConflict = s.decided
		}
	}
	if v := s.decided; !s.Small(v) && s.conflictsOn[v] < 255 {
		s.conflictsOn[v]++
	}
	for _, slot := range blamed {
		if v := s.Owner[slot.Var()]; v != 0 {
			s.weights.Bump(v)
			s.raise(v)
		}
	}
	s.Work += int64(2 * len(blamed))
	if s.weights.Age() {
		s.rebuild(s.weights)
	}
	s.Learn()
	s.ReduceIfDue(s.Solver)
	return true
}

// Rewind backtracks to a level, and remembers the values that it takes back.
func (s *Searcher) Rewind(level int) {
	if level >= s.Level() {
		return
	}
	keep := s.EventsUpTo(level)
	s.undone = s.undone[:0]
	for i := keep; i < s.Events(); i++ {
		v := s.Owner[s.Changed(i)]
		if v == 0 || !s.Fixed(v) {
			continue
		}
		if !s.guided {
			s.phases[v] = s.Value(v)
		}
		s.undone = append(s.undone, v)
	}
	s.Work += int64(2 * len(s.undone))
	s.Backtrack(level)
	s.seen = min(s.seen, keep)
	for _, v := range s.undone {
		if !s.heap.Has(int32(v)) {
			s.raise(v)
		}
	}
}

// grow makes room for the variables that were added to the encoding.
func (s *Searcher) grow() {
	added := s.Vars() - len(s.phases)
	if added == 0 {
		return
	}
	s.phases = append(s.phases, slices.Repeat(Phases{noPhase}, added)...)
	s.conflictsOn = append(s.conflictsOn, make([]uint8, added)...)
	for _, w := range s.byStyle {
		if w != nil {
			w.of = append(w.of, slices.Repeat([]float64{w.gain}, added)...)
		}
	}
	s.rebuild(s.weights)
}
