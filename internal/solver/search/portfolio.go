package search

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/strategy"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A portfolio is up to four searches in two lanes: a learner by activity in one, and in the other a learner
// by weighted degree, a dfsWorker or a lpWorker. They run in rounds of counted work and swap mail in between, so the outcome
// is the same whether the lanes share one core or have one each.
type portfolio struct {
	problem  *ground.Problem
	options  engine.Options
	optimise bool
	cache    *encode.Cache
	members  []*member
	best     *strategy.Incumbent

	first, steady, dfsWorker, lpWorker *member // each nil until it is hired
}

// solve finds a solution, or if optimise a best one.
func solve(m *work.Meter, problem *ground.Problem, options engine.Options, optimise bool, improved func(ground.Solution)) (engine.Result, error) {
	p := &portfolio{problem: problem, options: options, optimise: optimise, cache: encode.NewCache()}
	defer p.stop()
	p.first = p.hire(m, learner(strategy.Activity), false)
	// Rounds start short, so that easy problems end promptly.
	for round := pace.beat / 4; ; round = min(round+round/8, 4*pace.beat) {
		done, _ := advance(round, options.Workers > 1, p.first.task, p.second())
		going := m.Spend(done)
		p.deliver(improved)
		for _, member := range p.members {
			if member.finished || member.err != nil {
				return p.result(member.finished), member.err
			}
		}
		if !going {
			return p.result(false), m.Err()
		}
		p.grow(m)
	}
}

// grow adds a member when the first has worked for some multiple of what it costs to encode the problem again.
func (p *portfolio) grow(m *work.Meter) {
	const mostSwept = 5000 // variables
	switch used, setUp := p.first.task.Used(), p.first.setUp; {
	case p.members[len(p.members)-1].setUp == 0:
	case p.steady == nil && overdue(used, setUp, 1):
		p.steady = p.hire(m, learner(strategy.Degree, strategy.Steady), false)
	case p.dfsWorker == nil && overdue(used, setUp, 8) && len(p.problem.Vars) <= mostSwept:
		p.dfsWorker = p.hire(m, dfsWorker, false)
	case p.lpWorker == nil && overdue(used, setUp, 12):
		p.lpWorker = p.hire(m, lpWorker, true)
	}
}

func (p *portfolio) hire(m *work.Meter, run job, relax bool) *member {
	member, options := &member{}, encode.Options{Optimise: p.optimise, BreakSymmetry: true, Relax: relax}
	member.task = work.NewTask(m.Context(), func(m *work.Meter) {
		var e *encode.Encoding
		if e, member.err = newEncoding(m, p.problem, options, p.cache); member.err != nil {
			return
		}
		member.setUp, member.relaxation = m.Used()+1, e.Relaxation
		if member.finished = run(member, e, p.optimise); !member.finished {
			member.err = m.Err()
		}
		e.Charge()
	})
	p.members = append(p.members, member)
	return member
}

// second returns who runs in the second lane. The lpWorker gets the share that it earns. The rest goes
// mostly to the dfsWorker if its end is in sight, and otherwise mostly not.
func (p *portfolio) second() *work.Task {
	const horizon, least = 30, 12
	lane := p.first.task.Used()
	switch {
	case p.steady == nil:
		return nil
	case p.lpWorker != nil && float64(p.lpWorker.task.Used()) < p.lpWorker.share()*float64(lane):
		return p.lpWorker.task
	case p.dfsWorker == nil:
		return p.steady.task
	}
	favourite, other := p.steady, p.dfsWorker
	if other.forecast() < horizon*float64(lane+20*work.Millisecond) {
		favourite, other = other, favourite
	}
	if other.task.Used() < lane/least {
		return other.task
	}
	return favourite.task
}

func (p *portfolio) deliver(improved func(ground.Solution)) {
	known := p.best
	for _, member := range p.members {
		if member.out.Best.Beats(p.best) {
			p.best = member.out.Best
		}
	}
	for _, member := range p.members {
		if member.in.Best = p.best; member != p.first {
			member.out.MoveTo(&p.first.in)
		} else if p.steady != nil {
			member.out.MoveTo(&p.steady.in)
		}
	}
	if p.best != known && improved != nil {
		improved(p.best.Solution())
	}
}

func (p *portfolio) result(finished bool) engine.Result {
	switch {
	case p.best == nil && finished:
		return engine.Result{Status: engine.Unsat}
	case p.best == nil:
		return engine.Result{Status: engine.Unknown}
	case finished && p.optimise:
		return engine.Result{Status: engine.Optimal, Solution: p.best.Solution()}
	}
	return engine.Result{Status: engine.Sat, Solution: p.best.Solution()}
}

func (p *portfolio) stop() {
	for _, member := range p.members {
		member.task.Stop()
		p.options.Stats.Add(member.stats)
	}
}
