package local

// The moves of a trip start from a node a, and make another node d its successor: mostly one that is near.

func (f *fleet) moves() (all []move) {
	plans := []func(t *trip, a, d int32){(*trip).orOpt, (*trip).twoOpt, (*trip).crossExchange, (*trip).orThreeOpt}
	if f.trips[0].Optional {
		plans = append(plans, (*trip).visitOrSkip)
	}
	for _, plan := range plans {
		all = append(all, func(allowance float64) bool {
			f.dropPlans()
			t, a, d := f.pickArc()
			plan(t, a, d)
			return len(t.arcs) > 0 && f.make(allowance)
		})
	}
	return all
}

func (f *fleet) pickArc() (t *trip, a, d int32) {
	const farOdds = 6
	t = f.trips[0]
	random := t.s.random
	a, d = random.Int32N(t.size), random.Int32N(t.size)
	if len(f.trips) > 1 {
		// Now and then it is any trip, so that one which visits nothing gets its turn.
		t = f.visitor(a)
		if t == nil || random.IntN(farOdds) == 0 {
			t = pick(random, f.trips)
		}
	}
	if len(t.near[a]) > 0 && random.IntN(farOdds) > 0 {
		d = pick(random, t.near[a])
	}
	return t, a, d
}

// make puts in the planned arcs, unless their costs alone show that this cannot pay.
func (f *fleet) make(allowance float64) bool {
	s := f.trips[0].s
	var longer, impossible int64
	for _, t := range f.trips {
		for _, arc := range t.arcs {
			tail, head, old := arc[0], arc[1], t.after(arc[0])
			longer += t.costs[tail][head] - t.costs[tail][old]
			impossible += bit(t.Arcs[tail][head].Impossible) - bit(t.Arcs[tail][old].Impossible)
		}
		s.steps += int64(6 * len(t.arcs))
	}
	s.steps += int64(16 + len(s.violated))
	toGain := float64(s.values[s.cost] - f.length() - f.least)
	for _, root := range s.violated {
		toGain += s.nodes[root].weight * float64(s.values[root])
	}
	// Impossible arcs are tried now and then, since in a sparse graph hardly a move avoids them all.
	const impossibleOdds = 8
	if impossible > 0 && s.random.IntN(impossibleOdds) > 0 || float64(longer)-toGain > allowance {
		return false
	}
	f.relink()
	s.settle()
	return true
}

func (t *trip) link(tail, head int32) { t.arcs = append(t.arcs, [2]int32{tail, head}) }

// ahead returns the number of arcs from one visited node to another.
func (t *trip) ahead(from, to int32) int32 {
	arcs := t.position[to] - t.position[from]
	if arcs < 0 {
		arcs += t.visited
	}
	return arcs
}

// canJoin reports whether both nodes are visited, and the arc between them is new.
func (t *trip) canJoin(a, d int32) bool {
	return a != d && t.after(a) != a && t.after(d) != d && t.after(a) != d
}

// walk returns the node so many steps on, but stops short of a depot and of the given node.
func (t *trip) walk(from, steps, stop int32, step func(int32) int32) int32 {
	for ; steps > 0; steps-- {
		next := step(from)
		t.s.steps += 2
		if next == stop || t.depot[next] {
			break
		}
		from = next
	}
	return from
}

// longestPath is the most nodes that or-opt and a short exchange move.
const longestPath = 3

// orOpt moves a short path from d on to behind a, or one up to a to before d.
func (t *trip) orOpt(a, d int32) {
	if !t.canJoin(a, d) {
		return
	}
	more := t.s.random.Int32N(longestPath)
	if t.s.random.IntN(2) == 0 {
		t.movePath(d, t.walk(d, more, a, t.after), a)
	} else {
		t.movePath(t.walk(a, more, d, t.before), a, t.before(d))
	}
}

func (t *trip) movePath(first, last, behind int32) {
	t.link(behind, first)
	t.link(last, t.after(behind))
	t.link(t.before(first), t.after(last))
}

// orThreeOpt moves a path of any length from d on to behind a, and picks its end so that the gap is closed by a short arc.
func (t *trip) orThreeOpt(a, d int32) {
	if near := t.near[t.before(d)]; t.canJoin(a, d) && len(near) > 0 {
		if f := pick(t.s.random, near); f != d && t.after(f) != f && t.ahead(d, f) <= t.ahead(d, a) {
			t.movePath(d, t.before(f), a)
		}
	}
}

// twoOpt reverses the path from a's successor to d, or if d comes first, that from d's successor to a.
func (t *trip) twoOpt(a, d int32) {
	const longest = 50
	if !t.canJoin(a, d) {
		return
	}
	if t.ahead(d, a) < t.ahead(a, d) {
		a, d = d, a
	}
	b := t.after(a)
	if b == d || t.ahead(a, d) > longest || t.walk(b, longest, t.after(d), t.after) != d {
		return
	}
	t.link(a, d)
	for node := d; node != b; node = t.before(node) {
		t.link(node, t.before(node))
	}
	t.link(b, t.after(d))
}

// crossExchange swaps a path from a's successor with one from d: short ones, or all up to the next depots, which is 2-opt*.
func (t *trip) crossExchange(a, d int32) {
	if !t.canJoin(a, d) {
		return
	}
	random, b, c := t.s.random, t.after(a), t.before(d)
	more, others := random.Int32N(longestPath), random.Int32N(longestPath)
	if t.Families > 0 && random.IntN(2) == 0 {
		more, others = t.size, t.size
	}
	last, otherLast := t.walk(b, more, d, t.after), t.walk(d, others, a, t.after)
	if last == c || t.depot[b] {
		t.movePath(d, otherLast, a)
		return
	}
	t.link(a, d)
	t.link(otherLast, t.after(last))
	t.link(c, b)
	t.link(last, t.after(otherLast))
}

// visitOrSkip adds d behind a or in the place of a's successor, or if d is visited leaves it out.
func (t *trip) visitOrSkip(a, d int32) {
	b := t.after(a)
	switch {
	case t.after(d) != d:
		t.link(t.before(d), t.after(d))
		t.link(d, d)
	case a == d || b == a && t.visited > 1:
	case b != a && t.s.random.IntN(2) == 0:
		t.link(a, d)
		t.link(d, t.after(b))
		t.link(b, b)
	default:
		t.link(a, d)
		t.link(d, b)
	}
}
