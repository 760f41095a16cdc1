package prop

import "github.com/cspc-lang/cspc/internal/solver/search/core"

// A Task occupies a machine from Start for a positive Duration.
type Task struct {
	Start    core.Var
	Duration int64
}

type task struct {
	start            Point
	duration         int64
	earliest, latest int64 // its start and its end
	finish           int64 // the earliest end of the set from this task on
}

// machine is edge finding: a task that cannot run before or among a set of others must start after
// all of them. It only adds to the pairwise disjunctions, which must be there too.
type machine struct {
	throttle
	tasks []task // by earliest start
}

// AddMachine adds reasoning on sets of tasks that do not overlap. Bounds and total duration must be less than MaxSafeMagnitude.
func AddMachine(s *core.Solver, tasks []Task) {
	forward, backward := &machine{}, &machine{}
	for _, t := range tasks {
		forward.tasks = append(forward.tasks, task{start: Point{t.Start.Plus(), 0}, duration: t.Duration})
		backward.tasks = append(backward.tasks, task{start: Point{t.Start.Minus(), -t.Duration}, duration: t.Duration})
	}
	for _, m := range [2]*machine{forward, backward} {
		id := s.Add(m, core.Costly, false)
		for _, t := range tasks {
			s.OnBounds(id, t.Start)
		}
	}
}

func (m *machine) Propagate(s *core.Solver) bool {
	if s.Level() > 0 && m.skip() {
		return true
	}
	tasks := m.tasks
	for i := range tasks {
		t := tasks[i]
		t.earliest, t.latest = t.start.min(s), t.start.max(s)+t.duration
		for ; i > 0 && tasks[i-1].earliest > t.earliest; i-- {
			tasks[i] = tasks[i-1]
		}
		tasks[i] = t
	}
	work := int64(len(tasks) * (4 + len(tasks)) / 2)
	s.Work += work
	consistent, events := true, s.Events()
	for i := 0; i < len(tasks) && consistent; i++ {
		consistent = m.findEdges(s, tasks[i].latest)
	}
	m.record(!consistent || s.Events() > events, work)
	return consistent
}

// findEdges considers the sets of tasks that must end by a deadline.
func (m *machine) findEdges(s *core.Solver, deadline int64) bool {
	tasks := m.tasks
	load, finish := int64(0), int64(-2*MaxSafeMagnitude)
	for i := len(tasks) - 1; i >= 0; i-- {
		t := &tasks[i]
		if t.latest <= deadline {
			load += t.duration
			if finish = max(finish, t.earliest+load); finish > deadline {
				m.becauseWithin(s, i, deadline, t.earliest, finish-1)
				return s.Conclude(core.False)
			}
		}
		t.finish = finish
	}
	// The set from task "from" on is the one, among those that start no later than t, that ends last.
	from, end := -1, int64(-2*MaxSafeMagnitude)
	for i := range tasks {
		t := &tasks[i]
		if t.latest <= deadline {
			if t.earliest+load > end {
				from, end = i, t.earliest+load
			}
			load -= t.duration
			continue
		}
		first, last := from, end
		if t.earliest+load > end {
			first, last = i, t.earliest+load
		}
		if last+t.duration > deadline && tasks[first].finish > t.start.min(s) && !m.putLast(s, t, first, deadline, last+t.duration-1) {
			return false
		}
	}
	return true
}

// putLast starts t after the tasks from first on that end by the deadline, which with t cannot all end by limit.
func (m *machine) putLast(s *core.Solver, t *task, first int, deadline, limit int64) bool {
	release, finish := m.tasks[first].earliest, m.tasks[first].finish
	m.becauseWithin(s, first, deadline, release, limit)
	s.BecauseMin(t.start.X, release-t.start.Offset)
	critical := first
	for critical+1 < len(m.tasks) && m.tasks[critical+1].finish == finish {
		critical++
	}
	if critical > first {
		m.becauseWithin(s, critical, deadline, m.tasks[critical].earliest, limit)
	}
	return s.Conclude(s.AtLeast(t.start.X, finish-t.start.Offset))
}

// becauseWithin gives as a reason that the tasks from first on that end by the deadline run within release..limit.
func (m *machine) becauseWithin(s *core.Solver, first int, deadline, release, limit int64) {
	for _, t := range m.tasks[first:] {
		if t.latest <= deadline {
			t.start.becauseWithin(s, release, limit-t.duration)
		}
	}
}
