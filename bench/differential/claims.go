package main

import (
	"context"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/bench/internal/contest"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/formats/minizinc"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A claim is what one solver says of a problem.
type claim struct {
	by string
	engine.Result
	err error
}

func (c claim) settles(p *ground.Problem) bool {
	return c.Status == engine.Optimal || c.Status == engine.Unsat || c.Status == engine.Sat && p.Objective == nil
}

func (c claim) verify(p *ground.Problem) error {
	if len(c.Solution.Ints) != len(p.Vars) {
		return fmt.Errorf("it gives %d values for %d variables", len(c.Solution.Ints), len(p.Vars))
	}
	return p.Verify(c.Solution)
}

// refute says what is wrong with a claim, given the best solution that anyone has.
func (c claim) refute(p *ground.Problem, best *claim) error {
	if c.err != nil && !work.Stopped(c.err) {
		return c.err
	}
	if c.Status == engine.Sat || c.Status == engine.Optimal {
		if err := c.verify(p); err != nil {
			return fmt.Errorf("its solution is none: %w", err)
		}
	}
	switch {
	case best == nil:
		return nil
	case c.Status == engine.Unsat:
		return fmt.Errorf("it says unsat, but %s has a solution", best.by)
	case p.Objective == nil:
		return nil
	}
	bound, value := c.Bound, big.NewRat(p.Objective.Eval(best.Solution.Ints), 1)
	if c.Status == engine.Optimal && p.Better(best.Solution, c.Solution) {
		bound = p.ObjectiveAt(c.Solution)
	}
	if bound != nil && bound.Cmp(value) != 0 && (bound.Cmp(value) > 0) != p.Objective.Maximize {
		return fmt.Errorf("it says that nothing beats %s, but %s has %s", bound.RatString(), best.by, value.RatString())
	}
	return nil
}

// bestSolution returns the claim with the best solution that the evaluator accepts, or nil.
func bestSolution(p *ground.Problem, claims []claim) (best *claim) {
	for i, c := range claims {
		if c.verify(p) == nil && (best == nil || p.Objective != nil && p.Better(c.Solution, best.Solution)) {
			best = &claims[i]
		}
	}
	return best
}

// ownClaims asks the planner, and then each subsolver alone: from nothing, and from a poor solution.
func (o options) ownClaims(ctx context.Context, p *ground.Problem) []claim {
	const aloneShare = 50
	budget := o.limit.Milliseconds() * work.Millisecond
	var poor []engine.Hint
	result, err := plan.New(p, plan.Options{}).Solve(work.New(ctx, budget), func(s ground.Solution) {
		if poor == nil {
			poor = plan.Hints(s)
		}
	})
	claims := []claim{{"the planner", result, err}}
	for _, s := range search.Subsolvers() {
		var options engine.Options
		if s.Improves || s.Heuristic {
			options.Start = poor
		}
		if s.Improves && (poor == nil || p.Objective == nil) {
			continue
		}
		result, err := search.SolveAlone(work.New(ctx, budget/aloneShare), p, s, options)
		claims = append(claims, claim{s.Name + " alone", result, err})
	}
	return claims
}

func (o options) peerClaim(ctx context.Context, model *ground.Model) (claim, error) {
	c := claim{by: o.peer, Result: engine.Result{Status: engine.Unknown}}
	if o.peer == "" {
		return c, nil
	}
	text, _, err := minizinc.Write(ctx, model, 0)
	if err != nil {
		return c, err
	}
	run := contest.Execute(0, text, "minizinc", "--solver", o.peer, "-f", "--solver-time-limit", fmt.Sprint(o.limit.Milliseconds()), "-")
	if run.Failure != nil {
		return c, fmt.Errorf("minizinc: %w: %s", run.Failure, run.Stderr)
	}
	c.Result = readAnswer(run.Output)
	return c, nil
}

var (
	assignment = regexp.MustCompile(`(?m)^\w+ = (?:.*\[)?([^;]*);`)
	value      = regexp.MustCompile(`-?\d+|true|false`)
)

// readAnswer reads what the export prints, which is the variables in order.
func readAnswer(output string) (result engine.Result) {
	solutions := strings.Split(output, "----------")
	switch {
	case strings.Contains(output, "=====UNSATISFIABLE"):
		return engine.Result{Status: engine.Unsat}
	case len(solutions) < 2:
		return engine.Result{Status: engine.Unknown}
	case strings.Contains(output, "=========="):
		result.Status = engine.Optimal
	default:
		result.Status = engine.Sat
	}
	for _, line := range assignment.FindAllStringSubmatch(solutions[len(solutions)-2], -1) {
		for _, word := range value.FindAllString(line[1], -1) {
			n, _ := strconv.ParseInt(word, 10, 64)
			if word == "true" {
				n = 1
			}
			result.Solution.Ints = append(result.Solution.Ints, n)
		}
	}
	return result
}
