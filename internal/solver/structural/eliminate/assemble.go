package eliminate

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
)

// assemble sets the join up for a block. Besides the block's own relations and its children's
// messages, it takes every constraint that lies within the separator, to keep the result sparse.
func (j *join) assemble(block *network.Block) {
	r, bag := j.run, slices.Concat(block.Separator, block.Vars)
	j.separator, j.sources, j.inputs, j.cursors = len(block.Separator), j.sources[:0], j.inputs[:0], j.cursors[:0]
	j.levels = slices.Grow(j.levels[:0], len(bag))[:len(bag)]
	for depth, v := range bag {
		l := &j.levels[depth]
		*l = level{v: v, open: r.Domains[v], arcs: l.arcs[:0], steps: l.steps[:0], tests: l.tests[:0], inputs: l.inputs[:0]}
		j.depthOf[v] = int32(depth)
	}
	within := func(scope []ground.VarID) bool {
		return !slices.ContainsFunc(scope, func(v ground.VarID) bool { return j.depthOf[v] < 0 })
	}
	j.bag, j.cover = bag, j.coveringTable(block)
	for depth, v := range bag {
		l := &j.levels[depth]
		j.addArcs(l)
		for _, i := range j.tables.Of(v) {
			if &r.Tables[i] != j.cover && within(r.Tables[i].Scope) {
				if rows := j.trieOf(i); rows != nil {
					j.addSteps(rows, len(rows.scope))
				}
			}
		}
		for _, i := range j.tests.Of(v) {
			if within(r.Tests[i].Scope) {
				l.tests = append(l.tests, &r.Tests[i])
			}
		}
		r.Spend(int64(10 + 4*len(j.pairs.Of(v)) + 4*len(j.tables.Of(v)) + len(j.tests.Of(v))))
		if depth < j.separator {
			continue
		}
		l.costs = j.costs.Of(v)
		for _, child := range j.senders.Of(v) {
			in := input{&j.messages[child], child, j.addSteps(j.messages[child].rows, len(j.blocks[child].Separator))}
			l.inputs, j.inputs = append(l.inputs, in), append(j.inputs, in)
		}
	}
	if j.task == scan {
		j.resultCursor = j.addSteps(j.result.rows, j.separator)
	}
	for _, v := range bag {
		j.depthOf[v] = -1
	}
}

// addArcs chains the matrices that end at a level, so that each earlier level narrows what the last one left.
func (j *join) addArcs(l *level) {
	for _, i := range j.pairs.Of(l.v) {
		pair := j.run.Pairs[i]
		if other := pair.X ^ pair.Y ^ l.v; j.depthOf[other] >= 0 {
			narrowed, earlier := j.words.Make(len(l.open)), &j.levels[j.depthOf[other]]
			earlier.arcs = append(earlier.arcs, arc{j.run.From(pair, other), l.open, narrowed})
			l.open = narrowed
		}
	}
}

// addSteps makes the join follow the first columns of a trie, and returns the cursor at which they end.
func (j *join) addSteps(t *trie, length int) int {
	j.cursors = append(j.cursors, 0)
	outer := 0
	for depth, v := range t.scope[:length] {
		if int(j.depthOf[v]) < j.separator {
			outer++
		}
		l := &j.levels[j.depthOf[v]]
		l.steps = append(l.steps, step{&t.tiers[depth], len(j.cursors) - 1})
		j.cursors = append(j.cursors, 0)
	}
	j.sources = append(j.sources, source{t, length, outer})
	return len(j.cursors) - 1
}

// A sorting is a table's rows in one order of their columns. Tables that have both in common share its tiers.
type sorting struct {
	tuples  *relation.Tuples
	columns string
}

type sharedTiers struct {
	tiers []tier
	users int
}

func (e *elimination) sortingOf(table *network.Table) (scope []ground.VarID, key sorting) {
	scope = slices.SortedFunc(slices.Values(table.Scope), func(a, b ground.VarID) int { return cmp.Compare(e.position[a], e.position[b]) })
	var columns []byte
	for _, v := range scope {
		columns = binary.AppendUvarint(columns, uint64(slices.Index(table.Scope, v)))
	}
	return scope, sorting{table.Tuples, string(columns)}
}

// trieOf returns a table as a trie, or nil if the run is stopped.
func (e *elimination) trieOf(i int32) *trie {
	if e.tries[i] != nil {
		return e.tries[i]
	}
	const cellBytes = 24
	r, table := e.run, &e.run.Tables[i]
	scope, key := e.sortingOf(table)
	shared := e.sortings[key]
	if shared == nil {
		if !r.HasRoom(float64(sortingBytes*table.Tuples.Len() + cellBytes*len(table.Tuples.Cells))) {
			return nil
		}
		e.builder.reset(r.Network, scope)
		e.sorter.each(table, scope, e.builder.add)
		sorted := e.builder.finish()
		if !r.Spend(100+int64(sorted.bytes()/16)) || !r.Take(sorted.bytes()) {
			return nil
		}
		shared = &sharedTiers{tiers: sorted.tiers}
		e.sortings[key] = shared
	}
	shared.users++
	e.tries[i] = &trie{scope, shared.tiers}
	return e.tries[i]
}

// forget lets go of what only the block's join needed.
func (e *elimination) forget(block *network.Block, messagesToo bool) {
	for _, v := range block.Vars {
		for _, i := range e.tables.Of(v) {
			if e.tries[i] == nil {
				continue
			}
			_, key := e.sortingOf(&e.run.Tables[i])
			e.sortings[key].users--
			if e.sortings[key].users == 0 {
				e.run.Ledger.Release(e.tries[i].bytes())
				delete(e.sortings, key)
			}
			e.tries[i] = nil
		}
		for _, child := range e.senders.Of(v) {
			if messagesToo {
				e.run.Ledger.Release(e.messages[child].bytes())
				e.messages[child] = message{}
			}
		}
	}
}
