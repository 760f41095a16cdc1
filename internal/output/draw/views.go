package draw

import (
	"iter"
	"slices"
	"strconv"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// Where there are too many links, a constraint on more variables than this is drawn as a box.
const widestSpeltOut = 4

func (a *artist) primal() error {
	if err := a.place(a.choose(a.isVariable, a.focus)); err != nil {
		return err
	}
	a.markVariables()
	if a.linkPairs(a.h.Nodes) {
		return a.m.Err()
	}
	a.Links, a.OmittedLinks = nil, false
	variables := len(a.Nodes)
	if a.linkPairs(widestSpeltOut); len(a.Nodes) > variables {
		a.Caption = append(a.Caption, "a box stands for links between all of its variables")
	}
	return a.m.Err()
}

// linkPairs links the variables of each hyperedge in pairs, or to a box if they are more than widest.
// It reports whether there was room.
func (a *artist) linkPairs(widest int) bool {
	linked := map[[2]int]bool{}
	for e := range a.h.Edges.Len() {
		item := int32(a.h.Nodes + e)
		nodes := a.placed(a.scope(item))
		if len(nodes) > widest {
			if len(a.Links)+len(nodes) > a.maxLinks {
				a.OmittedLinks = true
				continue
			}
			if a.place([]int32{item}) != nil {
				return false
			}
			a.linkBox(item)
			continue
		}
		if len(nodes)*(len(nodes)-1)/2 > a.maxLinks {
			a.OmittedLinks = true
			return false
		}
		for i, from := range nodes {
			for _, to := range nodes[i+1:] {
				if pair := [2]int{from, to}; !linked[pair] {
					if linked[pair] = true; !a.link(Link{From: from, To: to, Span: a.spanOf(e)}) {
						return false
					}
				}
			}
			if !a.m.Spend(int64(10 * (len(nodes) - i))) {
				return false
			}
		}
	}
	return true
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
		if c.Tree {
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

// A cluster is a bag of the decomposition.
type cluster struct {
	vars      []ground.VarID
	parent    int32
	component int
	tints     []int
}

func (a *artist) clusters() (all []cluster, focus int32) {
	focus = graph.None
	for i := range a.report.Components {
		c := &a.report.Components[i]
		bags, parents := c.Bags()
		first := int32(len(all))
		for at, vars := range bags {
			next := cluster{vars: vars, parent: graph.None, component: i}
			if at > 0 {
				next.parent = first + parents[at]
			}
			if focus == graph.None && slices.Contains(vars, ground.VarID(a.focus)) {
				focus = int32(len(all))
			}
			all = append(all, next)
		}
		for at, tint := range tintsOf(c, bags) {
			all[int(first)+at].tints = []int{tint}
		}
	}
	return all, focus
}

func (a *artist) joinTree() error {
	all, focus := a.clusters()
	links := graph.Group(len(all), func(add func(from, to int32)) {
		for i, c := range all {
			if c.parent != graph.None {
				add(int32(i), c.parent)
				add(c.parent, int32(i))
			}
		}
	})
	chosen := a.nearest(len(all), func(int32) bool { return true }, []int32{focus}, links.At)
	for _, i := range chosen {
		c := all[i]
		if parent, ok := slices.BinarySearch(chosen, c.parent); ok {
			shared := slices.DeleteFunc(slices.Clone(c.vars), func(v ground.VarID) bool {
				_, found := slices.BinarySearch(all[c.parent].vars, v)
				return !found
			})
			a.link(Link{From: parent, To: len(a.Nodes), Label: a.model.FewNames(shared, namesPerLine)})
		}
		a.Nodes = append(a.Nodes, Node{
			ID: "b" + strconv.Itoa(int(i)), Role: Cluster, Lines: a.nameLines(c.vars), Tooltip: "a cluster of " + wording.Count(len(c.vars), "variable"),
			Span: a.model.DeclarationOf(c.vars[0]).Span, component: c.component, tints: c.tints,
		})
		if !a.m.Spend(int64(200 + 5*len(c.vars))) {
			return a.m.Err()
		}
	}
	a.Caption = append(a.Caption, wording.Count(len(all), "cluster")+", treewidth "+a.report.Treewidth.String())
	return nil
}
