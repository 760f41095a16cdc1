package network

import (
	"math/big"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Solver is a method, ready for its run's question. Each call returns early if the run cannot go on.
// Where it calls back, the run's Labels are a solution.
type Solver interface {
	// Best calls found at ever better solutions, the last of them a best one.
	Best(found func())
	// Each calls yield at every solution, until it returns false.
	Each(yield func() bool)
	// Count returns the number of solutions, or a lower bound if the run was stopped.
	Count() *big.Int
}

// A Method studies a problem's shape, and may decline it, before anything is tabulated.
// It returns how to begin on the network.
type Method func(m *work.Meter, shape *Shape, question engine.Question) (begin func(*Run) Solver, err error)

type methodEngine struct {
	source  *Source
	options engine.Options
	method  Method
}

// Engine returns the method as an engine for the source's problem.
func (s *Source) Engine(options engine.Options, method Method) engine.Engine {
	return &methodEngine{s, options, method}
}

// ask puts a question to the method, unless the problem plainly has no solution.
func (s *methodEngine) ask(m *work.Meter, question engine.Question, ask func(Solver, func() ground.Solution)) error {
	shape, err := s.source.Shape(m, question, s.options.Memory)
	if err != nil {
		return err
	}
	begin, err := s.method(m, shape, question)
	if err != nil {
		return err
	}
	r, err := shape.NewRun(m, question, s.options)
	if err != nil || r.Impossible {
		return err
	}
	solution := ground.Solution{Ints: make([]int64, len(s.source.Problem.Vars))}
	if solver := begin(r); r.Err() == nil {
		ask(solver, func() ground.Solution {
			for v := range solution.Ints {
				solution.Ints[v] = r.Values[v].At(r.Labels[v])
			}
			m.Spend(int64(1 + len(solution.Ints)/4))
			return solution
		})
	}
	return r.Err()
}

func (s *methodEngine) Solve(m *work.Meter, improved func(ground.Solution)) (engine.Result, error) {
	result := engine.Result{Status: engine.Unknown}
	err := s.ask(m, engine.Solving, func(solver Solver, solution func() ground.Solution) {
		solver.Best(func() {
			result = (engine.Result{Status: engine.Sat, Solution: solution().Clone()})
			if improved != nil {
				improved(result.Solution)
			}
		})
	})
	switch optimising := s.source.Problem.Objective != nil; {
	case result.Status == engine.Sat && !optimising:
		return result, nil
	case err != nil:
	case result.Status == engine.Sat:
		result.Status = engine.Optimal
	default:
		result.Status = engine.Unsat
	}
	return result, err
}

func (s *methodEngine) Enumerate(m *work.Meter, yield func(ground.Solution) bool) error {
	wanted := true
	err := s.ask(m, engine.Listing, func(solver Solver, solution func() ground.Solution) {
		solver.Each(func() bool {
			wanted = yield(solution())
			return wanted
		})
	})
	if !wanted {
		return nil
	}
	return err
}

func (s *methodEngine) Count(m *work.Meter) (*big.Int, error) {
	count := new(big.Int)
	err := s.ask(m, engine.Counting, func(solver Solver, _ func() ground.Solution) { count = solver.Count() })
	return count, err
}
