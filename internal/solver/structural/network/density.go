package network

import (
	"math"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// densities describe the constraints without tabulating them.
type densities struct {
	bits  []float64 // by constraint: log2 of the share of its labellings that it allows
	forms []form
	Tabulation
}

// A Tabulation is what it should take to make a shape's relations.
type Tabulation struct {
	Reading float64 // the part of Work that even a method without relations would do
	Work    float64
	Bytes   float64 // a lower bound, since relations may be shared
}

// Tabulation estimates what every method must spend before it starts.
func (s *Shape) Tabulation(m *work.Meter) (t Tabulation) {
	var cells, evaluating float64 // for the dearest matrix; others may share it
	var sifting float64           // for going through the domains value by value
	for _, size := range s.Sizes {
		sifting += size / 128
		t.Work += 8
		t.Bytes += variableBytes + size/2
	}
	for _, c := range s.Problem.Constraints {
		t.Work += 20
		if c.Expr.Op == ground.OpInTable {
			// A table of pairs is read straight into a matrix. Any other must also be sorted or indexed.
			perCell := 3.0
			if len(c.Scope) <= 2 {
				perCell = 0.25
			}
			t.Work += perCell * float64(len(c.Expr.Table.Cells))
		}
		if len(c.Scope) == 1 {
			sifting += s.Sizes[c.Scope[0]] * float64(relation.EvalWork(c.Expr))
		}
		if len(c.Scope) == 2 && formOf(c, s.Size) == asMatrix {
			space := s.Sizes[c.Scope[0]] * s.Sizes[c.Scope[1]]
			cells = max(cells, space)
			if c.Expr.Op != ground.OpInTable {
				evaluating = max(evaluating, space)
			}
		}
	}
	m.Spend(int64(len(s.Sizes)/2 + 2*len(s.Problem.Constraints)))
	t.Reading, t.Work, t.Bytes = t.Work, t.Work+sifting+cells/32+evaluating, t.Bytes+cells/4+s.ledger.Taken
	return t
}

func (s *Shape) measure(m *work.Meter) (*densities, error) {
	return s.densities.get(m, func() (*densities, error) {
		constraints := s.Problem.Constraints
		d := &densities{make([]float64, len(constraints)), make([]form, len(constraints)), s.Tabulation(m)}
		sampler := sampler{Shape: s, m: m, values: make([]int64, len(s.Sizes))}
		for i, c := range constraints {
			if !m.Spend(6) {
				break
			}
			d.bits[i], d.forms[i] = sampler.densityBits(c), formOf(c, s.Size)
		}
		return d, nil
	})
}

type sampler struct {
	*Shape
	m      *work.Meter
	random graph.Random
	values []int64
}

// densityBits counts a table's rows, knows the plainest comparisons, and samples anything else.
func (s *sampler) densityBits(c ground.Constraint) float64 {
	const samples, fewVariables, fewBits = 16, 4, 10
	e, space, widest := c.Expr, 0.0, 1.0
	for _, v := range c.Scope {
		if len(s.Problem.Vars[v].Domain) == 0 {
			return 0
		}
		space, widest = space+s.Bits[v], max(widest, s.Sizes[v])
	}
	switch {
	case len(s.Sizes) <= fewVariables && space <= fewBits:
		return 0 // it cannot make much difference
	case relation.IsTable(e):
		return min(math.Log2(min(max(relation.SpeltOut(e, s.Size), 1), math.MaxFloat64))-space, 0)
	case e.Op == ground.OpNe && widest > 1:
		return math.Log2(1 - 1/widest)
	}
	hits := 0
	for range samples {
		for _, v := range c.Scope {
			s.values[v] = s.pick(v)
		}
		if e.Holds(s.values) {
			hits++
		}
	}
	s.m.Spend(samples * (relation.EvalWork(e) + int64(len(c.Scope))))
	if hits == 0 && e.Op == ground.OpEq {
		return -math.Log2(max(widest, 2*samples))
	}
	return math.Log2(max(float64(hits), 0.5) / samples)
}

func (s *sampler) pick(v ground.VarID) int64 {
	domain := s.Problem.Vars[v].Domain
	in := domain[s.random.Below(len(domain))]
	return in.Lo + int64(s.random.Next()%(uint64(in.Hi)-uint64(in.Lo)+1))
}
