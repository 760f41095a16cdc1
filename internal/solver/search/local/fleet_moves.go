package local

// takeOver moves a short path from d on, out of another trip, to behind a.
func (t *trip) takeOver(a, d int32) { t.exchangePaths(a, d, 0, 1+t.s.random.Int32N(longestPath)) }

// trade is crossExchange between two trips.
func (t *trip) trade(a, d int32) {
	given, taken := 1+t.s.random.Int32N(longestPath), 1+t.s.random.Int32N(longestPath)
	if t.s.random.IntN(2) == 0 {
		given, taken = t.size, t.size
	}
	t.exchangePaths(a, d, given, taken)
}

// exchangePaths gives up to so many nodes behind a to the trip that visits d, and takes up to so many from d on.
func (t *trip) exchangePaths(a, d, given, taken int32) {
	other := t.fleet.visitor(d)
	if other == nil || !t.skips(d) || a == d || t.skips(a) && t.visited > 1 {
		return
	}
	c := other.before(d)
	end, otherEnd := t.pathEnd(a, given, other, c), other.pathEnd(c, taken, t, a)
	if otherEnd != c {
		t.replacePath(a, end, other, c, otherEnd)
		other.replacePath(c, otherEnd, t, a, end)
	}
}

// pathEnd returns the last of up to so many nodes behind a node, that another trip could visit behind
// one of its own; that node if there are none.
func (t *trip) pathEnd(behind, most int32, other *trip, otherBehind int32) (last int32) {
	for last = behind; most > 0; most-- {
		next := t.after(last)
		t.s.steps += 3
		if next == behind || next == otherBehind || t.depot[next] || !other.skips(next) {
			break
		}
		last = next
	}
	return last
}

// replacePath plans to leave out the nodes behind one up to last, and to visit in their place those of a path of another trip.
func (t *trip) replacePath(behind, last int32, other *trip, otherBehind, otherLast int32) {
	for node := behind; node != last; {
		node = t.after(node)
		t.link(node, node)
	}
	tail := behind
	for node := otherBehind; node != otherLast; tail = node {
		node = other.after(node)
		t.link(tail, node)
	}
	t.link(tail, t.after(last))
}
