package schedule

import "slices"

// A generator is the serial schedule generation scheme: it starts each activity of a list in turn as early as it fits.
// Going backward, an activity's time is how long before the end it ends, and the list begins with the last.
type generator struct {
	*sorter
	profile *profile
	demands [][]demand // by activity and mode
	lengths []int64    // by activity, in the current plan
	hints   []int32    // by activity, the segment at its end
	chained bool       // no activity can start before its predecessors end, so orders by time follow the precedences
	arcWork int64
}

func newGenerator(m *model) *generator {
	n := len(m.activities)
	g := &generator{sorter: newSorter(m), profile: newProfile(m.capacities), lengths: make([]int64, n), hints: make([]int32, n), chained: true, arcWork: m.size()}
	for v := range m.activities {
		a := &m.activities[v]
		demands := make([]demand, len(a.modes))
		for i, o := range a.modes {
			demands[i] = g.profile.demandOf(o.uses)
			g.chained = g.chained && !slices.ContainsFunc(a.succs, func(s arc) bool { return s.lags[i] < o.length })
		}
		g.demands = append(g.demands, demands)
	}
	return g
}

// generate fills in the plan's starts, and returns the latest end.
func (g *generator) generate(p *plan, d direction) (end int64) {
	g.profile.reset()
	end = -never
	for _, v := range p.order {
		a, mode := &g.activities[v], p.modes[v]
		length, start, hint := a.modes[mode].length, int64(0), int32(0)
		if d == forward {
			start = a.times[0].Lo
		}
		for _, before := range a.before(d) {
			u := before.other
			var ready int64
			if d == forward {
				ready = p.starts[u] + before.lags[p.modes[u]]
			} else {
				ready = p.starts[u] + g.lengths[u] + before.lags[mode] - length
			}
			if ready > start {
				start, hint = ready, g.hints[u]
			}
		}
		demand := &g.demands[v][mode]
		for moved := true; moved; {
			if length > 0 {
				start, hint = g.profile.find(hint, start, length, demand)
			}
			moved = false
			if len(a.times) > 1 && d == forward {
				next := a.times.Ceiling(start)
				start, moved = max(start, next), next > start
			}
		}
		if length > 0 {
			hint = g.profile.take(hint, start, length, demand)
		}
		p.starts[v], g.lengths[v], g.hints[v], end = start, length, hint, max(end, start+length)
	}
	return end
}

// reverse turns a plan that was generated in one direction into a list for the other: what ended last goes first.
func (g *generator) reverse(p *plan, to direction) {
	for v := range p.starts {
		p.starts[v] = -p.starts[v] - g.activities[v].modes[p.modes[v]].length
	}
	slices.Reverse(p.order)
	g.sort(p.order, p.starts, to, !g.chained)
}

// spent returns the work of one pass and one sort.
func (g *generator) spent() int64 {
	work := 4*int64(len(g.activities)) + g.arcWork/3 + g.profile.work/3
	g.profile.work = 0
	return work
}
