// Package eliminate is the dynamic programming under ktree, cluster and bounded.
//
// The variables are cut into blocks that form a tree. Working up from the leaves, each block joins its relations
// with its children's messages, and sends its parent a message of its own: the labellings of its separator that
// can be extended to everything below, each with the number of extensions or the cost of the cheapest.
// Messages are sparse, so they cost their rows and not the product of their domains.
//
// A JoinTree keeps the messages and joins each block once more on the way down,
// which gives every value of every variable with its number of solutions, or uniform samples.
package eliminate

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
	"github.com/cspc-lang/cspc/internal/solver/structural/tally"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Memory is what a block keeps for the way back down.
type Memory uint8

const (
	// Separators keeps only the messages. The block's own labels are found again from its relations.
	Separators Memory = iota
	// Solutions keeps the block's solutions, so that its labels are looked up.
	Solutions
)

// A task is what a join works out for each labelling of the separator.
type task uint8

const (
	decide task = iota
	minimise
	count
	list
	scan // visit the extensions again, once the message is made
)

// A message is what a block tells its parent. Its rows may go on into the block's own variables.
type message struct {
	rows   *trie
	costs  []uint64   // by row of the separator
	counts tally.List // likewise
}

func (m *message) bytes() float64 { return m.rows.bytes() + 8*float64(len(m.costs)) + m.counts.Bytes() }

// An elimination is one pass up a tree of blocks, and the way back down. It is a network.Solver.
type elimination struct {
	run      *network.Run
	blocks   []network.Block
	forecast network.Forecast
	memory   Memory
	twoWay   bool // every message and trie is kept, for passes down a JoinTree
	task     task
	order    []ground.VarID
	position []int32
	blockOf  []int32

	// Relations, costs and blocks, by the last variable of their scope or separator.
	pairs, tables, tests, costs, senders network.Groups

	messages []message // by block
	tries    []*trie   // by table
	sortings map[sorting]*sharedTiers

	depthOf []int32 // by variable: its level in the current join, or -1
	builder trieBuilder
	sorter  sorter
	words   slab.Of[uint64]
}

// A Grouping says whether a variable goes into its parent's block.
type Grouping func(shape *network.Shape, o *network.Ordering, v ground.VarID, block *network.Block) bool

// Method returns the method that eliminates the blocks of a grouping, along the best ordering that is worth finding.
func Method(grouping Grouping, memory Memory) network.Method {
	return func(m *work.Meter, shape *network.Shape, _ engine.Question) (func(*network.Run) network.Solver, error) {
		o, err := shape.Settled(m)
		if err != nil {
			return nil, err
		}
		blocks, forecast, err := grouping.Apply(m, shape, o)
		return func(r *network.Run) network.Solver { return newElimination(r, blocks, forecast, memory) }, err
	}
}

// Apply returns the grouping's blocks, and what they should cost.
func (g Grouping) Apply(m *work.Meter, shape *network.Shape, o *network.Ordering) ([]network.Block, network.Forecast, error) {
	blocks, err := shape.Blocks(m, o, func(v ground.VarID, block *network.Block) bool { return g(shape, o, v, block) })
	if err != nil {
		return nil, network.Forecast{}, err
	}
	if slices.EqualFunc(blocks, o.Cliques, func(a, b network.Block) bool { return slices.Equal(a.Vars, b.Vars) }) {
		return o.Cliques, o.Forecast, nil
	}
	// Where the cliques are nearly all single variables, or tiny, another grouping costs what they do.
	const fewBits = 16
	long := 100*o.Width < len(blocks) && len(o.Cliques) <= len(blocks) && len(blocks) <= len(o.Cliques)+o.Width
	if long || graph.Weight(o.Order, shape.Bits) <= fewBits {
		forecast := o.Forecast
		forecast.Rows = slices.Repeat([]float64{forecast.Largest}, len(blocks))
		return blocks, forecast, nil
	}
	forecast, err := shape.Forecast(m, o, blocks)
	return blocks, forecast, err
}

func newElimination(r *network.Run, blocks []network.Block, forecast network.Forecast, memory Memory) *elimination {
	n := len(r.Values)
	e := &elimination{
		run: r, blocks: blocks, forecast: forecast, memory: memory,
		order: make([]ground.VarID, 0, n), position: make([]int32, n), blockOf: make([]int32, n),
		messages: make([]message, len(blocks)), tries: make([]*trie, len(r.Tables)), sortings: map[sorting]*sharedTiers{},
		depthOf: slices.Repeat([]int32{-1}, n),
	}
	e.sorter = sorter{run: r}
	for i, block := range blocks {
		for _, v := range block.Vars {
			e.position[v], e.blockOf[v], e.order = int32(len(e.order)), int32(i), append(e.order, v)
		}
	}
	byPosition := func(a, b ground.VarID) int { return cmp.Compare(e.position[a], e.position[b]) }
	byLast := func(items int, scope func(int) []ground.VarID) network.Groups {
		r.Spend(int64(4 * items))
		return network.Group(n, items, func(i int) ground.VarID {
			if len(scope(i)) == 0 {
				return -1
			}
			return slices.MaxFunc(scope(i), byPosition)
		})
	}
	ends := func(i int32) (first, last ground.VarID) {
		if pair := r.Pairs[i]; byPosition(pair.X, pair.Y) < 0 {
			return pair.X, pair.Y
		}
		return r.Pairs[i].Y, r.Pairs[i].X
	}
	e.pairs = network.Group(n, len(r.Pairs), func(i int) ground.VarID { _, last := ends(int32(i)); return last })
	for v := range ground.VarID(n) {
		slices.SortFunc(e.pairs.Of(v), func(a, b int32) int {
			x, _ := ends(a)
			y, _ := ends(b)
			return byPosition(x, y)
		})
		r.Spend(int64(4 + 8*len(e.pairs.Of(v))))
	}
	e.tables = byLast(len(r.Tables), func(i int) []ground.VarID { return r.Tables[i].Scope })
	e.tests = byLast(len(r.Tests), func(i int) []ground.VarID { return r.Tests[i].Scope })
	e.costs = byLast(len(r.Costs), func(i int) []ground.VarID { return r.Costs[i].Scope })
	e.senders = byLast(len(blocks), func(i int) []ground.VarID { return blocks[i].Separator })
	return e
}

// ascend sends every block's message, and reports whether there is a solution and the run may go on.
func (e *elimination) ascend(task task) bool {
	r := e.run
	e.task = task
	defer e.explainRefusal()
	j := join{elimination: e, keepOwn: e.memory == Solutions && task != count, least: network.Infinite}
	for i := range slices.Backward(e.blocks) {
		block := &e.blocks[i]
		j.assemble(block)
		if r.Err() != nil {
			return false
		}
		columns := block.Separator
		if j.keepOwn {
			columns = slices.Concat(columns, block.Vars)
		}
		e.builder.reset(r.Network, columns)
		j.counts.Reset()
		j.result, j.changed, j.rows, j.expected = &e.messages[i], 0, 0, e.forecast.Rows[i]
		j.join()
		if j.rows == 0 || r.Err() != nil {
			return false
		}
		j.result.rows, j.result.counts = e.builder.finish(), j.counts.Clone()
		r.Stats.TableRows += j.rows
		r.Stats.LargestTable = max(r.Stats.LargestTable, j.rows)
		if !r.Take(j.result.bytes()) || !r.Spend(40+int64(j.result.bytes()/32)) {
			return false
		}
		if !e.twoWay && (j.keepOwn || task == count) {
			e.forget(block, task == count)
		}
	}
	return true
}

// Best finds a solution of least cost.
func (e *elimination) Best(found func()) {
	task := decide
	if e.run.Weighted {
		task = minimise
	}
	if e.ascend(task) && e.descent().First() {
		found()
	}
}

// Each lists the solutions.
func (e *elimination) Each(yield func() bool) {
	task := decide
	if e.memory == Solutions {
		task = list
	}
	if e.ascend(task) {
		e.descent().Each(yield)
	}
}

// Count returns the number of solutions, or 0 if the run is stopped.
func (e *elimination) Count() *big.Int {
	if !e.ascend(count) {
		return new(big.Int)
	}
	return new(tally.Multiplier).Product(e.rootCounts()).Int()
}

func (e *elimination) rootCounts() (roots []tally.Count) {
	for i, block := range e.blocks {
		if len(block.Separator) == 0 {
			roots = append(roots, e.messages[i].counts.At(0))
		}
	}
	return roots
}
