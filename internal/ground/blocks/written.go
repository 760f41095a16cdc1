package blocks

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
)

const (
	// An index is the plainer explanation, so no choice of statements is tried if one costs no more than this.
	goodIndex = 0.5
	// With more statements than this, as in XCSP3, constraints are grouped by their form instead.
	mostStatements = 32
	// Without some statement or other, most models fall into two or three pieces.
	fewestByStatements = 4
	// So many groups are tried as the first to be kept inside the blocks.
	mostStarts = 4
	// Beyond so many variables in all scopes, only indices are tried.
	mostPinsForStatements = 400_000
)

// Mark sets the Block of the model's variables in each component that its indices or statements split.
// It is part of making the model, and takes a few passes over the scopes.
func Mark(model *ground.Model) {
	if len(model.Vars) < fewestVariables || !severalSources(model) || !model.Finite() {
		return
	}
	node := make([]int32, len(model.Vars))
	p := model.Unranked()
	for _, c := range p.Components() {
		if len(c.Vars) < fewestVariables {
			continue
		}
		for i, v := range c.Vars {
			node[v] = int32(i)
		}
		best := newHypergraph(p, c, node).bestWritten(model, c.Vars)
		for i, l := range best.label {
			if l != Shared {
				model.Vars[c.Vars[i]].Block = int32(c.Vars[l]) + 1 // unique among all components
			}
		}
	}
}

// severalSources reports whether more than one statement joins variables, or one does in an array of several dimensions.
func severalSources(model *ground.Model) bool {
	if slices.ContainsFunc(model.Declarations, func(d *ground.Declaration) bool { return len(d.Axes) > 1 }) {
		return true
	}
	termsJoin := slices.ContainsFunc(model.Unranked().Terms(), func(t ground.Term) bool { return len(t.Scope) > 1 })
	var first *ground.Statement
	for i := range model.Constraints {
		c := &model.Constraints[i]
		if len(c.Scope) < 2 {
			continue
		}
		statement := model.Instances[c.Instance].Statement
		if termsJoin || first != nil && statement != first {
			return true
		}
		first = statement
	}
	return termsJoin && len(model.Statements) > 0
}

// bestWritten returns the best acceptable candidate, or one without labels.
func (h *hypergraph) bestWritten(model *ground.Model, vars []ground.VarID) (best candidate) {
	least := math.Inf(1)
	consider := func(label []int32, fewest int) {
		if c := h.judge(label); c.acceptable() && c.blocks >= fewest && c.cost() < least {
			best, least = c, c.cost()
		}
	}
	for _, index := range indices(model, vars) {
		if label := index.labels(model, vars); label != nil {
			consider(h.attach(label), fewestBlocks)
		}
	}
	if h.Edges.Size() > mostPinsForStatements || least <= goodIndex {
		return best
	}
	groups := h.groups(model)
	for first := 0; len(groups) > 1 && first < min(len(groups), mostStarts); first++ {
		consider(h.keepGreedily(slices.Concat(groups[first:first+1], groups[:first], groups[first+1:])), fewestByStatements)
	}
	return best
}

// An index is an axis that arrays may share. In an array that has it several times, it is the occurrence-th.
type index struct {
	axis       ground.Axis
	occurrence int
}

// indices lists the axes of the arrays that hold the variables.
func indices(model *ground.Model, vars []ground.VarID) (all []index) {
	const mostIndices = 12
	for i := 0; i < len(vars) && len(all) < mostIndices; {
		d := model.DeclarationOf(vars[i])
		for k, axis := range d.Axes {
			next := index{axis: axis}
			for _, earlier := range d.Axes[:k] {
				if earlier == axis {
					next.occurrence++
				}
			}
			if axis.Len >= fewestBlocks && axis.Len <= len(vars)/2 && !slices.Contains(all, next) {
				all = append(all, next)
			}
		}
		i, _ = slices.BinarySearch(vars, d.First+ground.VarID(d.Len))
	}
	return all
}

// stride returns how far apart the variables of d are that differ by one in the index, or 0 if d lacks it.
func (x index) stride(d *ground.Declaration) (stride int) {
	step, met := d.Len, 0
	for _, axis := range d.Axes {
		step /= axis.Len
		if axis == x.axis {
			if met <= x.occurrence {
				stride = step
			}
			met++
		}
	}
	return stride
}

// labels gives each variable its place along the index, and Shared if it has none. It returns nil if most have none.
func (x index) labels(model *ground.Model, vars []ground.VarID) []int32 {
	label, placed := graph.Filled(len(vars), Shared), 0
	for i := 0; i < len(vars); {
		d := model.DeclarationOf(vars[i])
		for stride := x.stride(d); i < len(vars) && int(vars[i]-d.First) < d.Len; i++ {
			if stride > 0 {
				label[i] = int32(int(vars[i]-d.First) / stride % x.axis.Len)
				placed++
			}
		}
	}
	if 2*placed < len(vars) {
		return nil
	}
	return label
}

// attach gives a block the Shared nodes that meet no other block.
func (h *hypergraph) attach(label []int32) []int32 {
	if !slices.Contains(label, Shared) {
		return label
	}
	const several = -2
	meets := graph.Filled(h.Nodes, Shared)
	merge := func(known, block int32) int32 {
		switch {
		case block == Shared || block == known:
			return known
		case known == Shared:
			return block
		}
		return several
	}
	for e := range int32(h.Edges.Len()) {
		block := Shared
		for _, v := range h.Edges.At(e) {
			block = merge(block, label[v])
		}
		for _, v := range h.Edges.At(e) {
			meets[v] = merge(meets[v], block)
		}
	}
	for v, block := range meets {
		if label[v] == Shared && block != several {
			label[v] = block
		}
	}
	return label
}

// A group is the edges of one statement, or of one form.
type group struct {
	edges  []int32
	weight float64
}

// groups sorts the edges by statement, the heaviest first.
func (h *hypergraph) groups(model *ground.Model) []group {
	type source struct {
		statement *ground.Statement
		op        ground.Op
		width     int
	}
	byForm := len(model.Statements) > mostStatements
	var groups []group
	places := map[source]int{}
	last, at := source{width: -1}, 0
	for e, origin := range h.origins {
		var s source
		if byForm && origin >= 0 {
			s.op, s.width = model.Constraints[origin].Expr.Op, bits.Len(uint(len(h.Edges.At(int32(e)))))
		} else if origin >= 0 {
			s.statement = model.Instances[model.Constraints[origin].Instance].Statement
		}
		if s != last {
			if _, known := places[s]; !known {
				places[s], groups = len(groups), append(groups, group{})
			}
			last, at = s, places[s]
		}
		groups[at].edges = append(groups[at].edges, int32(e))
		groups[at].weight += h.weights[e]
	}
	slices.SortStableFunc(groups, func(a, b group) int { return cmp.Compare(b.weight, a.weight) })
	return groups
}

// keepGreedily takes the groups in turn, and lets each join its nodes if that saves more in links than
// it adds to the largest piece. It returns the pieces.
func (h *hypergraph) keepGreedily(groups []group) []int32 {
	kept, trial := graph.NewSets(h.Nodes), make(graph.Sets, h.Nodes)
	n, largest := float64(h.Nodes), 1
	for _, g := range groups {
		copy(trial, kept)
		grown := largest
		limit := int(min(float64(largest)+g.weight*n, mostInOneBlock*n))
		for i := 0; i < len(g.edges) && grown <= limit; i++ {
			edge := h.Edges.At(g.edges[i])
			graph.JoinAll(trial, edge)
			grown = max(grown, trial.Size(edge[0]))
		}
		if grown <= limit {
			kept, trial, largest = trial, kept, grown
		}
	}
	label, _ := kept.Labels()
	return label
}
