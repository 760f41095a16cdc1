package query

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/cspc-lang/cspc/internal/compile/estimate"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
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

// A forecast is what a pass over a part's join tree should take.
type forecast struct {
	work  float64 // infinite if the tree is not to be tried
	cheap bool    // so little that no other way need be tried first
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

// The work by which the join tree and the other way are chosen and take turns.
const (
	forecastWork, forecastWorkPerItem = 100 * work.Millisecond, 500

	cheapWork, cheapSetups = float64(300 * work.Millisecond), 64
	overrun                = 16                         // how many times its forecast a cheap tree may take alone
	reachableWork          = float64(100 * work.Second) // a forecast above this is hopeless, though it may be far too high
	worstOverestimate      = 2048

	turn  = 5 * work.Millisecond
	favor = 8 // how many times the other's turn the more promising way gets
)

func (p *part) forecast(m *work.Meter) forecast {
	if known := p.foreseen.Load(); known != nil {
		return *known
	}
	f := forecast{work: math.Inf(1)}
	switch method := p.options.Method; {
	case !p.Finite():
	case method == engine.KTree || method == engine.Cluster:
		f = forecast{float64(work.Unlimited / overrun / 2), true}
	case method == engine.Auto:
		m.Within(forecastWork+forecastWorkPerItem*p.size(), func(m *work.Meter) {
			options := engine.Options{Memory: p.options.Memory, GroupSize: p.options.GroupSize}
			if p.analysis.Dense(m, engine.Solving, options) {
				return
			}
			for _, e := range p.analysis.Estimates(m, engine.Solving, options) {
				if (e.Method == engine.Tree || e.Method == engine.Cluster) && e.Memory <= worstOverestimate*float64(options.Memory) {
					f = forecast{e.Work, e.Work <= cheapWork+cheapSetups*e.Setup}
				}
			}
		})
	}
	if m.Err() == nil {
		p.foreseen.Store(&f)
	}
	return f
}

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

// A way answers a question about a part, and keeps the answer where its maker can find it.
type way func(*work.Meter) error

// untilRefused returns a way that does not fill the memory a second time.
func untilRefused(w way) way {
	var refusal error
	return func(m *work.Meter) error {
		if refusal != nil {
			return refusal
		}
		err := w(m)
		if errors.As(err, new(*engine.MemoryError)) {
			refusal = err
		}
		return err
	}
}

// tryTree reports whether a cheap join tree answers within its forecast.
func (p *part) tryTree(m *work.Meter, byTree way) (answered bool, err error) {
	f := p.forecast(m)
	if !f.cheap {
		return false, m.Err()
	}
	m.Within(int64(overrun*(f.work+cheapWork)), func(m *work.Meter) { err = byTree(m) })
	if gaveUp(err) && m.Err() == nil {
		return false, nil
	}
	return err == nil, err
}

func gaveUp(err error) bool {
	return errors.Is(err, work.ErrExhausted) || errors.As(err, new(*engine.MemoryError))
}

// race has the join tree and another way take turns, until one answers. The tree is favoured where every solution must be counted.
func (p *part) race(m *work.Meter, counting bool, byTree, otherwise way) error {
	f := p.forecast(m)
	if math.IsInf(f.work, 1) {
		return otherwise(m)
	}
	var treeErr, otherErr error
	tree := work.NewTask(m.Context(), func(m *work.Meter) { treeErr = byTree(m) })
	defer tree.Stop()
	other := work.NewTask(m.Context(), func(m *work.Meter) { otherErr = otherwise(m) })
	defer other.Stop()
	treeTurn := turn
	if f.work > reachableWork {
		treeTurn /= favor
	} else if counting {
		treeTurn *= favor
	}
	for m.Err() == nil {
		if other.AdvanceUnder(m, turn) {
			return otherErr
		}
		due := float64(other.Used()) >= f.work/worstOverestimate
		if due && treeErr == nil && tree.AdvanceUnder(m, treeTurn) && !gaveUp(treeErr) {
			return treeErr
		}
	}
	return m.Err()
}

// answer takes whichever way is quicker.
func (p *part) answer(m *work.Meter, counting bool, byTree, otherwise way) error {
	byTree = untilRefused(byTree)
	if answered, err := p.tryTree(m, byTree); answered || err != nil {
		return err
	}
	return p.race(m, counting, byTree, otherwise)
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
