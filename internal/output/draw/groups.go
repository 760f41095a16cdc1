package draw

import (
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/blocks"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// mostGroups is how many groups or single variables a chart has room for.
const mostGroups = 28

// A group is a set of variables that the overview and the matrix show as one, until it is opened.
type group struct {
	title  string
	vars   []ground.VarID
	shared bool // the other groups have it in common, as jobs do a makespan

	members   []group           // what it was bundled from, if anything
	component *ground.Component // if it is exactly one
	by, label string            // if it is the block of one index, the set and the index
}

// A division splits a group into smaller ones. It leaves no variable out.
type division struct {
	groups  []group
	caption string
}

// open follows the options from the whole model down to a group, records the way as the Trail, and divides that group.
func (a *artist) open() (division, error) {
	g := a.wholeModel()
	for depth := 0; ; depth++ {
		a.Trail = append(a.Trail, g.title)
		d := a.divide(g)
		next := a.step(depth, len(d.groups), func(i int) bool { return slices.Contains(d.groups[i].vars, ground.VarID(a.focus)) })
		if next < 0 || len(d.groups[next].vars) == 1 || a.m.Err() != nil {
			return d, a.m.Err()
		}
		g, a.Opened = d.groups[next], append(a.Opened, next)
	}
}

// step returns which of count parts the options open at a depth, or -1.
func (a *artist) step(depth, count int, holdsFocus func(i int) bool) int {
	for i := range count {
		if a.options.Reach && holdsFocus(i) || !a.options.Reach && depth < len(a.options.Open) && a.options.Open[depth] == i {
			return i
		}
	}
	return -1
}

const wholeTitle = "Whole model"

func (a *artist) wholeModel() group {
	whole := group{title: wholeTitle}
	for _, c := range a.model.Unranked().Components() {
		if len(c.Vars) > 0 {
			whole.members = append(whole.members, group{title: a.titleOf(c.Vars), vars: c.Vars, component: &c})
			whole.vars = append(whole.vars, c.Vars...)
		}
	}
	return whole
}

func (a *artist) divide(g group) division {
	switch {
	case len(g.vars) <= mostGroups:
		var d division
		for _, v := range slices.Sorted(slices.Values(g.vars)) {
			d.groups = append(d.groups, group{title: a.model.VarName(v), vars: []ground.VarID{v}})
		}
		return d
	case len(g.members) > 0 && g.members[0].component != nil:
		return a.byComponents(g)
	case len(g.members) > 0:
		return division{groups: a.bundle(g.members, mostGroups)}
	case g.component != nil:
		if found := blocks.Describe(a.m, a.model, *g.component); found != nil {
			return a.byBlocks(found)
		}
	}
	return a.byArrays(g.vars)
}

// byComponents divides the component that has most of the variables, if there is one, and else shows the components.
func (a *artist) byComponents(g group) division {
	main := slices.IndexFunc(g.members, func(c group) bool { return 2*len(c.vars) > len(g.vars) && len(c.vars) > mostGroups })
	if main < 0 {
		return division{a.bundle(g.members, mostGroups), wording.Count(len(g.members), "component")}
	}
	d := a.divide(g.members[main])
	if others := slices.Delete(slices.Clone(g.members), main, main+1); len(others) > 0 {
		apart := a.bundle(others, 1)[0]
		if len(apart.vars) > 1 {
			apart.title = wording.Count(len(others), "other component")
		}
		d.groups = append(d.groups, apart)
	}
	return d
}

func (a *artist) byBlocks(found *blocks.Description) division {
	each := make([]group, len(found.Blocks))
	for i, vars := range found.Blocks {
		each[i] = group{title: a.titleOf(vars), vars: vars}
		if found.By != "" && len(vars) > 1 {
			each[i] = group{title: found.By + " " + found.Labels[i], vars: vars, by: found.By, label: found.Labels[i]}
		}
	}
	d := division{a.bundle(each, mostGroups), found.String()}
	if len(found.Shared) > 0 {
		d.groups = append(d.groups, group{title: a.titleOf(found.Shared), vars: found.Shared, shared: true})
	}
	return d
}

// byArrays makes a group of each array, unless one has nearly all the variables: that one is split by its constraints.
func (a *artist) byArrays(vars []ground.VarID) division {
	var arrays []group
	var last *ground.Declaration
	for _, v := range slices.Sorted(slices.Values(vars)) {
		if d := a.model.DeclarationOf(v); d != last {
			arrays, last = append(arrays, group{}), d
		}
		arrays[len(arrays)-1].vars = append(arrays[len(arrays)-1].vars, v)
	}
	for i := range arrays {
		arrays[i].title = a.titleOf(arrays[i].vars)
	}
	const nearlyAll = 0.8
	main := slices.IndexFunc(arrays, func(g group) bool { return float64(len(g.vars)) > nearlyAll*float64(len(vars)) })
	if main < 0 && len(arrays) <= mostGroups {
		return division{arrays, "grouped as declared"}
	}
	var others []group
	if main >= 0 {
		vars = arrays[main].vars
		const mostShared = 3
		others = a.bundle(slices.Delete(arrays, main, main+1), mostShared)
	}
	d := division{caption: "grouped by the constraints that they share"}
	for _, near := range a.neighbourhoods(vars) {
		d.groups = append(d.groups, group{title: a.titleOf(near), vars: near})
	}
	for _, g := range others {
		g.shared = true
		d.groups = append(d.groups, g)
	}
	return d
}

// bundle joins runs of groups, so that at most so many are left.
func (a *artist) bundle(groups []group, most int) []group {
	if len(groups) <= most {
		return groups
	}
	var bundles []group
	for run := range slices.Chunk(groups, (len(groups)+most-1)/most) {
		first, last := run[0], run[len(run)-1]
		if len(run) == 1 {
			bundles = append(bundles, first)
			continue
		}
		bundle := group{members: run}
		for _, g := range run {
			bundle.vars = append(bundle.vars, g.vars...)
		}
		bundle.title = a.titleOf(bundle.vars)
		if first.by != "" && last.by != "" {
			bundle.title = fmt.Sprintf("%s %s to %s", first.by, first.label, last.label)
		}
		bundles = append(bundles, bundle)
	}
	return bundles
}

// titleOf names a set of variables: as an array, as a run of consecutive ones, or by its first.
func (a *artist) titleOf(vars []ground.VarID) string {
	first, last := slices.Min(vars), slices.Max(vars)
	d, name := a.model.DeclarationOf(first), a.model.VarName(first)
	switch {
	case len(vars) == 1:
		return name
	case int(last-first)+1 != len(vars):
		return name + ", …"
	case first == d.First && len(vars) == d.Len:
		return d.Name
	case a.model.DeclarationOf(last) == d:
		return name + " to " + a.model.VarName(last)[len(d.Name):]
	}
	return name + " to " + a.model.VarName(last)
}

// groupNode returns the node of group i, which opens it or, if it is a single variable, leads to its declaration.
func (a *artist) groupNode(i int, g group) Node {
	if len(g.vars) == 1 {
		return a.variableNode(g.vars[0])
	}
	size := wording.Count(len(g.vars), "variable")
	const mostListed = 6
	return Node{ID: a.opener(i), Role: Group, Lines: []string{g.title, size}, Tooltip: size + ": " + a.model.FewNames(g.vars, mostListed)}
}

// opener returns an id for the part that opens the i-th group of the picture.
func (a *artist) opener(i int) string {
	id := fmt.Sprint("g", i)
	a.Opens[id] = append(slices.Clone(a.Opened), i)
	return id
}
