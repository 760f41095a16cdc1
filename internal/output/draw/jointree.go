package draw

import (
	"slices"
	"strconv"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// A cluster is a bag of the decomposition.
type cluster struct {
	vars      []ground.VarID
	parent    int32
	component int
	tints     []int
}

// clusters returns the bags of every component, and which is the largest that holds the focus.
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
			if (focus == graph.None || len(vars) > len(all[focus].vars)) && slices.Contains(vars, ground.VarID(a.focus)) {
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
			a.link(Link{From: parent, To: len(a.Nodes), Label: a.sharedLabel(shared)})
		}
		node := Node{
			ID: "b" + strconv.Itoa(int(i)), Role: Cluster, Lines: a.clusterLines(c.vars), Tooltip: "a cluster of " + wording.Count(len(c.vars), "variable"),
			Span: a.model.DeclarationOf(c.vars[0]).Span, component: c.component, tints: c.tints,
		}
		if a.compact {
			node.Tooltip += ": " + a.model.FewNames(c.vars, mostNames)
		}
		if hidden := beyond(i, chosen, &links); hidden > 0 {
			node.Lines, node.cutOff = append(node.Lines, "+ "+wording.Count(hidden, "cluster")), true
		}
		if i == focus {
			a.FocusID = node.ID
		}
		a.Nodes = append(a.Nodes, node)
		if !a.m.Spend(int64(200 + 5*len(c.vars))) {
			return a.m.Err()
		}
	}
	a.Caption = append(a.Caption, wording.Count(len(all), "cluster")+", treewidth "+a.report.Treewidth.String())
	return nil
}

// clusterLines lists a cluster's variables or, in a compact picture, counts them if they are many.
func (a *artist) clusterLines(vars []ground.VarID) []string {
	if !a.compact {
		return a.nameLines(vars)
	}
	const mostListed = 8
	if len(vars) > mostListed {
		return []string{wording.Count(len(vars), "variable")}
	}
	names := make([]string, len(vars))
	for i, v := range vars {
		names[i] = a.model.VarName(v)
		if i < len(vars)-1 {
			names[i] += ","
		}
	}
	return wrap(names, compactLetters)
}

func (a *artist) sharedLabel(vars []ground.VarID) string {
	names := a.model.FewNames(vars, namesPerLine)
	if a.compact && len(vars) > 1 && len(names) > compactLetters {
		return wording.Thousands(len(vars)) + " shared"
	}
	return names
}

// beyond counts the clusters that are not chosen, and that the tree reaches through a chosen one.
func beyond(cluster int32, chosen []int32, links *graph.Lists) (count int) {
	var walk func(at, from int32)
	walk = func(at, from int32) {
		for _, next := range links.At(at) {
			if _, drawn := slices.BinarySearch(chosen, next); !drawn && next != from {
				count++
				walk(next, at)
			}
		}
	}
	walk(cluster, graph.None)
	return count
}
