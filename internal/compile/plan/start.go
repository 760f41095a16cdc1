package plan

import (
	"math/rand/v2"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Hints returns a solution as values to start from.
func Hints(solution ground.Solution) []engine.Hint {
	hints := make([]engine.Hint, 0, len(solution.Ints))
	for v, value := range solution.Ints {
		if solution.Reals == nil || solution.Reals[v] == nil {
			hints = append(hints, engine.Hint{Var: ground.VarID(v), Value: value})
		}
	}
	return hints
}

// shareHints gives each part the values to start from that are its own, and each free variable its value.
func (s *solving) shareHints() {
	if s.options.Seed != 0 {
		random := rand.New(rand.NewPCG(s.options.Seed, 0))
		for _, v := range s.free {
			s.whole.Ints[v.id] = v.domain.Random(random)
		}
	}
	if len(s.options.Start) == 0 {
		return
	}
	hinted := make(map[ground.VarID]int64, len(s.options.Start))
	for _, hint := range s.options.Start {
		hinted[hint.Var] = hint.Value
	}
	for _, v := range s.free {
		if value, given := hinted[v.id]; given && v.domain.Contains(value) {
			s.whole.Ints[v.id] = value
		}
	}
	for _, part := range s.parts {
		for own, v := range part.vars {
			if value, given := hinted[v]; given {
				part.start = append(part.start, engine.Hint{Var: ground.VarID(own), Value: value})
			}
		}
	}
}

// startingSolution returns the part's hints as a solution, if they are one.
func (p *part) startingSolution() (solution ground.Solution, valid bool) {
	if len(p.start) < len(p.vars) {
		return solution, false
	}
	solution.Ints = make([]int64, len(p.vars))
	for _, hint := range p.start {
		solution.Ints[hint.Var] = hint.Value
	}
	return solution, p.problem.Verify(solution) == nil
}

// reseed returns another solution as good as the winner's. Only search heeds the seed by itself,
// so for the other methods one is drawn from the join tree, if that takes no more than a few times as long.
func (q *query) reseed(m *work.Meter, winner *methodRun) ground.Solution {
	const leastWork, times = 20 * work.Millisecond, 16
	solution := winner.result.Solution
	if q.options.Seed == 0 || winner.Method == engine.Search || !q.problem.Finite() {
		return solution
	}
	m.Within(leastWork+times*winner.Work, func(m *work.Meter) {
		tree, err := q.analyzed().JoinTree(m, q.options.Memory)
		if err != nil {
			return
		}
		messages, err := tree.Ascend(m, nil, true)
		if messages == nil || err != nil {
			return
		}
		if values, err := messages.Sample(m, rand.New(rand.NewPCG(q.options.Seed, uint64(q.vars[0])))); err == nil {
			solution = ground.Solution{Ints: values}
		}
	})
	return solution
}
