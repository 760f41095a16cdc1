package draw

import (
	"iter"
	"slices"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// Where there are too many links, a constraint on more variables than this is drawn as a box.
const widestSpeltOut = 4

// In a small part of a component with a larger cutset than this nearly every node would be marked, which says nothing.
const largestMarkedCutset = 24

// fewLinks can be followed by eye even in a narrow window.
const fewLinks = 45

func (a *artist) primal() error {
	if err := a.place(a.choose(a.isVariable, a.focus)); err != nil {
		return err
	}
	a.markVariables()
	room, variables := a.maxLinks, len(a.Nodes)
	if a.compact {
		a.maxLinks = min(room, max(fewLinks, 2*variables))
	}
	if a.linkPairs(a.h.Nodes, true) {
		return a.m.Err()
	}
	a.Links, a.OmittedLinks, a.maxLinks, a.pieces = nil, false, room, graph.NewSets(len(a.pieces))
	a.linkPairs(widestSpeltOut, false)
	if len(a.Nodes) > variables {
		a.Caption = append(a.Caption, "a box stands for links between all of its variables")
	}
	return a.m.Err()
}

// linkPairs links the variables of each hyperedge in pairs, or to a box if they are more than widest.
// It reports whether it came to the end, which a trial does not once there is no room.
func (a *artist) linkPairs(widest int, trial bool) bool {
	linked := map[[2]int]bool{}
	var boxes [][]int
	for e := range a.h.Edges.Len() {
		item := int32(a.h.Nodes + e)
		nodes := a.placed(a.scope(item))
		if len(nodes) > widest {
			switch {
			case a.options.Limit > 0 && slices.ContainsFunc(boxes, func(box []int) bool { return holdsAll(box, nodes) }):
			case len(a.Links)+len(nodes) > a.maxLinks && !a.apart(nodes...):
				a.OmittedLinks = true
			case a.place([]int32{item}) != nil:
				return false
			default:
				boxes = append(boxes, nodes)
				a.linkBox(item)
			}
			continue
		}
		if trial && len(nodes)*(len(nodes)-1)/2 > a.maxLinks {
			return false
		}
		for i, from := range nodes {
			for _, to := range nodes[i+1:] {
				pair := [2]int{from, to}
				if !linked[pair] && !a.link(Link{From: from, To: to, Span: a.spanOf(e)}) && trial {
					return false
				}
				linked[pair] = true
			}
			if !a.m.Spend(int64(10 * (len(nodes) - i))) {
				return false
			}
		}
	}
	return true
}

// holdsAll reports whether an ascending list has every one of some nodes.
func holdsAll(list, nodes []int) bool {
	return !slices.ContainsFunc(nodes, func(node int) bool {
		_, found := slices.BinarySearch(list, node)
		return !found
	})
}

// placed returns the nodes of those items that have one.
func (a *artist) placed(items []int32) []int {
	var nodes []int
	for _, item := range items {
		if a.nodeOf[item] != graph.None {
			nodes = append(nodes, int(a.nodeOf[item]))
		}
	}
	return nodes
}

func (a *artist) linkBox(item int32) {
	box := int(a.nodeOf[item])
	for _, node := range a.placed(a.scope(item)) {
		a.link(Link{From: box, To: node, Span: a.Nodes[box].Span})
	}
}

func (a *artist) hyper() error {
	items := a.choose(func(item int32) bool { return a.isVariable(item) || a.isHyperedge(item) }, a.focus)
	if a.OmittedNodes > 0 {
		items = a.balanced()
	}
	if err := a.place(items); err != nil {
		return err
	}
	a.markVariables()
	for _, item := range items {
		if !a.isVariable(item) {
			a.linkBox(item)
		}
	}
	return nil
}

func (a *artist) dual() error {
	items := a.choose(a.isHyperedge, a.focus)
	if err := a.place(items); err != nil {
		return err
	}
	chosen := graph.Hypergraph{Nodes: a.h.Nodes}
	for i, item := range items {
		chosen.Edges.Add(a.scope(item)...)
		a.Nodes[i].Lines = append(a.Nodes[i].Lines[:1], a.nameLines(asVars(a.scope(item)))...)
	}
	return chosen.Dual(a.m, func(from, to int32, shared []int32) bool {
		return a.m.Spend(50) && a.link(Link{From: int(from), To: int(to), Label: a.names(shared, namesPerLine)})
	})
}

// tintsOf yields the clusters of a component that get a colour, with that colour: all if they are few, and else the largest.
func tintsOf(c *structure.Component, bags [][]ground.VarID) iter.Seq2[int, int] {
	return func(yield func(cluster, tint int) bool) {
		switch {
		case c.Tree || len(bags) == 1:
		case len(bags) > len(tints):
			yield(slices.IndexFunc(bags, func(bag []ground.VarID) bool { return len(bag) > c.Treewidth.Upper }), 0)
		default:
			for at := 0; at < len(bags) && yield(at, at); {
				at++
			}
		}
	}
}

// markVariables marks the cutset and the clusters.
func (a *artist) markVariables() {
	cut, colouring := false, ""
	each := func(vars []ground.VarID, mark func(*Node)) {
		for _, v := range vars {
			if at := a.nodeOf[v]; at != graph.None {
				mark(&a.Nodes[at])
			}
		}
	}
	for i := range a.report.Components {
		c := &a.report.Components[i]
		if c.Tree || a.OmittedNodes > 0 && c.Cutset.Upper > largestMarkedCutset {
			continue
		}
		each(c.CutsetVars(), func(node *Node) { node.Mark, node.Tooltip, cut = InCutset, node.Tooltip+", in the cycle cutset", true })
		bags, _ := c.Bags()
		for at, tint := range tintsOf(c, bags) {
			each(bags[at], func(node *Node) { node.tints = append(node.tints, tint) })
			if len(bags) <= len(tints) {
				colouring = "each colour is a cluster"
			} else if colouring == "" {
				colouring = "blue the largest cluster"
			}
		}
	}
	a.captionFigures()
	var legend []string
	if cut {
		legend = append(legend, "a red ring marks the cycle cutset")
	}
	if colouring != "" {
		legend = append(legend, colouring)
	}
	if legend != nil {
		a.Caption = append(a.Caption, wording.List(legend, "and"))
	}
}

func (a *artist) captionFigures() {
	if r := a.report; len(r.Components) == 1 {
		a.Caption = append(a.Caption, r.Components[0].Outline())
	} else {
		a.Caption = append(a.Caption, wording.Count(len(r.Components), "component")+", "+r.Figures())
	}
}
