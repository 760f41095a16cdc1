// Package network is what the structural methods share: a problem as relations over labels,
// the graphs and orderings found for it, and what makes an engine of a method.
package network

import (
	"math"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
)

// A Network is a finite problem with its constraints tabulated. It never changes once built.
type Network struct {
	Values  []*relation.Values
	Domains []relation.Bits // the labels that the unary constraints leave
	Pairs   []Pair          // at most one for any two variables
	Tables  []Table
	Tests   []ground.Constraint // too large to tabulate

	// The objective is turned into costs to minimise, each shifted to be no less than 0.
	// Their sum is less than Infinite.
	Weighted bool
	Weights  [][]uint64 // by variable and label; nil for a variable with no term of its own
	Costs    []Cost     // of two or more variables

	Impossible bool // a domain is empty or a constraint is constantly false; the rest may be missing
}

// Infinite is the cost of what is impossible.
const Infinite uint64 = math.MaxUint64

// A Pair is a relation between X and a later variable Y, with a row for each label of X.
type Pair struct {
	X, Y   ground.VarID
	Matrix *relation.Matrix
}

// A Table is a relation given by its rows.
type Table struct {
	Scope  []ground.VarID
	Tuples *relation.Tuples
}

// A Cost is a term of the objective.
type Cost struct {
	ground.Term
	numbers []int64 // the term's values, if they are few
	best    int64
	sign    int64
}

func (c *Cost) shift(value int64) uint64 { return uint64(c.sign * (value - c.best)) }

// Size returns the number of labels of v, counting those that are ruled out.
func (n *Network) Size(v ground.VarID) int { return n.Values[v].Len() }

// Weight returns the cost of v's own terms at a label.
func (n *Network) Weight(v ground.VarID, label int32) uint64 {
	if !n.Weighted || n.Weights[v] == nil {
		return 0
	}
	return n.Weights[v][label]
}

// variableBytes is about what any method keeps for a variable, its labels aside.
const variableBytes = 128

// EachScope visits the scope of each relation, test and cost. It is valid during the call.
func (n *Network) EachScope(visit func([]ground.VarID)) {
	two := make([]ground.VarID, 2)
	for _, pair := range n.Pairs {
		two[0], two[1] = pair.X, pair.Y
		visit(two)
	}
	for _, table := range n.Tables {
		visit(table.Scope)
	}
	for _, test := range n.Tests {
		visit(test.Scope)
	}
	for i := range n.Costs {
		visit(n.Costs[i].Scope)
	}
}

func (n *Network) newDomains(ledger *relation.Ledger) ([]relation.Bits, error) {
	words := 0
	for _, values := range n.Values {
		words += relation.Words(values.Len())
	}
	if err := ledger.Take(8 * float64(words)); err != nil {
		return nil, err
	}
	all, domains := make(relation.Bits, words), make([]relation.Bits, len(n.Values))
	for v, values := range n.Values {
		length := relation.Words(values.Len())
		domains[v], all = all[:length:length], all[length:]
	}
	return domains, nil
}
