package prop

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// timetable keeps a resource within its capacity. A task whose latest start is before its earliest end is sure to cover
// the moments between, its compulsory part. Those add up to a profile, which the capacity must reach and which pushes
// other tasks aside. The profile is a list of segments, so nothing depends on the horizon, and reasons speak of one moment where they can.
type timetable struct {
	capacity     Point
	guard        core.Literal
	windows      []window // by need, the greatest first, which keeps reasons short
	starts, ends ranking  // of the compulsory parts
	parts        []*window
	profile      []segment // with a positive height; a new one wherever a part starts or ends
}

type segment struct{ from, to, height int64 }

// AddCumulative adds that where the guard holds, the tasks' needs add up to at most the capacity at every moment.
func AddCumulative(s *core.Solver, tasks []Task, capacity Point, guard core.Literal) {
	tasks = slices.Clone(tasks)
	slices.SortStableFunc(tasks, func(a, b Task) int { return cmp.Compare(s.Max(b.Need.Plus()), s.Max(a.Need.Plus())) })
	s.Forbid(guard, s.AtMost(capacity.X, -1-capacity.Offset))
	p := &timetable{capacity: capacity, guard: guard, windows: newWindows(s, tasks), starts: newRanking(len(tasks)), ends: newRanking(len(tasks))}
	id := s.Add(p, core.Moderate, false)
	watchTasks(s, id, tasks, guard)
	s.OnMax(id, capacity.X)
	addEnergyCheck(s, tasks, capacity, guard)
}

func (w *window) compulsory() bool { return w.status == present && w.latestStart() < w.earliestEnd() }

func (p *timetable) Propagate(s *core.Solver) bool {
	if s.Fails(p.guard) {
		return true
	}
	peak, capacity := p.buildProfile(s), p.capacity.max(s)
	if peak.height > max(capacity, 0) {
		moment := peak.from + (peak.to-peak.from)/2
		p.becauseLoad(s, moment, moment+1, max(capacity, 0), nil)
		p.becauseCapacity(s, capacity)
		return s.Conclude(p.guard.Not())
	}
	if !s.Holds(p.guard) {
		return true
	}
	if peak.height > max(p.capacity.min(s), 0) {
		s.Because(p.guard)
		p.becauseLoad(s, peak.from, peak.from+1, peak.height-1, nil)
		s.Conclude(s.AtLeast(p.capacity.X, peak.height-p.capacity.Offset))
	}
	for i := range p.windows {
		w := &p.windows[i]
		if !w.constant && !p.limitSize(s, w, capacity) {
			return false
		}
		fixed := w.status == present && w.earliest == w.latestStart()
		if w.status == absent || fixed || peak.height+w.need <= capacity && w.need <= capacity {
			continue
		}
		if !p.fit(s, w, capacity) {
			return false
		}
	}
	return true
}

// buildProfile returns the highest segment.
func (p *timetable) buildProfile(s *core.Solver) (peak segment) {
	p.parts, p.profile = p.parts[:0], p.profile[:0]
	for i := range p.windows {
		w := &p.windows[i]
		w.load(s)
		if w.compulsory() {
			p.parts = append(p.parts, w)
		}
	}
	s.Work += int64(len(p.windows) + 2*len(p.parts))
	if len(p.parts) == 0 {
		return peak
	}
	for i := range p.starts {
		p.starts[i].key, p.ends[i].key = p.windows[p.starts[i].item].latestStart(), p.windows[p.ends[i].item].earliestEnd()
	}
	p.starts.sort()
	p.ends.sort()
	s.Work += int64(len(p.windows))
	var now segment
	step := func(at, by int64) {
		now.to = at
		if now.height > 0 && now.from < at {
			p.profile = append(p.profile, now)
			if now.height > peak.height {
				peak = now
			}
		}
		now.from, now.height = at, now.height+by
	}
	starts := p.starts
	for _, end := range p.ends {
		if !p.windows[end.item].compulsory() {
			continue
		}
		for ; len(starts) > 0 && starts[0].key < end.key; starts = starts[1:] {
			if w := &p.windows[starts[0].item]; w.compulsory() {
				step(starts[0].key, w.need)
			}
		}
		step(end.key, -p.windows[end.item].need)
	}
	return peak
}

// reaching returns the place of the first segment that ends after a moment.
func (p *timetable) reaching(moment int64) int {
	lo, hi := 0, len(p.profile)
	for lo < hi {
		if middle := (lo + hi) / 2; p.profile[middle].to > moment {
			hi = middle
		} else {
			lo = middle + 1
		}
	}
	return lo
}

// blocks reports whether the task has no room in a segment.
func (g *segment) blocks(w *window, capacity int64) bool {
	return g.height+w.need > capacity && (w.status != present || g.from < w.latestStart() || g.to > w.earliestEnd())
}

// fit moves both ends of a task's window past the segments that have no room for it.
func (p *timetable) fit(s *core.Solver, w *window, capacity int64) bool {
	switch {
	case w.need > capacity:
		w.becauseSized(s)
		s.Because(p.guard)
		p.becauseCapacity(s, w.need-1)
		return s.Conclude(w.Present.Not())
	case w.status == optional:
		return p.fitOptional(s, w, capacity)
	}
	s.Work += 3
	start := w.earliest
	for i := p.reaching(start); i < len(p.profile) && p.profile[i].from < start+w.length; i++ {
		if g := &p.profile[i]; g.blocks(w, capacity) {
			moment := min(start+w.length, g.to) - 1
			p.becauseBlocked(s, w, moment, g.to, capacity)
			w.becauseStartsFrom(s, moment+1-w.length)
			start = g.to
			if !s.Conclude(s.AtLeast(w.start.X, start-w.start.Offset)) {
				return false
			}
		}
	}
	end := w.latest
	for i := min(p.reaching(end-1), len(p.profile)-1); i >= 0 && p.profile[i].to > end-w.length; i-- {
		if g := &p.profile[i]; g.from < end && g.blocks(w, capacity) {
			moment := max(end-w.length, g.from)
			p.becauseBlocked(s, w, g.from, moment+1, capacity)
			w.becauseSized(s)
			s.BecauseMax(w.start.X, moment-w.start.Offset)
			end = g.from
			if !s.Conclude(s.AtMost(w.start.X, end-w.length-w.start.Offset)) {
				return false
			}
		}
	}
	return true
}

// fitOptional makes a task absent if there is no room for it anywhere in its window.
func (p *timetable) fitOptional(s *core.Solver, w *window, capacity int64) bool {
	sweep := func(explain bool) (fits bool) {
		start := w.earliest
		for i := p.reaching(start); start <= w.latestStart() && i < len(p.profile) && p.profile[i].from < start+w.length; i++ {
			if g := &p.profile[i]; g.blocks(w, capacity) {
				if explain {
					p.becauseBlocked(s, w, min(start+w.length, g.to)-1, g.to, capacity)
				}
				start = g.to
			}
			s.Work++
		}
		return start <= w.latestStart()
	}
	if sweep(false) {
		return true
	}
	sweep(true)
	w.becauseStarts(s, w.earliest, w.latestStart())
	return s.Conclude(w.Present.Not())
}

// limitSize lowers the need of a task to what is left over its compulsory part.
func (p *timetable) limitSize(s *core.Solver, w *window, capacity int64) bool {
	if s.Fixed(w.Need) || !w.compulsory() {
		return true
	}
	var highest segment
	for i := p.reaching(w.latestStart()); i < len(p.profile) && p.profile[i].from < w.earliestEnd(); i++ {
		s.Work++
		if p.profile[i].height > highest.height {
			highest = p.profile[i]
		}
	}
	others := highest.height - w.need
	if capacity-others >= s.Max(w.Need.Plus()) {
		return true
	}
	s.Because(p.guard)
	p.becauseCapacity(s, capacity)
	p.becauseLoad(s, highest.from, highest.from+1, others-1, w)
	w.becauseStarts(s, highest.from+1-w.length, highest.from)
	return s.Conclude(s.AtMost(w.Need.Plus(), capacity-others))
}

// becauseBlocked gives as a reason that the other tasks leave no room for w at the moments from..to-1, which lie in one segment.
func (p *timetable) becauseBlocked(s *core.Solver, w *window, from, to, capacity int64) {
	if p.guard != core.True {
		s.Because(p.guard)
	}
	p.becauseCapacity(s, p.becauseLoad(s, from, to, capacity-w.need, w)+w.need-1)
}

func (p *timetable) becauseCapacity(s *core.Solver, most int64) {
	s.BecauseMax(p.capacity.X, most-p.capacity.Offset)
}

// becauseLoad gives as a reason that tasks other than one need more than so much at the moments from..to-1. It returns what they need.
func (p *timetable) becauseLoad(s *core.Solver, from, to, above int64, except *window) (load int64) {
	for _, w := range p.parts {
		if load > above {
			break
		}
		if w != except && w.latestStart() <= from && to <= w.earliestEnd() {
			w.becauseStarts(s, to-w.length, from)
			load += w.need
		}
	}
	s.Work += int64(len(p.parts) / 4)
	return load
}
