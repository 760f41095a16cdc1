package workload

import (
	"bufio"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/cspc-lang/cspc/internal/util/wording"
)

// kTreeEdges returns a random k-tree on the nodes 1..n, with nodes and edges in random order.
func kTreeEdges(random *rand.Rand, n, k int) [][]int {
	name := random.Perm(n)
	var edges, cliques [][]int
	var first []int
	for v := range n {
		joined := first
		if v > k {
			joined = slices.Clone(cliques[random.IntN(len(cliques))])
			out := random.IntN(k + 1)
			joined = slices.Delete(joined, out, out+1)
		}
		for _, u := range joined {
			edges = append(edges, []int{name[u] + 1, name[v] + 1})
		}
		if v <= k {
			first = append(first, v)
		}
		if v >= k {
			cliques = append(cliques, append(slices.Clone(joined), v))
		}
	}
	random.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	return edges
}

// colouring asks for a colouring of the nodes 1..n with k colours.
func colouring(name, title string, n, k int, edges [][]int) *Instance {
	in := newInstance(name, title, "colouring", "colouring", number("n", n), number("k", k), matrix("edges", edges, 2))
	in.writers[WCSP] = func(w *bufio.Writer) {
		var same []uint8
		for colour := range uint8(k) {
			same = append(same, colour, colour)
		}
		writeWCSPHeader(w, n, k, len(edges))
		for _, edge := range edges {
			writeWCSPTable(w, edge, same, false)
		}
	}
	in.Check = func(a Answer) error {
		colour, err := a.solution(Sat, "colour", n, 1, k)
		if err != nil {
			return err
		}
		for _, edge := range edges {
			if colour[edge[0]-1] == colour[edge[1]-1] {
				return fmt.Errorf("the ends of %v have one colour", edge)
			}
		}
		return nil
	}
	return in
}

// KTree is a random k-tree to be recognised.
func KTree(seed uint64, n, k int) *Instance {
	title := fmt.Sprintf("%d-tree of %s, recognised", k, wording.Thousands(n))
	if k == 1 {
		title = title[len("1-"):]
	}
	in := colouring(fmt.Sprintf("shape-%d-tree-%d", k, n), title, n, k+1, kTreeEdges(newRandom(seed), n, k))
	in.Question = Analyze
	in.Check = func(a Answer) error {
		if a.KTree != k || a.Treewidth != [2]int{k, k} {
			return fmt.Errorf("a %d-tree was called a %d-tree of treewidth %v", k, a.KTree, a.Treewidth)
		}
		return nil
	}
	return in
}

// Grid asks how many 3-colourings a grid has.
func Grid(rows, columns int) *Instance {
	var edges [][]int
	for at := range rows * columns {
		if at%rows > 0 {
			edges = append(edges, []int{at, at + 1})
		}
		if at >= rows {
			edges = append(edges, []int{at + 1 - rows, at + 1})
		}
	}
	title := fmt.Sprintf("3-colourings of the %d by %d grid, counted", rows, columns)
	in := colouring(fmt.Sprintf("grid-%dx%d", rows, columns), title, rows*columns, 3, edges)
	return in.counted(sync.OnceValue(func() *big.Int { return gridColourings(rows, columns) }))
}

// gridColourings colours a cell at a time, counting the ways to reach each colouring of the last column's worth.
func gridColourings(rows, columns int) *big.Int {
	ways := map[string]*big.Int{string(make([]byte, rows)): big.NewInt(1)}
	for at := range rows * columns {
		row, next := at%rows, map[string]*big.Int{}
		for front, count := range ways {
			for colour := byte(1); colour <= 3; colour++ {
				if colour != front[row] && (row == 0 || colour != front[row-1]) {
					addTo(next, front[:row]+string(colour)+front[row+1:], count)
				}
			}
		}
		ways = next
	}
	return total(ways)
}

func addTo(counts map[string]*big.Int, key string, n *big.Int) {
	if counts[key] == nil {
		counts[key] = new(big.Int)
	}
	counts[key].Add(counts[key], n)
}

func total(counts map[string]*big.Int) *big.Int {
	sum := new(big.Int)
	for _, n := range counts {
		sum.Add(sum, n)
	}
	return sum
}
