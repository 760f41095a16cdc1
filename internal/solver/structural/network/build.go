package network

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/structural/narrow"
	"github.com/cspc-lang/cspc/internal/util/work"
)

type builder struct {
	*Network
	m         *work.Meter
	problem   *ground.Problem
	ledger    *relation.Ledger
	tabulator *relation.Tabulator
	domains   []*relation.Values
}

func build(m *work.Meter, p *ground.Problem, ledger *relation.Ledger) (_ *Network, err error) {
	n := &Network{Values: make([]*relation.Values, len(p.Vars)), Pairs: make([]Pair, 0, len(p.Constraints))}
	b := builder{Network: n, m: m, problem: p, ledger: ledger, tabulator: relation.NewTabulator(ledger)}
	n.Impossible = slices.ContainsFunc(p.Vars, func(v ground.Var) bool { return len(v.Domain) == 0 })
	if n.Impossible {
		return n, nil
	}
	if err := b.addVariables(); err != nil {
		return nil, err
	}
	for _, c := range p.Constraints {
		if err := b.addConstraint(c); err != nil || n.Impossible {
			return n, err
		}
	}
	if err := b.mergePairs(); err != nil {
		return nil, err
	}
	n.Weighted = len(p.Terms()) > 0
	if n.Weighted {
		n.Weights = make([][]uint64, len(p.Vars))
	}
	for _, term := range p.Terms() {
		if err := b.addTerm(term); err != nil {
			return nil, err
		}
	}
	return n, m.Err()
}

func (b *builder) addVariables() (err error) {
	for v, variable := range b.problem.Vars {
		if b.Values[v], err = b.tabulator.Values(variable.Domain); err != nil {
			return err
		}
	}
	// The widest matrix is looked at first, so as not to fill gigabytes with domains before refusing it.
	const largeDomain = 1 << 16
	if slices.ContainsFunc(b.Values, func(v *relation.Values) bool { return v.Len() > largeDomain }) {
		for _, c := range b.problem.Constraints {
			if trial := *b.ledger; len(c.Scope) == 2 && formOf(c, b.sizeOf) == asMatrix {
				if err := trial.Take(relation.MatrixBytes(b.Size(c.Scope[0]), b.Size(c.Scope[1]))); err != nil {
					return err
				}
			}
		}
	}
	if b.Domains, err = b.newDomains(b.ledger); err != nil {
		return err
	}
	for v, domain := range b.Domains {
		domain.Fill(b.Values[v].Len())
		if !b.m.Spend(int64(4 + len(domain)/4)) {
			return b.m.Err()
		}
	}
	return b.ledger.Take(variableBytes * float64(len(b.Values)))
}

func (b *builder) sizeOf(v ground.VarID) float64 { return float64(b.Size(v)) }

func (b *builder) valuesOf(scope []ground.VarID) []*relation.Values {
	b.domains = b.domains[:0]
	for _, v := range scope {
		b.domains = append(b.domains, b.Values[v])
	}
	return b.domains
}

// A form is how a constraint of two or more variables is held.
type form uint8

const (
	asMatrix form = iota
	asTuples
	asTest
)

// formOf returns how a network holds c, where size gives the number of values of a variable.
func formOf(c ground.Constraint, size func(ground.VarID) float64) form {
	// A table on two variables is a matrix, unless that would be large and nearly empty.
	const cellsPerRow = 256
	space := 1.0
	for _, v := range c.Scope {
		space *= size(v)
	}
	switch small := space <= narrow.SmallSpace; {
	case len(c.Scope) == 2 && (small || c.Expr.Op != ground.OpInTable || space < cellsPerRow*float64(c.Expr.Table.Len())):
		return asMatrix
	case small || narrow.Listable(c.Expr, size):
		return asTuples
	case len(c.Scope) == 2:
		return asMatrix
	}
	return asTest
}

func (b *builder) addConstraint(c ground.Constraint) error {
	domains := b.valuesOf(c.Scope)
	switch len(c.Scope) {
	case 0:
		b.Impossible = !c.Expr.Holds(nil)
		return nil
	case 1:
		domain := b.Domains[c.Scope[0]]
		b.tabulator.Each(b.m, c.Expr, c.Scope, domains, func(labels []int32, holds int64) bool {
			if holds == 0 {
				domain.Remove(labels[0])
			}
			return true
		})
		b.Impossible = domain.Next(0) < 0
		return b.m.Err()
	}
	switch formOf(c, b.sizeOf) {
	case asMatrix:
		matrix, err := b.tabulator.Matrix(b.m, c.Expr, c.Scope[0], c.Scope[1], domains[0], domains[1])
		b.Pairs = append(b.Pairs, Pair{c.Scope[0], c.Scope[1], matrix})
		return err
	case asTuples:
		tuples, err := b.tabulator.Tuples(b.m, c.Expr, c.Scope, domains)
		b.Tables = append(b.Tables, Table{c.Scope, tuples})
		return err
	default:
		b.Tests = append(b.Tests, c)
		return nil
	}
}

// mergePairs intersects the matrices that have the same two variables.
func (b *builder) mergePairs() error {
	byFirst := Group(len(b.Values), len(b.Pairs), func(i int) ground.VarID { return b.Pairs[i].X })
	merged, latest := make([]Pair, 0, len(b.Pairs)), make([]int32, len(b.Values))
	intersections := map[[2]*relation.Matrix]*relation.Matrix{}
	for x := range ground.VarID(len(b.Values)) {
		start := int32(len(merged))
		for _, i := range byFirst.Of(x) {
			pair := b.Pairs[i]
			if latest[pair.Y] <= start {
				merged = append(merged, pair)
				latest[pair.Y] = int32(len(merged))
				continue
			}
			earlier := &merged[latest[pair.Y]-1]
			key := [2]*relation.Matrix{earlier.Matrix, pair.Matrix}
			if intersections[key] == nil {
				if err := b.ledger.Take(relation.MatrixBytes(pair.Matrix.Rows, pair.Matrix.Cols)); err != nil {
					return err
				}
				intersections[key] = earlier.Matrix.Intersection(pair.Matrix)
				b.m.Spend(int64(20 + len(pair.Matrix.Words)/4))
			}
			earlier.Matrix = intersections[key]
		}
		if !b.m.Spend(int64(1 + 2*len(byFirst.Of(x)))) {
			return b.m.Err()
		}
	}
	b.Pairs = merged
	return nil
}

func (b *builder) addTerm(term ground.Term) (err error) {
	cost, domains := Cost{Term: term, sign: 1}, b.valuesOf(term.Scope)
	span, _ := term.Expr.Range(b.problem.Hull)
	if len(term.Scope) == 1 || relation.Space(domains) <= narrow.SmallSpace {
		if cost.numbers, err = b.tabulator.Numbers(b.m, term.Expr, term.Scope, domains); err != nil {
			return err
		}
		span = ground.Interval{Lo: slices.Min(cost.numbers), Hi: slices.Max(cost.numbers)}
		b.m.Spend(int64(10 + len(cost.numbers)/4))
	}
	cost.best = span.Lo
	if b.problem.Objective.Maximize {
		cost.best, cost.sign = span.Hi, -1
	}
	switch len(term.Scope) {
	case 0: // narrowing has shown it to be constant
	case 1:
		v := term.Scope[0]
		if b.Weights[v] == nil {
			if err := b.ledger.Take(8 * float64(len(cost.numbers))); err != nil {
				return err
			}
			b.Weights[v] = make([]uint64, len(cost.numbers))
		}
		for label, value := range cost.numbers {
			b.Weights[v][label] += cost.shift(value)
		}
	default:
		b.Costs = append(b.Costs, cost)
	}
	return nil
}
