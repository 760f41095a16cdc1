package query

import (
	"cmp"
	"errors"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/cspc-lang/cspc/internal/compile/estimate"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/structural/eliminate"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A part is a connected piece of a space.
type part struct {
	plan.Part
	options      plan.Options
	restrictions []eliminate.Restriction // already in its domains, but not in its tree
	*tables
}

// tables are what is kept of a part from one question to the next. Two goroutines may both make them, to the same effect.
type tables struct {
	analysis *estimate.Analysis
	foreseen atomic.Pointer[forecast]
	tree     atomic.Pointer[eliminate.JoinTree]
}

func newPart(p plan.Part, options plan.Options) *part {
	return &part{Part: p, options: options, tables: &tables{analysis: estimate.New(p.Problem)}}
}

func (p *part) within(restrictions []eliminate.Restriction) *part {
	narrow, problem := *p, *p.Problem
	problem.Vars = slices.Clone(problem.Vars)
	for _, r := range restrictions {
		problem.Vars[r.Var].Domain = problem.Vars[r.Var].Domain.Intersect(r.Allowed)
	}
	narrow.Problem, narrow.Temporal, narrow.restrictions = &problem, false, slices.Concat(p.restrictions, restrictions)
	return &narrow
}

// share returns the marks of the part's own variables. Nil stands for all, both in the whole and in the result.
func (p *part) share(marks []bool) []bool {
	if marks == nil {
		return nil
	}
	own := make([]bool, len(p.Whole))
	for i, v := range p.Whole {
		own[i] = marks[v]
	}
	if !slices.Contains(own, false) {
		return nil
	}
	return own
}

// size is how much there is to read in the part.
func (p *part) size() int64 { return int64(len(p.Vars) + 4*len(p.Constraints) + len(p.Terms())) }

// ascend passes up the part's join tree.
func (p *part) ascend(m *work.Meter, counting bool) (*eliminate.Messages, error) {
	tree := p.tree.Load()
	if tree == nil {
		made, err := p.analysis.JoinTree(m, p.options.Memory)
		if err != nil {
			return nil, err
		}
		tree = made
		p.tree.Store(tree)
	}
	messages, err := tree.Ascend(m, p.restrictions, counting)
	if messages == nil && err == nil {
		return nil, errUnsat
	}
	return messages, err
}

// plain returns the part as a problem without an objective, which is held at its best instead.
func (p *part) plain(m *work.Meter) (*ground.Problem, error) {
	problem, err := AtBest(m, p.Problem, p.options)
	if problem == nil && err == nil {
		return nil, errUnsat
	}
	return problem, p.blame(err)
}

// blame makes a refusal name a variable of the whole problem.
func (p *part) blame(err error) error {
	if refusal, is := errors.AsType[*plan.Refusal](err); is {
		return &plan.Refusal{Method: refusal.Method, Var: p.Whole[refusal.Var], Err: refusal.Err}
	}
	return err
}

// count is Space.Count for the part. A count of 0 is errUnsat.
func (p *part) count(m *work.Meter, over []bool, counted func(*big.Int)) (count *big.Int, err error) {
	if over != nil {
		return p.countProjections(m, over, counted)
	}
	var byTree *big.Int
	err = p.answer(m, true, func(m *work.Meter) error {
		messages, err := p.ascend(m, true)
		if err == nil {
			byTree = messages.Count()
		}
		return err
	}, func(m *work.Meter) error {
		problem, err := p.plain(m)
		if err == nil {
			count, err = p.countPlainly(m, problem, counted)
		}
		return err
	})
	return cmp.Or(byTree, count), err
}

func (p *part) countPlainly(m *work.Meter, problem *ground.Problem, counted func(*big.Int)) (*big.Int, error) {
	options := p.options
	options.Counted = counted
	count, err := plan.New(problem, options).Count(m)
	if err == nil && count.Sign() == 0 {
		return nil, errUnsat
	}
	return count, p.blame(err)
}

// narrowed returns a problem in which one variable has another domain.
func narrowed(problem *ground.Problem, v ground.VarID, domain ground.Domain) *ground.Problem {
	other := *problem
	other.Vars = slices.Clone(other.Vars)
	other.Vars[v].Domain = domain
	return &other
}
