package eliminate

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
)

func (e *elimination) descent() *network.Descent {
	if e.memory == Solutions {
		return e.run.NewDescent(e.order, e.lookUp)
	}
	return e.run.NewDescent(e.order, e.workOut)
}

// lookUp sets the labels of v that its block's solutions have after the labels before it.
func (e *elimination) lookUp(v ground.VarID, into relation.Bits) {
	block := &e.blocks[e.blockOf[v]]
	copy(into, e.run.Domains[v])
	e.follow(e.messages[e.blockOf[v]].rows, len(block.Separator)+int(e.position[v]-e.position[block.Vars[0]]), into)
}

// follow keeps the labels with which a trie goes on at the given depth.
func (e *elimination) follow(t *trie, depth int, into relation.Bits) {
	if node := t.find(e.run.Labels, depth); node >= 0 {
		t.tiers[depth].keep(node, into)
	} else {
		clear(into)
	}
	e.run.Spend(int64(2 + depth + len(into)/2))
}

// workOut sets the labels of v that satisfy the relations and messages that end at it.
// Where cost matters, a block's last variable must also bring the block to the cost that it promised.
func (e *elimination) workOut(v ground.VarID, into relation.Bits) {
	r := e.run
	copy(into, r.Domains[v])
	for _, i := range e.pairs.Of(v) {
		pair := r.Pairs[i]
		other := pair.X ^ pair.Y ^ v
		into.SetIntersection(into, r.From(pair, other).Row(r.Labels[other]))
	}
	r.Spend(int64(len(e.pairs.Of(v)) * (1 + len(into)/4)))
	for _, i := range e.tables.Of(v) {
		e.follow(e.tries[i], len(e.tries[i].scope)-1, into)
	}
	for _, child := range e.senders.Of(v) {
		e.follow(e.messages[child].rows, len(e.blocks[child].Separator)-1, into)
	}
	vars := e.blocks[e.blockOf[v]].Vars
	priced := e.task == minimise && v == vars[len(vars)-1]
	if !priced && len(e.tests.Of(v)) == 0 {
		return
	}
	for r.Labels[v] = range into.All() {
		if !r.Spend(1) {
			return
		}
		if slices.ContainsFunc(e.tests.Of(v), func(i int32) bool { return !r.Holds(&r.Tests[i]) }) ||
			priced && e.costOf(vars) != e.promised(e.blockOf[v]) {
			into.Remove(r.Labels[v])
		}
	}
}

func (e *elimination) promised(block int32) uint64 {
	length := len(e.blocks[block].Separator)
	e.run.Spend(int64(1 + length))
	return e.messages[block].costs[e.messages[block].rows.find(e.run.Labels, length)]
}

// costOf returns the cost of the variables' labels, with the least that the blocks below them can cost.
func (e *elimination) costOf(vars []ground.VarID) (cost uint64) {
	for _, v := range vars {
		cost += e.run.Weight(v, e.run.Labels[v]) + e.run.SumOf(e.costs.Of(v))
		for _, child := range e.senders.Of(v) {
			cost += e.promised(child)
		}
	}
	return cost
}
