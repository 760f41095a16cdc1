package temporal

import (
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// count multiplies the counts of the lattice's independent parts. Branching suits narrow windows
// and summing by formula suits few points, so on each part the two take turns with a growing budget.
func (l *lattice) count(m *work.Meter, options engine.Options) (*big.Int, error) {
	b := newBrancher(l, options)
	total := big.NewInt(1)
	for _, part := range b.split(m, graph.Identity(len(l.slack))) {
		var count *big.Int
		atLeast, byFormula := big.NewInt(1), len(part) <= mostSummedPoints
		for budget := work.Millisecond; count == nil && m.Err() == nil; budget = min(4*budget, work.Unlimited/4) {
			if !byFormula && b.refusal != nil {
				return total.Mul(total, atLeast), b.refusal
			}
			b.refusal = nil
			if !byFormula {
				budget = work.Unlimited
			}
			m.Within(budget, func(m *work.Meter) {
				if found := b.count(m, part); b.going(m) {
					count = found
				} else if found.Cmp(atLeast) > 0 {
					atLeast = found
				}
			})
			if count == nil && byFormula {
				m.Within(budget, func(m *work.Meter) { count, byFormula = l.sum(m, part, options.Memory) })
			}
		}
		if count == nil {
			return total.Mul(total, atLeast), m.Err()
		}
		b.refusal = nil
		m.Spend(int64(len(total.Mul(total, count).Bits())) / 8)
	}
	return total, nil
}

// A brancher counts by fixing one point at each value of its window in turn. Windows are kept
// tight, so there is no dead end. What is left splits into parts, whose counts it remembers.
type brancher struct {
	*lattice
	stats       *engine.Stats
	least, most []uint64
	trail       []savedWindow
	queue       []int32
	reached     []bool
	known       map[string]*big.Int
	knownBytes  int64
	branchBytes int64 // what the calls of count that are under way hold, the trail aside
	memory      int64
	refusal     error // set once the branch has outgrown the memory
}

type savedWindow struct {
	point       int32
	least, most uint64
}

func newBrancher(l *lattice, options engine.Options) *brancher {
	return &brancher{
		lattice: l, stats: options.Stats, memory: options.Memory, known: map[string]*big.Int{},
		least: make([]uint64, len(l.slack)), most: slices.Clone(l.slack), reached: make([]bool, len(l.slack)),
	}
}

// binds reports whether an edge rules out some pair of values in the present windows.
func (b *brancher) binds(from, to int32, play uint64) bool {
	return b.most[to] > play && b.most[to]-play > b.least[from]
}

// eachBound visits the points that an edge still binds to p.
func (b *brancher) eachBound(m *work.Meter, p int32, visit func(int32)) {
	m.Spend(int64(2 + (len(b.out[p])+len(b.in[p]))/2))
	for _, t := range b.out[p] {
		if b.binds(p, t.other, t.play) {
			visit(t.other)
		}
	}
	for _, t := range b.in[p] {
		if b.binds(t.other, p, t.play) {
			visit(t.other)
		}
	}
}

// split groups the points that can still move by the edges that still bind them.
func (b *brancher) split(m *work.Meter, points []int32) (parts [][]int32) {
	order := make([]int32, 0, len(points))
	reach := func(p int32) {
		if !b.reached[p] {
			b.reached[p], order = true, append(order, p)
		}
	}
	for _, p := range points {
		if start := len(order); !b.reached[p] && b.least[p] < b.most[p] {
			reach(p)
			for i := start; i < len(order); i++ {
				b.eachBound(m, order[i], reach)
			}
			slices.Sort(order[start:])
			parts = append(parts, order[start:])
		}
	}
	for _, p := range order {
		b.reached[p] = false
	}
	return parts
}

func (b *brancher) going(m *work.Meter) bool { return m.Err() == nil && b.refusal == nil }

// hold accounts for one more level of branching. Each has its own copy of what is left of the part,
// so a long part takes memory in the square of its length.
func (b *brancher) hold(bytes int64) {
	const savedWindowBytes = 24
	b.branchBytes += bytes
	if needed := b.branchBytes + savedWindowBytes*int64(cap(b.trail)); b.memory > 0 && needed > b.memory {
		b.refusal = &engine.MemoryError{Needed: float64(needed), Allowed: b.memory}
	}
}

// count returns the number of solutions of a part, or a lower bound once the brancher is not going.
func (b *brancher) count(m *work.Meter, part []int32) *big.Int {
	if len(part) == 1 {
		width := new(big.Int).SetUint64(b.most[part[0]] - b.least[part[0]])
		return width.Add(width, big.NewInt(1))
	}
	var key []byte
	for _, p := range part {
		key = binary.AppendUvarint(binary.AppendUvarint(binary.AppendUvarint(key, uint64(p)), b.least[p]), b.most[p])
	}
	if count, ok := b.known[string(key)]; ok {
		b.stats.CacheHits++
		return count
	}
	total, p, held := new(big.Int), b.busiest(m, part), int64(cap(key)+4*len(part))
	b.hold(held)
	for delay, last := b.least[p], b.most[p]; delay <= last && b.refusal == nil && m.Spend(int64(40+4*len(part))); delay++ {
		b.stats.Nodes++
		mark, product := len(b.trail), big.NewInt(1)
		b.fix(m, p, delay)
		for _, rest := range b.split(m, part) {
			if b.going(m) {
				product.Mul(product, b.count(m, rest))
			}
		}
		total.Add(total, product)
		b.undo(mark)
	}
	b.branchBytes -= held
	if b.going(m) {
		b.remember(string(key), total)
	}
	return total
}

func (b *brancher) remember(key string, count *big.Int) {
	const overhead = 100
	b.knownBytes += int64(len(key) + count.BitLen()/8 + overhead)
	if b.memory > 0 && b.knownBytes+b.branchBytes > b.memory {
		clear(b.known)
		b.knownBytes = 0
	}
	b.known[key] = count
}

// busiest returns the point that is bound by the most edges, and of those the one with the narrowest window.
func (b *brancher) busiest(m *work.Meter, part []int32) (best int32) {
	bestEdges := 0
	for _, p := range part {
		edges := 0
		b.eachBound(m, p, func(int32) { edges++ })
		if edges > bestEdges || edges == bestEdges && b.most[p]-b.least[p] < b.most[best]-b.least[best] {
			best, bestEdges = p, edges
		}
	}
	return best
}

// fix gives p one delay, and tightens the other windows to match.
func (b *brancher) fix(m *work.Meter, p int32, delay uint64) {
	b.queue = b.queue[:0]
	b.narrow(p, delay, delay)
	for i := 0; i < len(b.queue) && m.Spend(4); i++ {
		p := b.queue[i]
		for _, t := range b.out[p] {
			if most := b.most[t.other]; most > t.play && most-t.play > b.most[p] {
				b.narrow(t.other, b.least[t.other], b.most[p]+t.play)
			}
		}
		for _, t := range b.in[p] {
			if b.least[p] > t.play && b.least[p]-t.play > b.least[t.other] {
				b.narrow(t.other, b.least[p]-t.play, b.most[t.other])
			}
		}
	}
}

func (b *brancher) narrow(p int32, least, most uint64) {
	b.trail = append(b.trail, savedWindow{p, b.least[p], b.most[p]})
	b.least[p], b.most[p], b.queue = least, most, append(b.queue, p)
}

func (b *brancher) undo(mark int) {
	for _, saved := range slices.Backward(b.trail[mark:]) {
		b.least[saved.point], b.most[saved.point] = saved.least, saved.most
	}
	b.trail = b.trail[:mark]
}
