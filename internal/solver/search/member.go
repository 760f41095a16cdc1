package search

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/count"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
	"github.com/cspc-lang/cspc/internal/solver/search/strategy"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A member of the portfolio has a solver of its own. Its fields may be handled while its task is paused.
type member struct {
	task     *work.Task
	in, out  strategy.Exchange
	setUp    int64 // the work that encoding took; 0 until that is done
	finished bool  // the best solution in the mail is the best there is
	err      error

	stats  engine.Stats
	walker *count.Walker // of a dfsWorker
	marks  [2]mark       // earlier moments of its current walk, the second at twice the work of the first

	relaxation *prop.Relaxation // of a lpWorker
}

type mark struct {
	work     int64
	progress float64
}

// A job is what a member does with its encoding. It reports whether it has finished.
type job func(m *member, e *encode.Encoding, optimise bool) (finished bool)

// learner searches with restarts, in the given styles by turns.
func learner(styles ...strategy.Style) job {
	return func(m *member, e *encode.Encoding, optimise bool) bool {
		return strategy.NewWorker(e, &m.stats, styles, optimise, &m.in, &m.out).Run()
	}
}

// lpWorker is a learner that solves the linear relaxation at every node, and rounds its fractions. Without one it gives up.
func lpWorker(m *member, e *encode.Encoding, optimise bool) bool {
	return e.Relaxation != nil && learner(strategy.Steady)(m, e, optimise)
}

// share returns how much of a lane a lpWorker deserves. Its nodes are dear, so the relaxation must often find something.
func (m *member) share() float64 {
	const trial, patience = 30, 300 * work.Millisecond // conflicts, and the work that they may take
	switch {
	case m.setUp > 0 && m.relaxation == nil:
		return 0
	case m.stats.Backtracks < trial && m.task.Used() < patience:
		return 0.3
	case m.stats.Backtracks < trial:
		return 0.1
	case 2*m.relaxation.Findings > m.stats.Backtracks:
		return 0.6
	}
	return 0.03
}

// dfsWorker is plain branch and bound. Where clauses teach little, it is many times quicker to the end.
func dfsWorker(m *member, e *encode.Encoding, optimise bool) bool {
	m.walker = count.NewWalker(e, engine.Options{Stats: &m.stats}, func(ground.Solution) bool {
		m.out.Best = strategy.NewIncumbent(e, optimise)
		return optimise
	})
	m.walker.Demand = func() core.Literal {
		best := m.in.Best
		if m.out.Best.Beats(best) {
			best = m.out.Best
		}
		if best == nil {
			return core.True
		}
		return e.AtMost(e.Cost, best.Cost-1)
	}
	// Two short walks first weigh the variables, since the last cannot take its first choices back.
	for _, conflicts := range []int64{100, 1000, work.Unlimited} {
		m.marks = [2]mark{{work: e.Meter.Used()}, {work: e.Meter.Used()}}
		if m.walker.Probe(conflicts) || m.out.Best != nil && !optimise {
			return true
		}
		if m.walker.Err() != nil {
			break
		}
	}
	return false
}

// forecast estimates the work that a dfsWorker has left. It goes by the recent pace, since the first branches often fall at once.
func (m *member) forecast() float64 {
	if m.walker == nil {
		return 0
	}
	now := mark{m.task.Used(), m.walker.Progress}
	if now.work > 2*m.marks[1].work {
		m.marks = [2]mark{m.marks[1], now}
	}
	return (1 - now.progress) * float64(now.work-m.marks[0].work+1) / (now.progress - m.marks[0].progress)
}
