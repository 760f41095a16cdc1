// Package branch is the labelling with propagation under cutset, stable and pseudotree.
//
// It keeps the matrices arc consistent, and filters the tables and tests, while it tries labels for a given set
// of variables. It learns nothing and never restarts: what makes those methods fast is their choice of the sets.
package branch

import (
	"math/bits"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A State is the current domains of a run. A variable with one label left has it in the run's Labels.
type State struct {
	Run     *network.Run
	Domains []relation.Bits

	sizes    []int32
	failures []float32 // by variable: its constraints, and the dead ends that they have caused
	trail    []change

	pairs, tables, tests network.Groups
	indexes              map[*relation.Tuples]*index

	queue    []ground.VarID
	queued   []bool
	supports []relation.Bits // scratch
	choices  []choice
	depth    int
}

// A change is a word of a domain as it was.
type change struct {
	v    ground.VarID
	word int32
	was  uint64
}

// New returns the run's domains after propagation, or nil if that leaves none or the run is stopped.
func New(r *network.Run) *State {
	n := len(r.Values)
	s := &State{
		Run: r, Domains: r.NewDomains(), sizes: make([]int32, n), failures: make([]float32, n), queued: make([]bool, n),
		tables:  network.GroupAll(n, len(r.Tables), func(i int) []ground.VarID { return r.Tables[i].Scope }),
		tests:   network.GroupAll(n, len(r.Tests), func(i int) []ground.VarID { return r.Tests[i].Scope }),
		indexes: map[*relation.Tuples]*index{},
	}
	var ends [2]ground.VarID
	s.pairs = network.GroupAll(n, len(r.Pairs), func(i int) []ground.VarID {
		ends = [2]ground.VarID{r.Pairs[i].X, r.Pairs[i].Y}
		return ends[:]
	})
	for _, pair := range r.Pairs {
		if !r.Spend(6) || r.From(pair, pair.Y) == nil {
			return nil
		}
	}
	for v := range ground.VarID(n) {
		if !r.Spend(4) || !r.Take(16*float64(len(r.Domains[v]))) {
			return nil
		}
		copy(s.Domains[v], r.Domains[v])
		s.sizes[v], r.Labels[v] = int32(s.Domains[v].Count()), s.Domains[v].Next(0)
		s.failures[v] = float32(1 + len(s.pairs.Of(v)) + len(s.tables.Of(v)) + len(s.tests.Of(v)))
		s.enqueue(v)
	}
	for i := range r.Tables {
		if !s.filterTable(&r.Tables[i], true) {
			return nil
		}
	}
	if !s.propagate() {
		return nil
	}
	s.trail = s.trail[:0]
	return s
}

// Size returns the number of labels that v has left.
func (s *State) Size(v ground.VarID) int { return int(s.sizes[v]) }

// RestoreLabels puts the fixed variables' labels back in the run's Labels, after something else has used those.
func (s *State) RestoreLabels() {
	for v, size := range s.sizes {
		if size == 1 {
			s.Run.Labels[v] = s.Domains[v].Next(0)
		}
	}
	s.Run.Spend(int64(len(s.sizes) / 4))
}

func (s *State) enqueue(v ground.VarID) {
	if !s.queued[v] {
		s.queued[v], s.queue = true, append(s.queue, v)
	}
}

// support returns scratch set i, emptied, for the labels of v.
func (s *State) support(i int, v ground.VarID) relation.Bits {
	for len(s.supports) <= i {
		s.supports = append(s.supports, nil)
	}
	if len(s.supports[i]) < len(s.Domains[v]) {
		s.supports[i] = make(relation.Bits, len(s.Domains[v]))
	}
	set := s.supports[i][:len(s.Domains[v])]
	clear(set)
	return set
}

// restrict keeps only the given labels of v, and reports whether any is left.
func (s *State) restrict(v ground.VarID, keep relation.Bits) bool {
	domain, before := s.Domains[v], s.sizes[v]
	for i, word := range domain {
		if lost := word &^ keep[i]; lost != 0 {
			s.trail = append(s.trail, change{v, int32(i), word})
			domain[i] = word ^ lost
			s.sizes[v] -= int32(bits.OnesCount64(lost))
		}
	}
	switch s.sizes[v] {
	case before:
		return true
	case 0:
		return false
	case 1:
		s.Run.Labels[v] = domain.Next(0)
	}
	s.enqueue(v)
	return true
}

func (s *State) undo(mark int) {
	for i := len(s.trail) - 1; i >= mark; i-- {
		c := s.trail[i]
		word := &s.Domains[c.v][c.word]
		s.sizes[c.v] += int32(bits.OnesCount64(c.was ^ *word))
		*word = c.was
	}
	s.trail = s.trail[:mark]
}

func (s *State) assign(v ground.VarID, label int32) bool {
	only := s.support(0, v)
	only.Add(label)
	s.restrict(v, only)
	return s.Run.Spend(int64(4+len(only)/2)) && s.propagate()
}

// propagate empties the queue, and reports whether every variable still has a label and the run may go on.
func (s *State) propagate() bool {
	ok := true
	for next := 0; next < len(s.queue); next++ {
		v := s.queue[next]
		s.queued[v] = false
		ok = ok && s.react(v)
		if next > len(s.queued) {
			s.queue, next = s.queue[:copy(s.queue, s.queue[next+1:])], -1
		}
	}
	s.queue = s.queue[:0]
	return ok
}

func (s *State) react(v ground.VarID) bool {
	r := s.Run
	for _, i := range s.pairs.Of(v) {
		pair := &r.Pairs[i]
		if other := pair.X ^ pair.Y ^ v; !s.revise(v, other, r.From(*pair, v)) {
			return s.blame(v, other)
		}
	}
	for _, i := range s.tables.Of(v) {
		if !s.filterTable(&r.Tables[i], false) {
			return s.blame(r.Tables[i].Scope...)
		}
	}
	for _, i := range s.tests.Of(v) {
		if !s.filterTest(&r.Tests[i]) {
			return s.blame(r.Tests[i].Scope...)
		}
	}
	return r.Spend(int64(3 + 2*len(s.pairs.Of(v))))
}

func (s *State) blame(scope ...ground.VarID) bool {
	for _, v := range scope {
		s.failures[v]++
	}
	s.Run.Spend(int64(len(s.pairs.Of(scope[0]))))
	return false
}

// revise keeps the labels of other that go with one of v's.
func (s *State) revise(v, other ground.VarID, matrix *relation.Matrix) bool {
	from, to := s.Domains[v], s.Domains[other]
	if len(from) == 1 && len(to) == 1 {
		unsupported := to[0]
		for word := from[0]; word != 0 && unsupported != 0; word &= word - 1 {
			unsupported &^= matrix.Words[bits.TrailingZeros64(word)]
		}
		return unsupported == 0 || s.restrict(other, relation.Bits{^unsupported})
	}
	supported, steps := s.support(0, other), int64(0)
	for label := range from.All() {
		var unsupported uint64
		for i, word := range matrix.Row(label) {
			supported[i] |= word
			unsupported |= to[i] &^ supported[i]
		}
		steps += int64(2 + len(to))
		if unsupported == 0 {
			break
		}
		if steps >= work.Millisecond {
			if !s.Run.Spend(steps / 6) {
				return false
			}
			steps %= 6
		}
	}
	return s.Run.Spend(1+steps/6) && s.restrict(other, supported)
}
