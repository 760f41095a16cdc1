package prop

import (
	"math/bits"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// energyCheck fails where the tasks that must run within some period need more, in length times need, than the resource has
// in that period. It takes O(n log n) on a thetaTree, and only adds to timetabling.
type energyCheck struct {
	backoff
	capacity             Point
	guard                core.Literal
	windows              []window
	byEarliest, byLatest ranking
	leafOf               []int32
	tree                 thetaTree
}

// addEnergyCheck does nothing if energies could overflow.
func addEnergyCheck(s *core.Solver, tasks []Task, capacity Point, guard core.Literal) {
	var energy, horizon float64
	for _, t := range tasks {
		length := float64(max(s.Max(t.Length.Plus()), 0))
		energy += length * float64(s.Max(t.Need.Plus()))
		horizon = max(horizon, float64(t.Start.max(s))+length, -float64(t.Start.min(s)))
	}
	if energy+horizon*float64(max(capacity.max(s), 1)) >= MaxTaskMagnitude {
		return
	}
	n := len(tasks)
	p := &energyCheck{capacity: capacity, guard: guard, windows: newWindows(s, tasks), byEarliest: newRanking(n), byLatest: newRanking(n), leafOf: make([]int32, n)}
	id := s.Add(p, core.Costly, false)
	watchTasks(s, id, tasks, guard)
	s.OnMax(id, capacity.X)
}

func (p *energyCheck) Propagate(s *core.Solver) bool {
	capacity := p.capacity.max(s)
	if s.Fails(p.guard) || capacity < 0 || s.Level() > 0 && p.skip() {
		return true
	}
	for i := range p.windows {
		p.windows[i].load(s)
	}
	for i := range p.byEarliest {
		p.byEarliest[i].key, p.byLatest[i].key = p.windows[p.byEarliest[i].item].earliest, p.windows[p.byLatest[i].item].latest
	}
	p.byEarliest.sort()
	p.byLatest.sort()
	for leaf, r := range p.byEarliest {
		p.leafOf[r.item] = int32(leaf)
	}
	work := int64(len(p.windows) * (8 + bits.Len(uint(len(p.windows)))) / 2)
	s.Work += work
	p.tree.reset(len(p.windows))
	for _, r := range p.byLatest {
		w := &p.windows[r.item]
		if w.status != present {
			continue
		}
		p.tree.setTheta(int(p.leafOf[r.item]), thetaLeaf(capacity*w.earliest, w.length*w.need))
		if p.tree.root().envelope > capacity*w.latest {
			p.record(true, work)
			return p.fail(s, capacity, w.latest)
		}
	}
	p.record(false, work)
	return true
}

func (p *energyCheck) fail(s *core.Solver, capacity, deadline int64) bool {
	from, envelope := p.tree.critical(capacity * deadline)
	if capacity > 0 {
		deadline += (envelope - 1 - capacity*deadline) / capacity // the latest that is still too soon
	}
	for leaf := from; leaf < len(p.windows); leaf++ {
		if w := &p.windows[p.byEarliest[leaf].item]; p.tree.leaf(leaf).size > 0 {
			w.becauseStarts(s, p.byEarliest[from].key, deadline-w.length)
		}
	}
	s.BecauseMax(p.capacity.X, capacity-p.capacity.Offset)
	return s.Conclude(p.guard.Not())
}
