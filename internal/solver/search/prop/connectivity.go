package prop

import (
	"math"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// connectivity keeps the arcs of a circuit strongly connected. As in Tarjan's algorithm, the arcs that leave a subtree of a
// depth-first search all lead to earlier nodes. A subtree without one is a dead end, and if they have one tail, that must leave.
type connectivity struct {
	*Circuit
	backoff
	root     int32
	number   []int32 // by node, its place in order, from 1; 0 if it is not there
	order    []int32
	findings []narrowSet
}

// A narrowSet is a stretch of the order that at most one node can leave.
type narrowSet struct{ from, to, exit int32 }

// exits are the two earliest places that different nodes of a subtree lead to.
type exits struct{ earliest, second, tail int32 }

func (e *exits) merge(other exits) {
	if other.earliest < e.earliest {
		*e, other = other, *e
	}
	e.second = min(e.second, other.earliest)
}

func (p *connectivity) Propagate(s *core.Solver) bool {
	if s.Fails(p.Guard) || s.Level() > 0 && p.skip() || !p.moveRoot(s) {
		return true
	}
	clear(p.number)
	p.order, p.findings = p.order[:0], p.findings[:0]
	work, events := s.Work, s.Events()
	p.visit(s, p.root)
	consistent := true
	for _, f := range p.findings {
		consistent = consistent && p.mustLeave(s, p.order[f.from:f.to], f.exit)
	}
	p.record(!consistent || s.Events() > events, s.Work-work)
	return consistent
}

// moveRoot goes on to another node that must be in the cycle, since each root shows other sets.
func (p *connectivity) moveRoot(s *core.Solver) bool {
	for range p.Next {
		p.root = (p.root + 1) % int32(len(p.Next))
		if s.Fails(p.skips(p.root)) {
			return true
		}
	}
	s.Work += int64(len(p.Next))
	return false
}

func (p *connectivity) visit(s *core.Solver, node int32) exits {
	p.order = append(p.order, node)
	place, e := int32(len(p.order)), p.Next[node]
	p.number[node] = place
	own := exits{math.MaxInt32, math.MaxInt32, node}
	below := own
	for page := range e.Pages {
		live := e.Live(s, page)
		s.Work += int64(2 + count(live)/3)
		for ; live != 0; live &= live - 1 {
			switch head := p.node(e.Values[firstLabel(page, live)]); {
			case head == noNode:
			case p.number[head] == 0:
				below.merge(p.visit(s, head))
			default:
				own.earliest = min(own.earliest, p.number[head])
			}
		}
	}
	below.merge(own)
	switch set := (narrowSet{place - 1, int32(len(p.order)), below.tail}); {
	case below.earliest >= place:
		set.exit = noNode
		p.findings = append(p.findings, set)
	case below.second >= place && set.to > place && !s.Fixed(p.Next[set.exit].Var):
		p.findings = append(p.findings, set)
	}
	return below
}
