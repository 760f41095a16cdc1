package graphtest

import (
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
)

// parts is the plainest union-find.
type parts map[int]int

func (p parts) find(v int) int {
	up, ok := p[v]
	if !ok {
		return v
	}
	p[v] = p.find(up)
	return p[v]
}

func (p parts) join(a, b int) bool {
	a, b = p.find(a), p.find(b)
	if a != b {
		p[a] = b
	}
	return a != b
}

// CheckBags returns the width of a tree decomposition, or why the bags and links are not one. The links may form a forest.
func CheckBags[Node ~int32](h *graph.Hypergraph, bags [][]Node, links [][2]int) (width int, err error) {
	holding, has := make([][]int, h.Nodes), map[[2]int]bool{}
	for i, bag := range bags {
		for _, v := range bag {
			holding[v], has[[2]int{i, int(v)}] = append(holding[v], i), true
		}
		width = max(width, len(bag)-1)
	}
	trees, linksWith := parts{}, make([]int, h.Nodes)
	for _, link := range links {
		if !trees.join(link[0], link[1]) {
			return 0, fmt.Errorf("the link %v closes a cycle", link)
		}
		for _, v := range bags[link[0]] {
			if has[[2]int{link[1], int(v)}] {
				linksWith[v]++
			}
		}
	}
	for v := range holding {
		if linksWith[v] != len(holding[v])-1 {
			return 0, fmt.Errorf("the bags %v, which hold node %d, are not a tree", holding[v], v)
		}
	}
	for e := range int32(h.Edges.Len()) {
		edge := h.Edges.At(e)
		covers := func(bag int) bool {
			return !slices.ContainsFunc(edge, func(v int32) bool { return !has[[2]int{bag, int(v)}] })
		}
		if len(edge) > 0 && !slices.ContainsFunc(holding[edge[0]], covers) {
			return 0, fmt.Errorf("no bag holds the hyperedge %v", edge)
		}
	}
	return width, nil
}

// CheckForest is CheckBags for bags that are linked to parents.
func CheckForest(h *graph.Hypergraph, bags *graph.Lists, parents []int32) (width int, err error) {
	var lists [][]int32
	var links [][2]int
	for i, parent := range parents {
		lists = append(lists, bags.At(int32(i)))
		if parent != graph.None {
			links = append(links, [2]int{i, int(parent)})
		}
	}
	return CheckBags(h, lists, links)
}

// CheckElimination returns an error unless e gives a tree decomposition of its Width.
func CheckElimination(h *graph.Hypergraph, e *graph.Elimination) error {
	d := e.Decomposition()
	width, err := CheckForest(h, &d.Bags, d.Parent)
	if err == nil && width != e.Width {
		return fmt.Errorf("the bags have width %d, not %d", width, e.Width)
	}
	return err
}

// CheckCutset returns an error unless the nodes are distinct, and the primal graph is a forest without them.
func CheckCutset[Node ~int32](h *graph.Hypergraph, cut []Node) error {
	isCut := make([]bool, h.Nodes)
	for _, v := range cut {
		if isCut[v] {
			return fmt.Errorf("node %d is cut twice", v)
		}
		isCut[v] = true
	}
	trees, seen := parts{}, map[[2]int32]bool{}
	for e := range int32(h.Edges.Len()) {
		left := slices.DeleteFunc(slices.Clone(h.Edges.At(e)), func(v int32) bool { return isCut[v] })
		if len(left) < 2 || len(left) == 2 && seen[[2]int32(left)] {
			continue
		}
		seen[[2]int32(left)] = true
		if len(left) > 2 || !trees.join(int(left[0]), int(left[1])) {
			return fmt.Errorf("a cycle is left through %v", left)
		}
	}
	return nil
}
