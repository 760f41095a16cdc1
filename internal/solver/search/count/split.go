package count

import (
	"math/bits"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
)

// A splitter finds the components that the open variables form under the constraints that could still be broken.
type splitter struct {
	constraintsOf [][]int32 // by variable
	varMarks      []int64
	marks         []int64 // by constraint
	stamp         int64
	values        []int64 // of the problem's fixed variables, while a constraint is looked at
	products      int     // splits in progress that have more than one factor
	pending       int     // components that wait for an earlier one to be counted

	// Stacks that hold the components of all the splits in progress.
	components  []component
	members     []core.Var
	constraints []int32

	habits [2 * exactSizes]habit
	cache
}

type component struct {
	vars        []core.Var
	constraints []int32
}

func newSplitter(e *encode.Encoding, memory int64) splitter {
	p := e.Problem
	s := splitter{
		constraintsOf: make([][]int32, len(p.Vars)+1),
		varMarks:      make([]int64, len(p.Vars)+1),
		marks:         make([]int64, len(p.Constraints)),
		values:        make([]int64, len(p.Vars)),
		cache:         newCache(memory),
	}
	for i := range p.Constraints {
		for _, v := range p.Constraints[i].Scope {
			s.constraintsOf[encode.Var(v)] = append(s.constraintsOf[encode.Var(v)], int32(i))
		}
		e.Work += int64(3 * len(p.Constraints[i].Scope))
	}
	return s
}

// A habit is how splitting has fared at one number of open variables. Where it finds nothing it is tried less and less.
type habit struct{ idle, rest int32 }

const exactSizes = 64

func (s *splitter) habitAt(open int) *habit {
	if open >= exactSizes {
		open = exactSizes + bits.Len(uint(open))
	}
	return &s.habits[open]
}

func (s *splitter) worthSplitting(open int) bool {
	h := s.habitAt(open)
	h.rest--
	// Each split in progress holds its components and a key, which in a deep walk can outgrow the cache.
	const bytesHeld = 16
	return h.rest < 0 && int64(len(s.members)+len(s.constraints))*bytesHeld < s.allowed
}

func (h *habit) record(useful bool, open int) {
	const patience, reward, longest = 16, 12, 256
	if useful {
		h.idle = max(h.idle-reward-h.idle/16, 0)
	} else {
		h.idle = min(h.idle+1+int32(open/exactSizes), patience*(longest+int32(open/8)))
	}
	h.rest = h.idle / patience
}

// multiply is explore by components.
func (w *Walker) multiply(vars []core.Var) tally {
	components, members, constraints := len(w.components), len(w.members), len(w.constraints)
	entries, hits := w.mark(), w.stats.CacheHits
	product, free := w.split(vars)
	parts := w.components[components:]
	slices.SortStableFunc(parts, func(a, b component) int { return len(a.vars) - len(b.vars) })
	if len(parts) != 1 || free {
		w.habitAt(len(vars)).record(true, len(vars))
		w.products++
		defer func() { w.products-- }()
	}
	for i, part := range parts {
		last := i == len(parts)-1
		if !last {
			w.pending++
		}
		n, known := w.recall(part)
		if len(parts) == 1 && !free {
			w.habitAt(len(vars)).record(w.stats.CacheHits > hits, len(vars))
		}
		if !known {
			n = w.countAfresh(part)
		}
		product = product.times(n)
		if !last {
			w.pending--
		}
		if w.failed || w.ended && !last {
			product = tally{}
		}
		if product.isZero() {
			break
		}
	}
	// Learnt clauses speak of the whole problem. While one part has no solution they may cut solutions from the others.
	if product.isZero() && len(parts) > 1 || w.ended {
		w.forgetSince(entries)
	}
	w.begun = w.begun || w.pending == 0 && !product.isZero()
	w.components, w.members, w.constraints = w.components[:components], w.members[:members], w.constraints[:constraints]
	return product
}

func (w *Walker) countAfresh(part component) tally {
	key, donated := string(w.key), w.donated
	n := one
	if vars, best := w.open(part.vars); len(vars) > 0 {
		n = w.branch(vars, best)
	}
	if w.donated == donated {
		w.remember(key, n)
	}
	return n
}

// split pushes the components of the open variables. It returns the number of ways to fix those that are in no constraint, and whether there are any.
func (w *Walker) split(vars []core.Var) (ways tally, free bool) {
	w.stamp++
	ways = one
	for _, v := range vars {
		if w.varMarks[v] == w.stamp || w.Fixed(v) {
			continue
		}
		if part := w.gather(v); len(part.constraints) > 0 {
			w.components = append(w.components, part)
		} else {
			ways, free = ways.times(w.valuesLeft(v)), true
		}
	}
	return ways, free
}

func (w *Walker) valuesLeft(v core.Var) (n tally) {
	if w.Small(v) {
		return tally{word: w.Size(v)}
	}
	for _, in := range w.Domain(v) {
		n.word += uint64(in.Hi-in.Lo) + 1
	}
	return n
}

// gather returns the component of v.
func (w *Walker) gather(v core.Var) component {
	members, constraints := len(w.members), len(w.constraints)
	w.members, w.varMarks[v] = append(w.members, v), w.stamp
	for next := members; next < len(w.members); next++ {
		around := w.constraintsOf[w.members[next]]
		w.Work += int64(2 + len(around))
		for _, c := range around {
			if w.marks[c] == w.stamp {
				continue
			}
			w.marks[c] = w.stamp
			if w.settled(c) {
				continue
			}
			w.constraints = append(w.constraints, c)
			w.enlist(w.Problem.Constraints[c].Scope)
		}
	}
	return component{slices.Clip(w.members[members:]), slices.Clip(w.constraints[constraints:])}
}

func (w *Walker) enlist(scope []ground.VarID) {
	for _, v := range scope {
		if v := encode.Var(v); w.varMarks[v] != w.stamp && !w.Fixed(v) {
			w.members, w.varMarks[v] = append(w.members, v), w.stamp
		}
	}
}
