package presolve

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// distinctSums bounds sums of variables that must differ: twelve different positive numbers add up to at least 78.
type distinctSums struct {
	*draft
	meter *work.Meter
	sets  map[ground.VarID][]int // the alldifferent constraints that a variable is an item of
}

// A summand is a positive weight times a number that is at least least. That is an atom, or its negation if the coefficient is negative.
type summand struct {
	ground.Monomial
	weight, least int64
}

func newDistinctSums(m *work.Meter, d *draft) *distinctSums {
	s := &distinctSums{draft: d, meter: m, sets: map[ground.VarID][]int{}}
	for i, c := range d.Constraints {
		if c.Expr.Op != ground.OpAllDifferent || !m.Spend(5*int64(len(c.Scope))) {
			continue
		}
		for _, item := range c.Expr.Args {
			if item.Op == ground.OpVar && !slices.Contains(s.sets[item.Var()], i) {
				s.sets[item.Var()] = append(s.sets[item.Var()], i)
			}
		}
	}
	return s
}

func (d *draft) boundDistinctSums(m *work.Meter) {
	s := newDistinctSums(m, d)
	inSet := func(v ground.VarID) bool { return s.sets[v] != nil }
	for narrowed := len(s.sets) > 0; narrowed; {
		narrowed = false
		for _, c := range d.Constraints {
			if d.failed || !m.Spend(int64(len(c.Scope))) {
				return
			}
			if slices.ContainsFunc(c.Scope, inSet) && d.finite(c.Scope) {
				ground.Inequalities(c.Expr, func(form ground.Linear, strict bool) bool {
					narrowed = s.narrow(form, strict) || narrowed
					return true
				})
			}
		}
	}
}

// narrow draws bounds from "form <= 0", or "form < 0" if strict, and reports whether there were any.
func (s *distinctSums) narrow(form ground.Linear, strict bool) (narrowed bool) {
	groups := s.group(form)
	if !slices.ContainsFunc(groups, func(group []summand) bool { return len(group) > 1 }) {
		return false
	}
	slack := -s.least(form, groups)
	if strict {
		slack--
	}
	if slack < 0 {
		s.failed = true
		return false
	}
	for _, group := range groups {
		room := slack + s.leastSum(group)
		for i, t := range group {
			if t.Atom.Op != ground.OpVar || s.meter.Err() != nil {
				continue
			}
			most := checked.FloorDiv(room-s.leastSum(slices.Concat(group[:i], group[i+1:])), t.weight)
			allowed := ground.Between(ground.NegInf, most)
			if t.Coef < 0 {
				allowed = ground.Between(-most, ground.PosInf)
			}
			narrowed = s.restrict(t.Atom.Var(), allowed) || narrowed
		}
	}
	return narrowed
}

// group sorts the terms into sets of one sign whose variables differ. It returns nil if the numbers are too large.
func (s *distinctSums) group(form ground.Linear) (groups [][]summand) {
	const largest = 1 << 60
	keysOf := func(t ground.Monomial) (keys []int) {
		if t.Atom.Op == ground.OpVar {
			for _, set := range s.sets[t.Atom.Var()] {
				keys = append(keys, (set+1)*cmp.Compare(t.Coef, 0))
			}
		}
		return keys
	}
	members, size := map[int]int{}, math.Abs(float64(form.Offset))
	for _, t := range form.Terms {
		for _, key := range keysOf(t) {
			members[key]++
		}
	}
	byKey := map[int][]summand{}
	for _, t := range form.Terms {
		in, _ := t.Atom.Range(s.Hull)
		size += math.Abs(float64(t.Coef)) * (math.Abs(float64(in.Lo)) + math.Abs(float64(in.Hi)) + float64(len(form.Terms)))
		next := summand{t, t.Coef, in.Lo}
		if t.Coef < 0 {
			next = summand{t, -t.Coef, -in.Hi}
		}
		if keys := keysOf(t); keys == nil {
			groups = append(groups, []summand{next})
		} else {
			key := slices.MaxFunc(keys, func(a, b int) int { return cmp.Compare(members[a], members[b]) })
			byKey[key] = append(byKey[key], next)
		}
	}
	if !s.meter.Spend(20*int64(len(form.Terms))) || size > largest {
		return nil
	}
	for _, key := range slices.Sorted(maps.Keys(byKey)) {
		slices.SortStableFunc(byKey[key], func(a, b summand) int { return cmp.Compare(a.least, b.least) })
		groups = append(groups, byKey[key])
	}
	return groups
}

func (s *distinctSums) least(form ground.Linear, groups [][]summand) int64 {
	least := form.Offset
	for _, group := range groups {
		least += s.leastSum(group)
	}
	return least
}

// leastSum gives each value in turn to the heaviest summand that can take it. They must ascend by their least values.
func (s *distinctSums) leastSum(group []summand) (sum int64) {
	s.meter.Spend(3 * int64(len(group)))
	var waiting []int64 // weights, ascending
	for value := int64(0); len(group)+len(waiting) > 0; value++ {
		if len(waiting) == 0 {
			value = group[0].least
		}
		for ; len(group) > 0 && group[0].least <= value; group = group[1:] {
			at, _ := slices.BinarySearch(waiting, group[0].weight+1)
			waiting = slices.Insert(waiting, at, group[0].weight)
		}
		last := len(waiting) - 1
		sum, waiting = sum+value*waiting[last], waiting[:last]
	}
	return sum
}

// Bound returns a value that the objective of a finite problem cannot beat, if it adds up variables that must differ.
func Bound(m *work.Meter, p *ground.Problem) (bound int64, ok bool) {
	s, sign := newDistinctSums(m, &draft{Problem: *p}), int64(1)
	if p.Objective.Maximize {
		sign = -1
	}
	var cost ground.Linear
	ok = len(s.sets) > 0 && cost.Add(sign, s.objectiveSum()) && cost.Collect()
	if !ok {
		return 0, false
	}
	groups := s.group(cost)
	return sign * s.least(cost, groups), groups != nil
}

func (d *draft) objectiveSum() *ground.Expr {
	terms := make([]*ground.Expr, len(d.Terms()))
	for i, term := range d.Terms() {
		terms[i] = term.Expr
	}
	return d.builder.Sum(d.Objective.Offset, terms...)
}
