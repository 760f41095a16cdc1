package relax

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/compile/query"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A softened is a problem with some entries turned into objectives.
type softened struct {
	*ground.Problem
	entries    []entry
	unit       int64 // what a miss of 1 counts for
	countRank  int   // of the number of entries
	amountRank int   // of the total miss, or -1 if that is only the number of entries again
}

// An entry is one that may be given up.
type entry struct {
	instance     int32
	constraints  []ground.Constraint // on the grid
	holds, miss  *ground.Expr
	greatestMiss int64
	leastStep    int64 // see missBuilder
}

func soften(m *work.Meter, q Question, grid *query.Grid) (*softened, error) {
	unit := grid.Scale
	for range q.Units.MostPlaces {
		finer, fits := checked.Mul(unit, 10)
		if !fits {
			return nil, &engine.OverflowError{Instance: plan.NoInstance}
		}
		unit = finer
	}
	s := &softened{Problem: &ground.Problem{Vars: grid.Vars}, unit: unit}
	misses := &missBuilder{units: q.Units, grid: grid, unit: unit}
	b := &misses.Builder
	for rest := q.Problem.Constraints; len(rest) > 0; {
		e := entry{instance: rest[0].Instance}
		soft := e.instance >= 0 && q.MayGiveUp(e.instance)
		var conditions, parts []*ground.Expr
		misses.leastStep = unit
		for ; len(rest) > 0 && rest[0].Instance == e.instance; rest = rest[1:] {
			if !m.Spend(4 * int64(rest[0].Expr.Size)) {
				return nil, m.Err()
			}
			c := grid.Constraint(rest[0])
			e.constraints, conditions = append(e.constraints, c), append(conditions, c.Expr)
			if soft {
				parts = append(parts, misses.miss(rest[0]))
			}
		}
		if !soft {
			s.Constraints = append(s.Constraints, e.constraints...)
			continue
		}
		if slices.Contains(parts, nil) {
			return nil, &engine.OverflowError{Instance: e.instance}
		}
		misses.graded = misses.graded || len(parts) > 1
		e.holds, e.miss = b.And(conditions...), b.Sum(0, parts...)
		reach, _ := e.miss.Range(s.Hull)
		e.greatestMiss, e.leastStep = reach.Hi, misses.leastStep
		s.entries = append(s.entries, e)
	}
	switch {
	case !misses.graded:
		s.countRank, s.amountRank = 0, -1
	case q.ByAmount:
		s.countRank, s.amountRank = 1, 0
	default:
		s.countRank, s.amountRank = 0, 1
	}
	s.Problem = s.WithObjectives(s.objectives(s.entries)...)
	return s, query.RequireFit(s.Problem)
}

// objectives returns those of some entries, in order of rank.
func (s *softened) objectives(entries []entry) []*ground.Objective {
	var b ground.Builder
	broken, misses := make([]*ground.Expr, len(entries)), make([]*ground.Expr, len(entries))
	for i, e := range entries {
		broken[i], misses[i] = b.Not(e.holds), e.miss
	}
	ranked := []*ground.Objective{b.Objective(b.Sum(0, broken...), false)}
	if s.amountRank >= 0 {
		ranked = slices.Insert(ranked, s.amountRank, b.Objective(b.Sum(0, misses...), false))
	}
	return ranked
}

// restricted returns the problem of the least total miss where only the marked entries may be given up.
func (s *softened) restricted(marks []bool) *ground.Problem {
	problem := &ground.Problem{Vars: s.Vars, Constraints: slices.Clone(s.Constraints)}
	var marked []entry
	for i, e := range s.entries {
		if marks[i] {
			marked = append(marked, e)
		} else {
			problem.Constraints = append(problem.Constraints, e.constraints...)
		}
	}
	return problem.WithObjectives(s.objectives(marked)[max(s.amountRank, 0)])
}

func (s *softened) noteSolution(a *Answer, solution ground.Solution) {
	a.Misses, a.Miss = nil, new(big.Rat)
	for _, e := range s.entries {
		if !e.holds.Holds(solution.Ints) {
			by := big.NewRat(e.miss.Eval(solution.Ints), s.unit)
			a.Misses = append(a.Misses, Miss{e.instance, by})
			a.Miss.Add(a.Miss, by)
		}
	}
	a.Entries = big.NewRat(int64(len(a.Misses)), 1)
}

func (s *softened) noteBound(standing *Standing, rank int, bound *big.Rat) {
	if rank == s.amountRank {
		standing.LeastMiss = new(big.Rat).Quo(bound, big.NewRat(s.unit, 1))
	} else {
		standing.FewestEntries = bound
	}
}

// heldAt returns the problem in which each entry must do at least as well as in a solution.
func (s *softened) heldAt(solution ground.Solution) *ground.Problem {
	var b ground.Builder
	held := &ground.Problem{Vars: s.Vars, Constraints: slices.Clone(s.Constraints)}
	for _, e := range s.entries {
		if e.holds.Holds(solution.Ints) {
			held.Constraints = append(held.Constraints, e.constraints...)
		} else if limit := b.Binary(ground.OpLe, e.miss, b.Const(e.miss.Eval(solution.Ints))); limit.Op != ground.OpConst {
			held.Constraints = append(held.Constraints, b.Constraint(limit, e.instance))
		}
	}
	return held
}
