package local

import (
	"math/bits"

	"github.com/cspc-lang/cspc/internal/ground"
)

// propose follows a wish for a node's value down to one variable, and returns a new value that serves it.
// It picks its way at random, and reports false if that comes to nothing.
func (s *searcher) propose(t target) (jump target, ok bool) {
	for s.nodes[t.node].shape != input {
		n, children, now := &s.nodes[t.node], s.children[t.node], s.values[t.node]
		s.steps += 12
		if len(children) == 0 || t.value == now {
			return t, false
		}
		switch {
		case n.shape == computed:
			t = s.functions[t.node].aim(s.graph, children, s.random, now, t.value)
		case n.shape == selection && s.random.IntN(2) == 0:
			t = target{children[0].node, anyValue}
		case n.shape == selection:
			t.node = children[1+n.selected(len(children)-1)].node
		case t.value == anyValue:
			t.node = pick(s.random, children).node
		case children[0].link == tally:
			t = s.aimAtRepeat(n, children)
		default:
			t = s.aimAtTerm(children, s.wantedSum(n, t.value)-n.sum)
		}
	}
	if int(t.node) >= len(s.movable) || !s.movable[t.node] {
		return t, false
	}
	domain, now := s.domains[t.node], s.values[t.node]
	if t.value == anyValue {
		t.value = s.otherValue(t.node)
	} else if t.value = domain.Ceiling(t.value); t.value == now && len(domain) > 1 {
		t.value = s.otherValue(t.node)
	}
	return t, t.value != now
}

// wantedSum returns a sum near the node's own at which it would have the wanted value.
func (s *searcher) wantedSum(n *node, want int64) int64 {
	var margin int64 // outside lo..hi
	switch n.shape {
	case linear:
		return want
	case inside:
		margin = bit(want <= 0)
	case outside:
		margin = bit(want > 0)
	default:
		margin = max(want, 0)
	}
	switch {
	case margin == 0:
		return min(max(n.sum, n.lo), n.hi)
	case n.lo == ground.NegInf || n.hi != ground.PosInf && s.random.IntN(2) == 0:
		return n.hi + margin
	}
	return n.lo - margin
}

// aimAtTerm picks a child that can move the sum in the direction of the gap, and by that much if it may.
func (s *searcher) aimAtTerm(children []edge, gap int64) (t target) {
	const tries = 8
	for range min(tries, 2*len(children)) {
		child := pick(s.random, children)
		now := s.values[child.node]
		t = target{child.node, now}
		s.steps += 8
		if child.link == lookup {
			t = target{child.node, s.helpfulValue(child, gap)}
		} else if child.number != 0 {
			step := gap / child.number
			if step*child.number != gap && (step == 0 || s.random.IntN(2) == 0) {
				step += 2*bit((gap > 0) == (child.number > 0)) - 1
			}
			t = target{child.node, s.reachable(child.node, now+step)}
		}
		if t.value != now {
			break
		}
	}
	return t
}

// reachable returns the value nearest to the wanted one that a node plainly can have.
func (s *searcher) reachable(id int32, want int64) int64 {
	switch n := &s.nodes[id]; {
	case n.shape == inside || n.shape == outside:
		return min(max(want, 0), 1)
	case n.shape == distance:
		return max(want, 0)
	case int(id) < len(s.domains):
		return min(max(want, s.domains[id].Min()), s.domains[id].Max())
	}
	return want
}

// helpfulValue returns a random value at which a variable's table moves the sum towards the gap, or else its own.
func (s *searcher) helpfulValue(child edge, gap int64) int64 {
	domain, now := s.domains[child.node], s.values[child.node]
	table, here := s.tables[child.number+domain.Min():child.number+domain.Max()+1], s.tables[child.number+now]
	var helpful uint64
	for i, entry := range table {
		helpful |= uint64(bit(gap > 0 && entry > here || gap < 0 && entry < here)) << i
	}
	s.steps += int64(len(table))
	if helpful == 0 {
		return now
	}
	for range s.random.IntN(bits.OnesCount64(helpful)) {
		helpful &= helpful - 1
	}
	return domain.Min() + int64(bits.TrailingZeros64(helpful))
}

// aimAtRepeat sends an item that is repeated to a value that none has, if it soon finds one.
func (s *searcher) aimAtRepeat(n *node, items []edge) target {
	const tries = 6
	item := pickWhere(s.graph, items, s.random, func(item edge) bool { return s.values[item.number+s.values[item.node]] > 1 })
	for range tries {
		if value := n.lo + s.random.Int64N(n.hi-n.lo+1); s.values[item.number+value] == 0 {
			return target{item.node, value}
		}
	}
	return target{item.node, anyValue}
}

// otherValue returns a random value of a variable: any of few, and of many rather one that is near.
func (s *searcher) otherValue(v int32) int64 {
	domain, now := s.domains[v], s.values[v]
	if len(domain) > 1 && s.random.IntN(4) > 0 {
		domain = domain[s.random.IntN(len(domain)):][:1]
	}
	span := uint64(domain.Max() - domain.Min())
	switch {
	case span == 0:
		return domain.Min()
	case span < widestTable || !domain.Contains(now):
		value := domain.Min() + int64(s.random.Uint64N(span))
		return domain.Ceiling(value + bit(value >= now))
	}
	reach := uint64(1) << s.random.IntN(bits.Len64(span))
	step := 1 + s.random.Uint64N(reach)
	if s.random.IntN(2) == 0 {
		return domain.Ceiling(now + int64(min(step, uint64(domain.Max()-now))))
	}
	return domain.Ceiling(now - int64(min(step, uint64(now-domain.Min()))))
}
