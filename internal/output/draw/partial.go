package draw

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/cspc-lang/cspc/internal/graph"
)

// showWhatIsCut keeps a partial graph from suggesting a separation that is not there. It marks the nodes that have
// neighbours outside it, and joins the pieces that are connected only through what is left out.
func (a *artist) showWhatIsCut() {
	if a.View != JoinTree { // a part of a tree is connected as the tree is, and counts what lies beyond it
		a.joinPieces(a.markCutOff())
	}
	if slices.ContainsFunc(a.Nodes, func(n Node) bool { return n.cutOff }) {
		a.Caption = append(a.Caption, "a dashed node has neighbours that are not drawn")
	}
}

// markCutOff marks those nodes, and returns which items the whole view connects.
func (a *artist) markCutOff() graph.Sets {
	connected := graph.NewSets(len(a.nodeOf))
	missing := func(item int32) bool { return a.nodeOf[item] == graph.None }
	mark := func(items ...int32) {
		for _, node := range a.placed(items) {
			a.Nodes[node].cutOff = true
		}
	}
	if a.View == Temporal {
		for v := range int32(a.h.Nodes) {
			for _, u := range a.neighbours.At(v) {
				connected.Join(v, u)
				if missing(u) {
					mark(v)
				}
			}
		}
		return connected
	}
	for item := range int32(len(a.nodeOf)) {
		next := a.adjacent(item)
		for _, other := range next {
			connected.Join(item, other)
		}
		switch {
		case !slices.ContainsFunc(next, missing):
		case a.View == Hyper:
			mark(item)
		case a.isVariable(item) == (a.View == Dual): // the item stands for the links among its neighbours
			mark(next...)
		}
	}
	return connected
}

// joinPieces links one node of each piece to a node for the rest, wherever several pieces are connected.
func (a *artist) joinPieces(connected graph.Sets) {
	var roots []int32
	pieces := map[int32][]int{} // by the root in connected: a node of each piece
	seen := graph.NewMarks(len(a.Nodes))
	for item, node := range a.nodeOf {
		if node == graph.None || !seen.Add(a.pieces.Find(node)) {
			continue
		}
		root := connected.Find(int32(item))
		pieces[root] = append(pieces[root], int(node))
		if len(pieces[root]) == 2 {
			roots = append(roots, root)
		}
	}
	for i, root := range roots {
		for _, node := range pieces[root] {
			a.Links = append(a.Links, Link{From: node, To: len(a.Nodes)})
		}
		a.Nodes = append(a.Nodes, Node{
			ID: restID + strconv.Itoa(i), Role: Rest, Lines: []string{"the rest"},
			Tooltip: "these are connected through what is left out", component: a.Nodes[pieces[root][0]].component,
		})
	}
}

// balanced returns, ascending, as many items as the limit allows: half of them the variables nearest to the focus,
// and the others hyperedges on those. A plain search would spend the limit on the constraints of one variable.
func (a *artist) balanced() []int32 {
	limit, omitted := a.limit, a.OmittedNodes
	a.limit = (limit + 1) / 2
	items := a.choose(a.isVariable, a.focus)
	a.limit, a.OmittedNodes = limit, omitted+limit

	covered := make([]int, len(a.nodeOf))
	var edges []int32
	for _, v := range items {
		for _, e := range a.adjacent(v) {
			covered[e]++
			if covered[e] == 1 {
				edges = append(edges, e)
			}
		}
	}
	// Each statement has a turn before any has a second, and offers first what holds most of the variables.
	slices.SortStableFunc(edges, func(e, f int32) int { return cmp.Compare(covered[f], covered[e]) })
	turn, taken := make([]int, len(a.nodeOf)), map[statement]int{}
	for _, e := range edges {
		s := a.statementOf(int(e) - a.h.Nodes)
		turn[e] = taken[s]
		taken[s]++
	}
	slices.SortStableFunc(edges, func(e, f int32) int { return cmp.Compare(turn[e], turn[f]) })
	joining, others := a.spanning(items, edges)
	items = slices.Concat(items, joining, others)
	items = items[:min(limit, len(items))]
	a.OmittedNodes -= len(items)
	slices.Sort(items)
	return items
}

// spanning separates the hyperedges that connect some ascending variables further than those before them do.
func (a *artist) spanning(vars, edges []int32) (joining, others []int32) {
	sets := graph.NewSets(len(vars))
	for _, e := range edges {
		first, joins := graph.None, false
		for _, v := range a.scope(e) {
			at, found := slices.BinarySearch(vars, v)
			if found && first == graph.None {
				first = int32(at)
			} else if found && sets.Find(first) != sets.Find(int32(at)) {
				sets.Join(first, int32(at))
				joins = true
			}
		}
		if joins {
			joining = append(joining, e)
		} else {
			others = append(others, e)
		}
	}
	return joining, others
}
