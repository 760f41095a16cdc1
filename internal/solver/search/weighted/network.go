// Package weighted solves problems whose constraints and costs each join at most two variables with few values.
//
// Such a problem is a cost function network: a table for each variable and each pair. Variables that a constraint ties
// closely are first made one, so that they move together. Solutions come from labelling a region at a time afresh: by
// annealing, by the messages of a relaxation, or by a short exact search. Proofs come from branch and bound under
// soft arc consistency (EDAC), and bounds from the messages and from solving disjoint parts exactly.
package weighted

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A network has costs that are not negative. A labelling is a solution if its costs add up to less than top.
type network struct {
	unary  [][]int64 // by variable and label
	arcs   [][]arc   // by variable
	offset int64     // what the problem's cost has more
	top    int64

	members [][]member // by variable
	vars    int        // of the problem
}

// An arc is a table on two variables, seen from one of them.
type arc struct {
	to    int32
	back  int32   // its place among the arcs of the other
	costs []int64 // by own label, then by the other's
}

// A member is one of the problem's variables, with its value for each label.
type member struct {
	v      ground.VarID
	values []int64
}

func labels(members []member) int { return len(members[0].values) }

func assign(members []member, label int, values []int64) {
	for _, m := range members {
		values[m.v] = m.values[label]
	}
}

// row returns the costs of an arc at one of its own labels.
func (n *network) row(a *arc, label int32) []int64 {
	width := len(n.unary[a.to])
	return a.costs[int(label)*width:][:width]
}

func (n *network) cost(labelling []int32) (sum int64) {
	for x, label := range labelling {
		sum += n.unary[x][label]
		for i := range n.arcs[x] {
			if a := &n.arcs[x][i]; int(a.to) > x {
				sum += n.row(a, label)[labelling[a.to]]
			}
		}
	}
	return sum
}

func (n *network) valuesOf(labelling []int32) []int64 {
	values := make([]int64, n.vars)
	for x, label := range labelling {
		assign(n.members[x], int(label), values)
	}
	return values
}

// labellingOf returns the labels of a solution.
func (n *network) labellingOf(values []int64) []int32 {
	labelling := make([]int32, len(n.members))
	for x, members := range n.members {
		for slices.ContainsFunc(members, func(m member) bool { return m.values[labelling[x]] != values[m.v] }) {
			labelling[x]++
		}
	}
	return labelling
}

// part returns the network on some variables, with the tables among them.
func (n *network) part(vars []int32) *network {
	part, place := &network{top: n.top, arcs: make([][]arc, len(vars))}, map[int32]int32{}
	for i, x := range vars {
		part.unary, place[x] = append(part.unary, n.unary[x]), int32(i)
		for _, a := range n.arcs[x] {
			if j, earlier := place[a.to]; earlier {
				part.arcs[i] = append(part.arcs[i], arc{j, int32(len(part.arcs[j])), a.costs})
				part.arcs[j] = append(part.arcs[j], arc{int32(i), int32(len(part.arcs[i]) - 1), n.arcs[a.to][a.back].costs})
			}
		}
	}
	return part
}
