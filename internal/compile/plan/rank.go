package plan

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Ranked objectives are solved in one of two ways. One weighted sum adds no constraint, so a tree stays a tree; it
// is used where a structural method is to do the work. Search does better in stages: it optimises one objective, holds
// it at its best, and goes on to the next. A long stage pauses now and then to improve the later objectives of its best
// solution, so that a run that is stopped early has not neglected them.

const (
	maxWeightedMagnitude = 1 << 50 // well within what every method adds up exactly
	firstPause           = 250 * work.Millisecond
	pauseShare           = 4 // a pause may take one part in this many of the work since the last
)

// A ranking is the state of Plan.Solve on ranked objectives.
type ranking struct {
	*Plan
	best     ground.Solution // Ints is nil until there is one
	improved func(ground.Solution)
	pausing  bool
}

func (p *Plan) solveRanked(m *work.Meter, improved func(ground.Solution)) (engine.Result, error) {
	r := &ranking{Plan: p, improved: improved}
	if weighted := weigh(p.problem); weighted != nil && p.keepsStructure(m, weighted) {
		return r.conclude(r.solveStage(m, weighted))
	}
	return r.conclude(r.inStages(m, p.problem))
}

func (r *ranking) offer(solution ground.Solution) {
	if r.best.Ints != nil && !r.problem.Better(solution, r.best) {
		return
	}
	r.best = solution.Clone()
	if r.improved != nil {
		r.improved(r.best)
	}
}

func (r *ranking) conclude(result engine.Result, err error) (engine.Result, error) {
	if result.Status == engine.Optimal {
		for rank, objective := range r.problem.Ranked() {
			r.tighten(rank, objective.At(r.best))
		}
	}
	result.Bound = r.Bound(0)
	if r.best.Ints == nil || result.Status == engine.Unbounded {
		return result, err
	}
	if result.Status != engine.Optimal {
		result.Status = engine.Sat
	}
	result.Solution = r.best
	return result, err
}

// solveStage solves a problem of one objective.
func (r *ranking) solveStage(m *work.Meter, problem *ground.Problem) (engine.Result, error) {
	options, rank := r.options, slices.Index(r.problem.Ranked(), problem.Objective)
	options.Bounded = nil
	// In a pause the earlier ranks are not yet at their best, so its bounds hold for nothing.
	if rank >= 0 && !r.pausing {
		options.Bounded = func(_ int, bound *big.Rat) { r.tighten(rank, bound) }
	}
	if r.best.Ints != nil {
		options.Start = Hints(r.best)
	}
	stage := New(problem, options)
	result, err := stage.Solve(m, r.offer)
	if result.Status == engine.Optimal && !r.problem.Better(r.best, result.Solution) {
		r.best = result.Solution // of equally good ones, it is the seed's
	}
	if !r.pausing {
		r.parts, r.simplifying = append(r.parts, stage.parts...), r.simplifying+stage.simplifying
	}
	return result, err
}

// inStages optimises each objective of a problem in turn.
func (r *ranking) inStages(m *work.Meter, problem *ground.Problem) (engine.Result, error) {
	for {
		result, err := r.withPauses(m, problem)
		if err != nil || result.Status != engine.Optimal || len(problem.Tiebreaks) == 0 {
			if result.Unattained != nil && problem.Objective != r.problem.Objective {
				result.UnattainedRank = slices.Index(r.problem.Ranked(), problem.Objective)
			}
			return result, err
		}
		problem, err = NextStage(problem, r.best)
		if err != nil {
			return engine.Result{}, err
		}
	}
}

// withPauses optimises a problem's first objective, and pauses for the others at ever longer intervals.
func (r *ranking) withPauses(m *work.Meter, problem *ground.Problem) (result engine.Result, err error) {
	first := problem.WithObjectives(problem.Objective)
	if len(problem.Tiebreaks) == 0 {
		return r.solveStage(m, first)
	}
	task := work.NewTask(m.Context(), func(m *work.Meter) { result, err = r.solveStage(m, first) })
	defer task.Stop()
	var lastPause int64
	var settled *big.Rat // the value of the first objective at which the others are at their best
	for {
		before := task.Used()
		done := task.Advance(slice)
		goOn := m.Spend(task.Used() - before)
		if done {
			return result, err
		}
		if !goOn {
			// The stage may yet prove its objective as it winds up, but that says nothing of the later ones.
			return engine.Result{Status: engine.Unknown}, m.Err()
		}
		if task.Used() < max(firstPause, lastPause+lastPause/2) || r.best.Ints == nil {
			continue
		}
		value := problem.Objective.At(r.best)
		if (settled == nil || settled.Cmp(value) != 0) && r.pause(m, problem, (task.Used()-lastPause)/pauseShare) {
			settled = value
		}
		lastPause = task.Used()
	}
}

// pause improves the tiebreaks of the best solution so far, and reports whether they are now at their best.
func (r *ranking) pause(m *work.Meter, problem *ground.Problem, budget int64) (settled bool) {
	rest, err := NextStage(problem, r.best)
	if err != nil {
		return false
	}
	outer := r.pausing
	r.pausing = true
	m.Within(budget, func(m *work.Meter) {
		result, err := r.inStages(m, rest)
		settled = err == nil && result.Status == engine.Optimal
	})
	r.pausing = outer
	return settled
}

// NextStage returns the problem of the tiebreaks, among the solutions whose objective is no worse than at a given one.
// Each component is held to its own share, so that it stays apart from the others.
func NextStage(p *ground.Problem, at ground.Solution) (*ground.Problem, error) {
	var b ground.Builder
	next := p.WithObjectives(p.Tiebreaks...)
	next.Constraints = slices.Clip(next.Constraints)
	for _, c := range p.Components() {
		if len(c.Terms) == 0 {
			continue
		}
		var share ground.Objective
		var terms []*ground.Expr
		for _, i := range c.Terms {
			share.Terms, terms = append(share.Terms, p.Objective.Terms[i]), append(terms, p.Objective.Terms[i].Expr)
		}
		value := share.At(at)
		if !value.Num().IsInt64() || !value.Denom().IsInt64() {
			return nil, &engine.OverflowError{Instance: NoInstance}
		}
		low, high := b.Scale(value.Denom().Int64(), b.Sum(0, terms...)), b.Const(value.Num().Int64())
		if p.Objective.Maximize {
			low, high = high, low
		}
		next.Constraints = append(next.Constraints, b.Constraint(b.Binary(ground.OpLe, low, high), NoInstance))
	}
	return next, nil
}

// weigh returns the problem with its ranked objectives as one sum, in which each outweighs all those after it.
// It returns nil if there are no tiebreaks, if the weights would be too large, or if every stage is temporal.
func weigh(p *ground.Problem) *ground.Problem {
	if p.Objective == nil || len(p.Tiebreaks) == 0 || !p.Finite() || requireTemporal(p.Unranked()) == nil {
		return nil
	}
	var b ground.Builder
	sum := &ground.Objective{Maximize: p.Objective.Maximize}
	var spread, magnitude int64 // of the sum so far
	for _, objective := range slices.Backward(p.Ranked()) {
		weight := spread + 1
		factor := weight
		if objective.Maximize != sum.Maximize {
			factor = -weight
		}
		for _, term := range objective.Terms {
			in, overflow := term.Expr.Range(p.Hull)
			size, fits := checked.Mul(weight, max(-in.Lo, in.Hi, 1))
			if overflow != nil || !fits || size > maxWeightedMagnitude-magnitude {
				return nil
			}
			spread, magnitude = spread+weight*(in.Hi-in.Lo), magnitude+size
			sum.Terms = append(sum.Terms, ground.Term{Expr: b.Scale(factor, term.Expr), Scope: term.Scope})
		}
	}
	return p.WithObjectives(sum)
}

// keepsStructure reports whether structural methods are to solve all of a problem.
func (p *Plan) keepsStructure(m *work.Meter, weighted *ground.Problem) bool {
	if p.options.Method != engine.Auto {
		return p.options.Method != engine.Search && p.options.Method != engine.Temporal
	}
	described, err := Describe(m, weighted)
	return err == nil && !slices.ContainsFunc(described.Steps, func(step Step) bool { return step.Method == engine.Search })
}
