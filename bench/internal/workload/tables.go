package workload

import (
	"bufio"
	"bytes"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/cspc-lang/cspc/internal/util/wording"
)

// A network is variables 1..n over 0..values-1, under tables of one arity and one length.
type network struct {
	n, values int
	scopes    [][]int
	allowed   [][]uint8 // by scope, row after row, in ascending order
}

// Tree is a random tree over 20 values whose tables allow a quarter of the pairs.
func Tree(seed uint64, n int) *Instance {
	random := newRandom(seed)
	net := plantPairs(random, n, 20, 25, kTreeEdges(random, n, 1))
	return net.instance(fmt.Sprint("tree-", n), "tree of "+wording.Thousands(n))
}

// PartialKTree keeps 90% of the edges of a random k-tree, over 8 values, with tables that allow 72% of the pairs.
func PartialKTree(seed uint64, n, k int) *Instance {
	random := newRandom(seed)
	edges := kTreeEdges(random, n, k)
	net := plantPairs(random, n, 8, 72, edges[:len(edges)*9/10])
	return net.instance(fmt.Sprintf("partial-%d-tree-%d-%d", k, n, seed), fmt.Sprintf("partial %d-tree of %s, seed %d", k, wording.Thousands(n), seed))
}

// plantPairs gives each edge a random table that allows a percentage of the pairs, those of one hidden solution included.
func plantPairs(random *rand.Rand, n, values, percent int, edges [][]int) *network {
	net := &network{n: n, values: values, scopes: edges}
	planted, rows := randomCells(random, n+1, values), values*values*percent/100
	for _, edge := range edges {
		chosen := make([]bool, values*values)
		chosen[int(planted[edge[0]])*values+int(planted[edge[1]])] = true
		for size := 1; size < rows; {
			if pair := random.IntN(len(chosen)); !chosen[pair] {
				chosen[pair] = true
				size++
			}
		}
		net.allowed = append(net.allowed, pairsWhere(chosen, values, true))
	}
	return net
}

func pairsWhere(chosen []bool, values int, want bool) (cells []uint8) {
	for pair, is := range chosen {
		if is == want {
			cells = append(cells, uint8(pair/values), uint8(pair%values))
		}
	}
	return cells
}

func randomCells(random *rand.Rand, n, values int) []uint8 {
	cells := make([]uint8, n)
	for i := range cells {
		cells[i] = uint8(random.IntN(values))
	}
	return cells
}

// The shape of a chain's tables. Neighbours share chainOverlap variables, on which both draw
// from one pool of keys; rows that were wholly random would almost never join.
const (
	chainArity, chainOverlap = 10, 3
	chainValues, chainKeys   = 100, 500
	chainRows                = 1000
)

// Chain is an acyclic chain of wide tables with a planted solution, to be solved or counted.
func Chain(seed uint64, tables int, counting bool) *Instance {
	const step = chainArity - chainOverlap
	random := newRandom(seed)
	net := &network{n: tables*step + chainOverlap, values: chainValues}
	name := random.Perm(net.n)
	for v := range name {
		name[v]++
	}
	newKeys := func() [][]uint8 {
		return slices.Collect(slices.Chunk(randomCells(random, chainKeys*chainOverlap, chainValues), chainOverlap))
	}
	left := newKeys()
	for c := range tables {
		right := newKeys()
		row := func(from, to int) []uint8 {
			return slices.Concat(left[from], randomCells(random, step-chainOverlap, chainValues), right[to])
		}
		rows := [][]uint8{row(0, 0)}
		for len(rows) < chainRows {
			for len(rows) < chainRows {
				rows = append(rows, row(random.IntN(chainKeys), random.IntN(chainKeys)))
			}
			slices.SortFunc(rows, bytes.Compare)
			rows = slices.CompactFunc(rows, bytes.Equal)
		}
		net.scopes, net.allowed = append(net.scopes, name[c*step:][:chainArity]), append(net.allowed, slices.Concat(rows...))
		left = right
	}
	in := net.instance(fmt.Sprint("chain-", tables), "chain of "+wording.Count(tables, "table"))
	if counting {
		in.Title += ", counted"
		in.counted(sync.OnceValue(net.chainSolutions))
	}
	return in
}

// chainSolutions counts along the chain, by the values of the variables that neighbours share.
func (net *network) chainSolutions() *big.Int {
	ways := map[string]*big.Int{}
	for row := range slices.Chunk(net.allowed[0], chainArity) {
		ways[string(row[:chainOverlap])] = big.NewInt(1)
	}
	for _, cells := range net.allowed {
		next := map[string]*big.Int{}
		for row := range slices.Chunk(cells, chainArity) {
			if count := ways[string(row[:chainOverlap])]; count != nil {
				addTo(next, string(row[chainArity-chainOverlap:]), count)
			}
		}
		ways = next
	}
	return total(ways)
}

func (net *network) instance(name, title string) *Instance {
	arity, cells := len(net.scopes[0]), len(net.allowed[0])
	allowed := datum{name: "allowed", shape: []int{len(net.scopes), cells / arity, arity}}
	allowed.cell = func(i int) int { return int(net.allowed[i/cells][i%cells]) }
	cspModel := "tables"
	if arity == 2 {
		cspModel = "pairs"
	}
	in := newInstance(name, title, cspModel, "tables", number("n", net.n), number("values", net.values), matrix("scopes", net.scopes, arity), allowed)
	in.writers[WCSP], in.Check = net.writeWCSP, net.check
	return in
}

func (net *network) check(a Answer) error {
	x, err := a.solution(Sat, "x", net.n, 0, net.values-1)
	if err != nil {
		return err
	}
	for c, scope := range net.scopes {
		taken := make([]uint8, len(scope))
		for i, v := range scope {
			taken[i] = uint8(x[v-1])
		}
		found := false
		for row := range slices.Chunk(net.allowed[c], len(scope)) {
			found = found || bytes.Equal(row, taken)
		}
		if !found {
			return fmt.Errorf("table %d does not allow %v", c+1, taken)
		}
	}
	return nil
}

// writeWCSP lists the pairs that a table forbids where those are fewer, as that is quicker to read.
func (net *network) writeWCSP(w *bufio.Writer) {
	writeWCSPHeader(w, net.n, net.values, len(net.scopes))
	for c, scope := range net.scopes {
		if len(scope) > 2 || len(net.allowed[c]) <= net.values*net.values {
			writeWCSPTable(w, scope, net.allowed[c], true)
			continue
		}
		chosen := make([]bool, net.values*net.values)
		for pair := range slices.Chunk(net.allowed[c], 2) {
			chosen[int(pair[0])*net.values+int(pair[1])] = true
		}
		writeWCSPTable(w, scope, pairsWhere(chosen, net.values, false), false)
	}
}
