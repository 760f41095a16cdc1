package coreguided

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
)

// A term is a positive multiple of a variable or of its negation.
type term struct {
	weight  int64
	x       core.Slot
	assumed int64 // its least value when it was last assumed to have that
}

// A sum is a term that has no variable yet: the total of a core, which is known to be at least least.
type sum struct {
	weight int64
	parts  []core.Slot
	least  int64
}

// linearCost returns the cost as a sum of multiples, unless its numbers are so large that moving weights about might overflow.
func linearCost(p *ground.Problem) (cost ground.Linear, ok bool) {
	const largest = 1 << 52
	sign := int64(1)
	if p.Objective.Maximize {
		sign = -1
	}
	for _, t := range p.Terms() {
		if !cost.Add(sign, t.Expr) {
			return cost, false
		}
	}
	size := math.Abs(float64(cost.Offset))
	for _, t := range cost.Terms {
		in, _ := t.Atom.Range(p.Hull)
		size += math.Abs(float64(t.Coef)) * (math.Abs(float64(in.Lo)) + math.Abs(float64(in.Hi)) + 1)
	}
	return cost, size < largest
}

// readCost makes the terms, one for each variable. A core raises the bound by one step
// of its lightest term, so every term is made to move in steps of 1, with the rest in its weight.
func (s *solver) readCost(more encode.Extension, cost ground.Linear) {
	weights := map[core.Var]int64{}
	var order []core.Var
	add := func(weight int64, v core.Var) {
		if _, known := weights[v]; !known {
			order = append(order, v)
		}
		weights[v] += weight
	}
	s.offset = cost.Offset
	for _, t := range cost.Terms {
		v := more.Number(t.Atom)
		lo, hi, values := s.Min(v.Plus()), s.Max(v.Plus()), s.Values(v)
		switch divisor := t.Atom.Divisor(); {
		case s.Refuted():
			return
		case divisor > 1:
			steps := more.NewVar(ground.Between(lo/divisor, hi/divisor))
			more.Post(more.Binary(ground.OpEq, more.Scale(divisor, more.Ref(steps)), more.Ref(v)))
			add(t.Coef*divisor, steps)
		case values != nil && values[len(values)-1]-values[0] >= 2*int64(len(values)):
			s.offset += t.Coef * values[0]
			for i, value := range values[1:] {
				add(t.Coef*(value-values[i]), more.Number(more.Binary(ground.OpLe, more.Const(value), more.Ref(v))))
			}
		default:
			add(t.Coef, v)
		}
	}
	for _, v := range order {
		if weight := weights[v]; weight > 0 {
			s.addTerm(weight, v.Plus())
		} else if weight < 0 {
			s.addTerm(-weight, v.Minus())
		}
	}
}

func (s *solver) addTerm(weight int64, x core.Slot) {
	s.termOf[x.Var()] = &term{weight: weight, x: x}
	s.terms = append(s.terms, s.termOf[x.Var()])
}

// relax moves the weight that all the terms have to their sum, given that so many of them must be above their least.
func (s *solver) relax(conflicting []*term, raised int) {
	s.Work += int64(len(s.terms))
	total := sum{weight: math.MaxInt64, least: int64(raised)}
	for _, t := range conflicting {
		total.weight, total.parts, total.least = min(total.weight, t.weight), append(total.parts, t.x), total.least+s.Min(t.x)
	}
	for _, t := range conflicting {
		t.weight -= total.weight
	}
	s.terms = slices.DeleteFunc(s.terms, func(t *term) bool { return t.weight == 0 })
	s.pending = append(s.pending, total)
}

// span returns the values that a sum can still have.
func (s *solver) span(total sum) (lo, hi int64) {
	for _, x := range total.parts {
		lo, hi = lo+s.Min(x), hi+s.Max(x)
	}
	return max(lo, total.least), hi
}

// addSums gives each pending sum a variable. Only its lower bound matters, so it is only kept from being less than its parts.
func (s *solver) addSums(more encode.Extension) {
	for _, total := range s.pending {
		v := more.NewVar(ground.Between(s.span(total)))
		parts := make([]*ground.Expr, len(total.parts))
		for i, x := range total.parts {
			parts[i] = more.Ref(x.Var())
			if x == x.Var().Minus() {
				parts[i] = more.Scale(-1, parts[i])
			}
		}
		more.Post(more.Binary(ground.OpLe, more.Sum(0, parts...), more.Ref(v)))
		s.addTerm(total.weight, v.Plus())
	}
	s.pending = nil
}

// bound returns the cost with every term at its least. No decision may be in force.
func (s *solver) bound() int64 {
	bound := s.offset
	for _, t := range s.terms {
		bound += t.weight * s.Min(t.x)
	}
	for _, total := range s.pending {
		least, _ := s.span(total)
		bound += total.weight * least
		s.Work += int64(len(total.parts))
	}
	s.Work += int64(3 * len(s.terms))
	return bound
}
