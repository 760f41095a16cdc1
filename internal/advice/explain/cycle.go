package explain

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/solver/temporal/distnet"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A step of a cycle is a bound on to - from. Its to is the next step's from.
type step struct {
	from, to ground.VarID
	atMost   temporal.End
	entry    int32
}

// fromDomain is the entry of a step that is one end of a domain.
const fromDomain int32 = -1

// findCycle returns steps that contradict each other, if the system has any.
func findCycle(m *work.Meter, p *ground.Problem, system *temporal.System) ([]step, error) {
	_, limits, err := system.Connect(m)
	if len(limits) == 0 {
		return nil, err
	}
	cycle := make([]step, len(limits))
	for i, l := range limits {
		cycle[i] = step{l.From, l.To, system.AtMost(l), fromDomain}
		if l.Constraint != temporal.FromDomain {
			cycle[i].entry = p.Constraints[l.Constraint].Instance
		}
	}
	return cycle, nil
}

// plainestCycle prefers a cycle that leans on no domain, unless that one is longer:
// "start >= 0" is a poor reason where the constraints give a better one.
func plainestCycle(m *work.Meter, p *ground.Problem, system *temporal.System) ([]step, error) {
	cycle, err := findCycle(m, p, system)
	if !slices.ContainsFunc(cycle, func(s step) bool { return s.entry == fromDomain }) {
		return cycle, err
	}
	written := slices.DeleteFunc(system.Limits, func(l temporal.Limit) bool { return l.Constraint == temporal.FromDomain })
	if other, _ := findCycle(m, p, system.With(written)); other != nil && len(other) <= len(cycle) {
		return other, nil
	}
	return cycle, nil
}

// entriesAround returns a cycle's entries in order of first appearance.
func entriesAround(cycle []step) []int32 {
	var entries []int32
	seen := map[int32]bool{fromDomain: true}
	for _, s := range cycle {
		if !seen[s.entry] {
			entries, seen[s.entry] = append(entries, s.entry), true
		}
	}
	return entries
}

// shrinkCycle drops the entries that a contradiction between distances can do without.
// A cycle may have some: a domain, or another bound from one of its entries, can be a short cut.
func (c *Conflict) shrinkCycle(m *work.Meter, parts entryExtractor) error {
	p, _ := parts.cut(m, c.Entries)
	system, err := temporal.Read(m, p)
	if err != nil {
		return err
	}
	kept, err := sift(m, p, system, entriesAround(c.cycle))
	if err != nil {
		return err
	}
	if len(kept) < len(c.Entries) {
		p, vars := parts.cut(m, sortedSet(kept))
		system, err = temporal.Read(m, p)
		if err != nil {
			return err
		}
		cycle, err := findCycle(m, p, system)
		if err != nil {
			return err
		}
		for i := range cycle {
			for _, end := range []*ground.VarID{&cycle[i].from, &cycle[i].to} {
				if *end != ground.Origin {
					*end = vars[*end]
				}
			}
		}
		c.Entries, c.cycle = kept, cycle
	}
	c.Minimal = system.Exact()
	return nil
}

// sift returns a minimal subset of the entries whose distances contradict each other.
func sift(m *work.Meter, p *ground.Problem, system *temporal.System, entries []int32) ([]int32, error) {
	bounds, err := system.Bounds(m)
	if err != nil {
		return nil, err
	}
	place := make(map[int32]int, len(entries))
	for i, entry := range entries {
		place[entry] = i
	}
	var domains []distnet.Bound
	groups := make([][]distnet.Bound, len(entries))
	for i, l := range system.Limits {
		if l.Constraint == temporal.FromDomain {
			domains = append(domains, bounds[i])
		} else {
			at := place[p.Constraints[l.Constraint].Instance]
			groups[at] = append(groups[at], bounds[i])
		}
	}
	newSieve(m, len(p.Vars)).sift(domains, groups)
	var kept []int32
	for i, entry := range entries {
		if groups[i] != nil {
			kept = append(kept, entry)
		}
	}
	return kept, m.Err()
}
