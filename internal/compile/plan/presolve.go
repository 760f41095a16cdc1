package plan

import (
	"errors"
	"math/big"

	"github.com/cspc-lang/cspc/internal/compile/presolve"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// errOvertaken is how a race ends when presolve has made it pointless.
var errOvertaken = errors.New("presolve overtook the race")

// A part is presolved only once it has proved hard, so easy ones pay nothing, and a few times more as better solutions narrow it.
const (
	firstPresolveWork     = 10 * work.Millisecond
	firstPresolveReadings = 10   // times what reading the part costs, beyond firstPresolveWork
	presolveSpacing       = 4    // each is so many times later than the last
	presolveTimes         = 4    // after which starting afresh loses too much
	presolveShare         = 16   // probing gets one part in so many of the work so far, and all of presolve three
	leastProbingReadings  = 4    // with less, it would not get past encoding
	leastGain             = 0.15 // that is worth starting afresh for
)

// A presolver stands by while the methods race to solve a part.
type presolver struct {
	*query
	best *incumbent

	began, due int64 // on the meter, and after that
	times      int
	reduction  *presolve.Reduction // once there is one that is worth solving instead
}

// presolver returns one that the query's race will consult, unless the user has chosen the method.
func (s *solving) presolver(m *work.Meter, q *query, best *incumbent) *presolver {
	p := &presolver{query: q, best: best, began: m.Used()}
	if s.options.Method == engine.Auto && !q.temporal && q.problem.Finite() {
		q.overtaken = p.overtakes
	}
	return p
}

func (p *presolver) overtakes(m *work.Meter, reading int64) bool {
	spent := m.Used() - p.began
	if p.times < presolveTimes && spent >= max(p.due, firstPresolveWork+firstPresolveReadings*reading) {
		p.times, p.due = p.times+1, presolveSpacing*spent
		p.reduce(m, spent/presolveShare, reading)
	}
	return p.reduction != nil || p.times > 0 && p.boundMet()
}

func (p *presolver) boundMet() bool {
	return p.best.value != nil && p.best.Bound != nil && p.best.value.Cmp(p.best.Bound) == 0
}

func (p *presolver) reduce(m *work.Meter, share, reading int64) {
	// A seed asks for any of the equally good solutions, and hints for one near them.
	options := presolve.Options{Incumbent: p.best.Solution.Ints, Dominance: p.options.Seed == 0}
	if options.Incumbent == nil {
		for _, hint := range p.start {
			options.Keep = append(options.Keep, hint.Var)
		}
	}
	if share >= leastProbingReadings*reading {
		options.Probe = search.Shaver(share, p.engineOptions(nil))
	}
	m.Within(work.Millisecond+3*share, func(m *work.Meter) {
		if p.times == 1 && p.problem.Objective != nil {
			if bound, ok := presolve.Bound(m, p.problem); ok {
				p.bounded(big.NewRat(bound, 1))
			}
		}
		if reduction, err := presolve.Reduce(m, p.problem, options); err == nil && reduction.Gain >= leastGain {
			p.reduction = reduction
		}
	})
}

// finish is the rest of solvePart after the race was overtaken. The reduced problem gets a plan of its own, since it may have come apart.
func (p *presolver) finish(m *work.Meter) error {
	if !p.boundMet() {
		if err := p.solveReduced(m); err != nil {
			return err
		}
	}
	if p.problem.Objective != nil {
		p.best.Status, p.best.Bound = engine.Optimal, p.best.value
	}
	return nil
}

func (p *presolver) solveReduced(m *work.Meter) error {
	if p.reduction.Problem == nil {
		return errNoSolution
	}
	options, start := p.options, p.start
	if p.best.Solution.Ints != nil {
		start = Hints(p.best.Solution)
	}
	options.Start, options.Bounded = p.reduction.Hints(start), func(_ int, bound *big.Rat) { p.bounded(bound) }
	p.analysis = nil
	reduced := New(p.reduction.Problem, options)
	result, err := reduced.Solve(m, func(solution ground.Solution) { p.improved(p.reduction.Restore(solution)) })
	for _, part := range reduced.parts {
		p.attempts = append(p.attempts, part.attempts...)
	}
	if result.Status == engine.Unsat {
		return errNoSolution
	}
	return err
}
