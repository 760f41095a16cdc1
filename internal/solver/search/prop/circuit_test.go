package prop

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// circuitOn returns a sealed solver with one circuit over n nodes. A wide one has values beyond its nodes, and so pages.
func circuitOn(t *testing.T, n int, optional, guarded, wide bool) (*core.Solver, *Circuit) {
	s, c := core.New(work.New(t.Context(), work.Unlimited), n), &Circuit{Optional: optional}
	values := slices.Clone(counting[:n])
	if wide {
		c.First, values = pageSize-2, append(slices.Clone(counting[:]), 64, 65, 66, 67)
	}
	for range n {
		if wide {
			c.Next = append(c.Next, NewEnum(s, s.NewWide(0, 67), values))
		} else {
			c.Next = append(c.Next, NewEnum(s, s.NewSmall(values), values))
		}
	}
	if guarded {
		c.Guard = s.NewBool()
	}
	AddCircuit(s, c)
	s.Seal()
	s.Propagate()
	return s, c
}

// cycles lists the successors of every circuit, by building each from its order of visits.
func cycles(n int, optional bool) (all [][]int32) {
	var extend func(order []int32)
	extend = func(order []int32) {
		if len(order) == n || optional {
			next := make([]int32, n)
			for node := range next {
				next[node] = int32(node)
			}
			for i, node := range order {
				next[node] = order[(i+1)%len(order)]
			}
			all = append(all, next)
		}
		for node := range int32(n) {
			if len(order) == 0 || node > order[0] && !slices.Contains(order, node) {
				extend(append(order, node))
			}
		}
	}
	extend(nil)
	return all
}

// A circuitAuditor checks each reason of the circuit against all circuits.
type circuitAuditor struct {
	*testing.T
	*Circuit
	cycles  [][]int32
	checked *int
}

func (a circuitAuditor) holds(f core.Literal, next []int32) bool {
	for node, e := range a.Next {
		label := int(a.First) + int(next[node])
		if at := slices.Index(e.Pages, f.Var()); at >= 0 {
			page, bit := e.Place(label)
			return page == at && f.Mask()&(bit<<e.shift) != 0 || page != at && f.Mask()&1 != 0
		} else if f.Var() == e.Var {
			return f.Slot == e.Var.Plus() && int64(label) <= f.Val || f.Slot == e.Var.Minus() && -int64(label) <= f.Val
		}
	}
	return f == core.True || f.IsSet() && f.Mask()&2 != 0 // the guard holds
}

func (a circuitAuditor) Reason(premises []core.Literal, conclusion core.Literal) {
	*a.checked++
	for _, next := range a.cycles {
		if !a.holds(conclusion, next) && !slices.ContainsFunc(premises, func(f core.Literal) bool { return !a.holds(f, next) }) {
			a.Fatalf("%v do not imply %v in the circuit %v", premises, conclusion, next)
		}
	}
}

func (circuitAuditor) Learnt([]core.Literal) {}

func TestCircuitReasonsHoldOfEveryCircuit(t *testing.T) {
	const n = 6
	all, checked := [2][][]int32{cycles(n, false), cycles(n, true)}, 0
	for seed := range uint64(800) {
		random := rand.New(rand.NewPCG(seed, 1))
		s, c := circuitOn(t, n, seed&1 != 0, seed&2 != 0, seed&4 != 0)
		s.Audit = circuitAuditor{t, c, all[seed&1], &checked}
		for range 60 {
			f := c.Arc(random.Int32N(n), random.Int32N(n))
			if choice := random.IntN(8); choice == 0 {
				f = c.Guard
			} else if choice > 1 {
				f = f.Not()
			}
			if s.Holds(f) || s.Fails(f) {
				continue
			}
			s.Decide(f)
			if s.Propagate() == core.Conflict {
				s.Analyse(0)
				break
			}
		}
	}
	if checked < 500 {
		t.Errorf("only %d reasons were checked", checked)
	}
}

// keepOnly leaves each node the listed successors.
func keepOnly(s *core.Solver, c *Circuit, heads ...[]int32) core.Outcome {
	for tail, kept := range heads {
		for head := range int32(len(heads)) {
			if kept != nil && !slices.Contains(kept, head) {
				s.Require(c.Arc(int32(tail), head).Not())
			}
		}
	}
	return s.Propagate()
}

func TestWhatACircuitDeduces(t *testing.T) {
	s, c := circuitOn(t, 5, false, false, false)
	if keepOnly(s, c, []int32{1}, []int32{2}, nil, nil, nil); !s.Fails(c.Arc(2, 0)) || s.Fails(c.Arc(2, 3)) {
		t.Error("a path may close early")
	}
	s, c = circuitOn(t, 6, false, false, false)
	if keepOnly(s, c, nil, nil, nil, []int32{4, 5}, []int32{3, 5}, []int32{3, 4}) != core.Conflict {
		t.Error("three nodes need no way out")
	}
	s, c = circuitOn(t, 6, false, false, false)
	if keepOnly(s, c, nil, nil, nil, []int32{4, 5}, []int32{3, 5}, []int32{0, 3, 4}); !s.Holds(c.Arc(5, 0)) {
		t.Error("the only way out need not be taken")
	}
	s, c = circuitOn(t, 4, true, false, false)
	if keepOnly(s, c, []int32{1}, []int32{0}, nil, nil); !s.Holds(c.Arc(2, 2)) || !s.Holds(c.Arc(3, 3)) {
		t.Error("a closed subcircuit leaves room for another")
	}
	s, c = circuitOn(t, 4, false, true, false)
	if keepOnly(s, c, []int32{1}, []int32{0}, nil, nil); !s.Fails(c.Guard) {
		t.Error("a sub-tour leaves the guard open")
	}
}
