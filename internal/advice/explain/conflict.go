// Package explain says why a model has no solution, in terms of what its author wrote.
//
// A conflict is a set of entries, each one constraint statement at one binding of its loops,
// that cannot all hold over the declared domains. It starts as a contradicting cycle of distances
// or as the solver's core, and only ever shrinks, so it is a true conflict whenever the work stops.
package explain

import (
	"cmp"
	"math/big"
	"slices"
	"sort"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A Conflict is a set of entries that cannot all hold. It has none if a domain is empty.
type Conflict struct {
	Model   *ground.Model
	Entries []int32 // ascending indices into Model.Instances
	Minimal bool    // it is proved that without any one entry the rest can hold

	details   []detail
	proof     int64  // the work that it took to find
	afreshLed bool   // it was found by solving afresh; see decider
	dropped   bool   // DropStatements has been tried
	cycle     []step // where the entries' distances contradict each other, with a step from each entry
}

// constraintsOf returns the range of p's constraints that an entry gives.
func constraintsOf(p *ground.Problem, entry int32) (first, end int32) {
	from := func(entry int32) int32 {
		return int32(sort.Search(len(p.Constraints), func(i int) bool { return p.Constraints[i].Instance >= entry }))
	}
	return from(entry), from(entry + 1)
}

// entriesOf returns the entries that give p's constraints.
func entriesOf(p *ground.Problem) []int32 {
	entries := make([]int32, len(p.Constraints))
	for i := range p.Constraints {
		entries[i] = p.Constraints[i].Instance
	}
	return slices.Compact(entries)
}

// variables returns the variables of some entries, ascending.
func (c *Conflict) variables(entries ...int32) []ground.VarID {
	var all []ground.VarID
	for _, entry := range entries {
		first, end := constraintsOf(&c.Model.Problem, entry)
		for _, constraint := range c.Model.Constraints[first:end] {
			all = append(all, constraint.Scope...)
		}
	}
	return sortedSet(all)
}

// background returns the variables whose domains have a part in the conflict.
func (c *Conflict) background() []ground.VarID {
	var vars []ground.VarID
	switch {
	case len(c.Entries) == 0:
		return append(vars, ground.VarID(slices.IndexFunc(c.Model.Declared, hasNoValue)))
	case c.cycle == nil:
		return slices.DeleteFunc(c.variables(c.Entries...), func(v ground.VarID) bool {
			domain := c.Model.Declared[v].Domain
			return len(domain) == 1 && domain[0] == ground.Interval{Lo: ground.NegInf, Hi: ground.PosInf}
		})
	}
	for _, s := range c.cycle {
		if s.entry == fromDomain {
			vars = append(vars, max(s.from, s.to))
		}
	}
	return sortedSet(vars)
}

func hasNoValue(v ground.Var) bool { return len(v.Domain) == 0 }

// A share is the entries that one statement has in a conflict.
type share struct {
	*ground.Statement
	entries []int32
}

// shares groups the entries by statement, in source order.
func (c *Conflict) shares() []share {
	var shares []share
	index := map[*ground.Statement]int{}
	for _, entry := range c.Entries {
		statement := c.Model.Instances[entry].Statement
		at, seen := index[statement]
		if !seen {
			at, index[statement] = len(shares), len(shares)
			shares = append(shares, share{Statement: statement})
		}
		shares[at].entries = append(shares[at].entries, entry)
	}
	slices.SortStableFunc(shares, func(a, b share) int { return cmp.Compare(a.Node.Span().Start, b.Node.Span().Start) })
	return shares
}

func sortedSet[T cmp.Ordered](items []T) []T {
	slices.Sort(items)
	return slices.Compact(items)
}

// Overshoot returns by how much the conflict's distances contradict each other, or nil if it is not a cycle of distances.
func (c *Conflict) Overshoot() *big.Rat {
	if c.cycle == nil {
		return nil
	}
	sum := new(big.Rat)
	for _, s := range c.cycle {
		sum.Sub(sum, s.atMost.Value)
	}
	return sum
}
