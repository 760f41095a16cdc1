// Package core is propagation with conflict learning over integer variables.
//
// A variable is small, with at most 64 values held as the bits of one word, or wide, held as
// two bounds. A literal is a set of values or a bound, so a clause names each variable
// once, one step removes many values, and conflict analysis resolves whole words at a time.
// Nothing is allocated for a literal, so 0..1_000_000_000 costs what 0..99 does.
//
// The invariant is that every change of a domain is on the trail, with a reason from which it
// follows, and that no domain is ever empty: a change that would empty one is a conflict instead.
// Reasons are worked out only when analysis asks for them.
package core

import (
	"math/bits"
	"slices"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// SmallSize is the most values that a small variable has.
const SmallSize = 64

type variable struct {
	values []int64 // ascending; nil for a wide variable
	dense  bool    // the values are consecutive
}

// A Solver holds variables, clauses and propagators. It is built, then sealed, then searched.
type Solver struct {
	Meter *work.Meter
	Work  int64   // done, but not yet charged to the meter
	Audit Auditor // may be nil

	vars  []variable
	state []int64 // by slot
	root  []int64 // the state before any decision
	slots []slotInfo

	trail  []event
	head   int // the first event that clauses have not seen
	levels []level
	saved  []savedWord
	kept   []Literal // reasons that were given in advance, each after a cell with its length

	refuted bool // there is no solution at all

	schedule
	clauses
	analysis
}

// New returns an empty solver with room for so many variables.
func New(m *work.Meter, vars int) *Solver {
	vars++
	s := &Solver{
		Meter: m,
		vars:  make([]variable, 0, vars),
		state: make([]int64, 0, 4*vars),
	}
	s.NewWide(0, 0)
	return s
}

// NewWide adds a variable over lo..hi, which must not be empty.
func (s *Solver) NewWide(lo, hi int64) Var {
	s.vars = append(s.vars, variable{})
	s.state = append(s.state, hi, -lo, 0, 0)
	return Var(len(s.vars) - 1)
}

// NewSmall adds a variable over 1 to SmallSize ascending values. Bit i stands for values[i].
func (s *Solver) NewSmall(values []int64) Var {
	n := len(values)
	all := int64(^uint64(0) >> (SmallSize - n))
	s.vars = append(s.vars, variable{values, values[0]+int64(n-1) == values[n-1]})
	s.state = append(s.state, values[n-1], -values[0], all, all)
	return Var(len(s.vars) - 1)
}

var zeroOne = []int64{0, 1}

// NewBool adds a variable over 0 and 1, and returns the literal that it is 1.
func (s *Solver) NewBool() Literal { return s.NewSmall(zeroOne).In(2) }

// Vars returns the number of variables.
func (s *Solver) Vars() int { return len(s.vars) }

// Values returns what the bits of a small variable stand for, or nil for a wide one.
func (s *Solver) Values(v Var) []int64 { return s.vars[v].values }

// Small reports whether v is a small variable.
func (s *Solver) Small(v Var) bool { return s.state[v.set()] != 0 }

// Mask returns the bits of the values that a small variable has left, or 0 for a wide one.
func (s *Solver) Mask(v Var) uint64 { return uint64(s.state[v.set()]) }

// Max returns the upper bound of a variable or its negation.
func (s *Solver) Max(x Slot) int64 { return s.state[x] }

// Min returns the lower bound of a variable or its negation.
func (s *Solver) Min(x Slot) int64 { return -s.state[x.Neg()] }

// RootMax returns the upper bound that x has before any decision.
func (s *Solver) RootMax(x Slot) int64 { return s.root[x] }

// Fixed reports whether v has one value left.
func (s *Solver) Fixed(v Var) bool { return s.state[v.Plus()] == -s.state[v.Minus()] }

// Value returns the value of a fixed variable.
func (s *Solver) Value(v Var) int64 { return s.state[v.Plus()] }

// Holds reports whether f is true of every value left.
func (s *Solver) Holds(f Literal) bool { return f.followsFrom(s.state[f.Slot]) }

// Fails reports whether f is false of every value left.
func (s *Solver) Fails(f Literal) bool { return s.Holds(f.Not()) }

// Refuted reports whether the problem is known to have no solution.
func (s *Solver) Refuted() bool { return s.refuted }

// AtLeast returns the literal x >= bound, for a bound above the least int64.
func (s *Solver) AtLeast(x Slot, bound int64) Literal { return s.AtMost(x.Neg(), -bound) }

// AtMost returns the literal x <= bound.
func (s *Solver) AtMost(x Slot, bound int64) Literal {
	v := x.Var()
	switch {
	case !s.Small(v):
		return Literal{bound, x}
	case x&signBit == 0:
		return v.In(s.vars[v].upTo(bound))
	}
	return v.NotIn(s.vars[v].upTo(^bound))
}

// upTo returns the bits of the values that are at most bound.
func (v *variable) upTo(bound int64) uint64 {
	switch {
	case bound < v.values[0]:
		return 0
	case bound >= v.values[len(v.values)-1]:
		return ^uint64(0)
	case v.dense:
		return 2<<uint(bound-v.values[0]) - 1
	}
	n, _ := slices.BinarySearch(v.values, bound+1)
	return 1<<uint(n) - 1
}

// bound returns the upper bound of x, a sign of this variable, when it has the values in mask.
func (v *variable) bound(x Slot, mask uint64) int64 {
	if x&signBit == 0 {
		return v.values[bits.Len64(mask)-1]
	}
	return -v.values[bits.TrailingZeros64(mask)]
}

// Seal ends the building. Variables and propagators may be added afterwards only within Extend.
func (s *Solver) Seal() { s.seal(nil) }

func (s *Solver) seal(learned []Literal) {
	s.root = slices.Clone(s.state)
	s.slots = make([]slotInfo, len(s.state))
	for i := range s.slots {
		s.slots[i].last = never
	}
	s.premises = make([]premise, len(s.state))
	s.watches = make([][]watcher, len(s.state))
	s.permanent = int32(len(s.arena))
	s.arena = append(s.arena, learned...)
	s.reserveWatches()
	s.rewatch()
	s.subscribe()
	s.Work += int64(4*len(s.state) + 2*len(s.arena))
}
