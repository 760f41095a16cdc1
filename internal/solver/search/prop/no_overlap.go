package prop

import (
	"math/bits"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// noOverlap keeps tasks apart by overload checking, edge finding and detectable precedences, each in O(n log n) on a thetaTree.
// It raises earliest starts, and by reversing time lowers latest ends. An optional task that would be pushed out of its window is absent.
type noOverlap struct {
	backoff
	guard     core.Literal
	redundant bool // other constraints keep each pair apart, so it may rest, and leave detectable precedences to them
	windows   []window
	orders    [2]taskOrders // by direction of time
	tree      thetaTree
	leaves    []*window // the tasks that are not absent, by earliest start
	leafOf    []int32   // by task
}

type taskOrders struct{ earliest, latest, earliestEnd, latestStart ranking }

// AddNoOverlap adds that where the guard holds, no moment lies in two tasks.
func AddNoOverlap(s *core.Solver, tasks []Task, guard core.Literal, redundant bool) {
	n := len(tasks)
	p := &noOverlap{guard: guard, redundant: redundant, windows: newWindows(s, tasks), leafOf: make([]int32, n)}
	for i := range p.orders {
		p.orders[i] = taskOrders{newRanking(n), newRanking(n), newRanking(n), newRanking(n)}
	}
	watchTasks(s, s.Add(p, core.Costly, false), tasks, guard)
}

func (p *noOverlap) Propagate(s *core.Solver) bool {
	if s.Fails(p.guard) || p.redundant && s.Level() > 0 && p.skip() {
		return true
	}
	work, events := s.Work, s.Events()
	consistent := p.propagate(s)
	p.record(!consistent || s.Events() > events, s.Work-work)
	return consistent
}

func (p *noOverlap) propagate(s *core.Solver) bool {
	for direction := range p.orders {
		orders := &p.orders[direction]
		for i := range p.windows {
			if w := &p.windows[i]; direction == 0 {
				w.load(s)
			} else {
				w.mirror()
			}
		}
		p.placeLeaves(s, orders.earliest)
		if !p.redundant && s.Holds(p.guard) && !p.detectPrecedences(s, orders) || !p.findEdges(s, orders.latest) {
			return false
		}
	}
	return true
}

func (p *noOverlap) placeLeaves(s *core.Solver, byEarliest ranking) {
	for i := range byEarliest {
		byEarliest[i].key = p.windows[byEarliest[i].item].earliest
	}
	byEarliest.sort()
	p.leaves = p.leaves[:0]
	for _, r := range byEarliest {
		if w := &p.windows[r.item]; w.status != absent {
			p.leafOf[r.item], p.leaves = int32(len(p.leaves)), append(p.leaves, w)
		}
	}
	s.Work += int64(2 * len(byEarliest))
}

func (p *noOverlap) chargeForTree(s *core.Solver) {
	s.Work += int64(len(p.windows) + len(p.leaves)*(2+bits.Len(uint(len(p.leaves))))/2)
}

// findEdges takes as Θ the present tasks that must end by some deadline. If they cannot, that is a conflict.
// If they cannot with one more, that one ends after the deadline, and so starts after them all.
func (p *noOverlap) findEdges(s *core.Solver, byLatest ranking) bool {
	for i := range byLatest {
		byLatest[i].key = p.windows[byLatest[i].item].latest
	}
	byLatest.sort()
	p.chargeForTree(s)
	tree, enforced := &p.tree, s.Holds(p.guard)
	tree.reset(len(p.leaves))
	for i, w := range p.leaves {
		if w.status == present {
			*tree.leaf(i) = thetaLeaf(w.earliest, w.length)
		} else {
			*tree.leaf(i) = lambdaLeaf(w.earliest, w.length)
		}
	}
	tree.build()
	for i := len(byLatest) - 1; i >= 0; i-- {
		last := &p.windows[byLatest[i].item]
		if last.status != present {
			continue
		}
		if tree.root().envelope > last.latest {
			from, end := tree.critical(last.latest)
			p.becauseWithin(s, from, end-1)
			return s.Conclude(p.guard.Not())
		}
		for enforced && tree.root().greatestEnvelope > last.latest {
			lambda, from, end := tree.responsible(last.latest)
			if !p.putLast(s, p.leaves[lambda], from, end-1) {
				return false
			}
			tree.set(lambda, emptyLeaf)
		}
		tree.set(int(p.leafOf[byLatest[i].item]), lambdaLeaf(last.earliest, last.length))
	}
	return true
}

// putLast starts w after Θ, given that w and the tasks of Θ from a leaf on cannot all end by the limit, as Θ must.
func (p *noOverlap) putLast(s *core.Solver, w *window, from int, limit int64) bool {
	release, end := p.leaves[from].earliest, p.tree.root().envelope
	if w.status == optional && w.latest <= limit {
		s.Because(p.guard)
		p.becauseWithin(s, from, limit)
		w.becauseStarts(s, release, limit-w.length)
		return s.Conclude(w.Present.Not())
	}
	if !w.canDelay(s, end) {
		return true
	}
	s.Because(p.guard)
	p.becauseWithin(s, from, limit)
	w.becauseStartsFrom(s, release)
	if critical, _ := p.tree.critical(end - 1); critical != from {
		p.becauseWithin(s, critical, limit)
	}
	return w.delay(s, end)
}

// becauseWithin gives as a reason that the tasks of Θ from a leaf on run between that leaf's earliest start and the limit.
func (p *noOverlap) becauseWithin(s *core.Solver, from int, limit int64) {
	for i, w := range p.leaves[from:] {
		if p.tree.leaf(from+i).size > 0 {
			w.becauseStarts(s, p.leaves[from].earliest, limit-w.length)
		}
	}
	s.Work += int64(len(p.leaves)-from) / 2
}

// detectPrecedences starts each task after those that must start before it can end, which are its Θ.
func (p *noOverlap) detectPrecedences(s *core.Solver, orders *taskOrders) bool {
	byEnd, byStart, tree := orders.earliestEnd, orders.latestStart, &p.tree
	for i := range byEnd {
		byEnd[i].key, byStart[i].key = p.windows[byEnd[i].item].earliestEnd(), p.windows[byStart[i].item].latestStart()
	}
	byEnd.sort()
	byStart.sort()
	p.chargeForTree(s)
	tree.reset(len(p.leaves))
	for _, r := range byEnd {
		w, leaf := &p.windows[r.item], int(p.leafOf[r.item])
		if w.status == absent {
			continue
		}
		for ; len(byStart) > 0 && byStart[0].key < r.key; byStart = byStart[1:] {
			if before := &p.windows[byStart[0].item]; before.status == present {
				tree.setTheta(int(p.leafOf[byStart[0].item]), thetaLeaf(before.earliest, before.length))
			}
		}
		if !w.canDelay(s, tree.root().envelope) {
			continue
		}
		own := *tree.leaf(leaf)
		tree.setTheta(leaf, emptyLeaf)
		if end := tree.root().envelope; w.canDelay(s, end) && !p.putAfter(s, w, end) {
			return false
		}
		tree.setTheta(leaf, own)
	}
	return true
}

// putAfter starts w when Θ has ended.
func (p *noOverlap) putAfter(s *core.Solver, w *window, end int64) bool {
	from, end := p.tree.critical(min(end-1, w.latestStart()))
	s.Because(p.guard)
	load, release := end-p.leaves[from].earliest, p.leaves[from].earliest
	for i := from; load > 0; i++ {
		if size := p.tree.leaf(i).size; size > 0 {
			p.leaves[i].becauseStarts(s, release, w.earliestEnd()-1)
			load -= size
		}
		s.Work++
	}
	w.becauseStartsFrom(s, w.earliest)
	return w.delay(s, end)
}
