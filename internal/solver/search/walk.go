package search

import (
	"math/big"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/count"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A countWorker is a walker, and what it has counted.
type countWorker struct {
	*search
	cache  *encode.Cache
	walker *count.Walker // nil until the problem is encoded
	setUp  int64
	stats  engine.Stats
	total  big.Int
	err    error

	task *work.Task // nil while it has nothing to do
}

func (l *countWorker) prepare(m *work.Meter, yield func(ground.Solution) bool) bool {
	start := m.Used()
	var e *encode.Encoding
	e, l.err = newEncoding(m, l.problem, encode.Options{Memory: subsolver.Allowance(l.options)}, l.cache)
	if l.err == nil {
		l.walker = count.NewWalker(e, engine.Options{Memory: l.options.Memory / 2, Stats: &l.stats}, yield)
		l.setUp = m.Used() - start
	}
	return l.err == nil
}

// walk counts the solutions, or lists them if there is a yield. A walk cannot restart, so if its
// first solution is slow to come, the portfolio finds one to head for, or shows that there is none.
func (l *countWorker) walk(m *work.Meter, yield func(ground.Solution) bool) {
	if !l.prepare(m, yield) {
		return
	}
	n, begun := l.walker.Walk(pace.Wait(l.setUp) + pace.Beat)
	if !begun && l.walker.Err() == nil {
		result, err := portfolio().Solve(m, l.problem, l.options, false, nil)
		l.err = err
		if result.Status != engine.Sat {
			return
		}
		l.walker.HeadFor(result.Solution)
		n, _ = l.walker.Walk(work.Unlimited)
	}
	l.total.Set(n)
	l.err = l.walker.Err()
}

func (l *countWorker) cover(m *work.Meter, cube count.Cube) {
	if l.walker != nil || l.prepare(m, nil) {
		l.walker.Meter = m
		l.total.Add(&l.total, l.walker.Cover(cube))
		l.err = l.walker.Err()
	}
}

func (s *search) Enumerate(m *work.Meter, yield func(ground.Solution) bool) error {
	l := countWorker{search: s, cache: encode.NewCache()}
	l.walk(m, yield)
	s.options.Stats.Add(l.stats)
	return l.err
}

// Count walks with two workers, on however many threads. Between rounds, one that is idle takes over a part from the other.
func (s *search) Count(m *work.Meter) (*big.Int, error) {
	cache := encode.NewCache()
	workers := [2]*countWorker{{search: s, cache: cache}, {search: s, cache: cache}}
	workers[0].task = work.NewTask(m.Context(), func(m *work.Meter) { workers[0].walk(m, nil) })
	const reportingWork = 250 * work.Millisecond
	var err error
	nextReport := m.Used() + reportingWork
	for start := m.Used(); err == nil && (workers[0].task != nil || workers[1].task != nil); {
		done, ended := s.advance(workers)
		going := m.Spend(done)
		for i, l := range workers {
			if ended[i] {
				l.task = nil
			}
		}
		if s.options.Counted != nil && m.Used() >= nextReport {
			s.options.Counted(found(workers))
			nextReport = m.Used() + reportingWork
		}
		for i, l := range workers {
			if other := workers[1-i]; l.err != nil {
				err = l.err
			} else if l.task != nil && !going {
				err = m.Err()
			} else if l.task != nil && other.task == nil && l.walker != nil && m.Used()-start > pace.Wait(l.setUp) {
				other.takeFrom(m, l.walker)
			}
		}
	}
	total := new(big.Int)
	for _, l := range workers {
		if l.task != nil {
			l.task.Stop()
		}
		total.Add(total, &l.total)
		s.options.Stats.Add(l.stats)
	}
	return total, err
}

// found returns the solutions that paused workers are sure of.
func found(workers [2]*countWorker) *big.Int {
	sum := new(big.Int)
	for _, l := range workers {
		sum.Add(sum, &l.total)
		if l.task != nil && l.walker != nil {
			sum.Add(sum, l.walker.Found())
		}
	}
	return sum
}

func (l *countWorker) takeFrom(m *work.Meter, busy *count.Walker) {
	if cube := busy.Spare(); cube != nil {
		l.task = work.NewTask(m.Context(), func(m *work.Meter) { l.cover(m, cube) })
	}
}

// advance grants a beat of work to each worker that has a task. It returns the work done, and which have ended.
func (s *search) advance(workers [2]*countWorker) (done int64, ended [2]bool) {
	var spent [2]int64
	threads := s.options.Threads()
	if workers[0].task == nil || workers[1].task == nil {
		threads = 1
	}
	work.Parallel(threads, len(workers), func(i int) {
		if task := workers[i].task; task != nil {
			before := task.Used()
			ended[i] = task.Advance(pace.Beat)
			spent[i] = task.Used() - before
		}
	})
	return spent[0] + spent[1], ended
}
