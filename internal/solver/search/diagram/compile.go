package diagram

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Block is some of a problem's variables, in the order of their layers, with what is asked of them alone.
type Block struct {
	Vars        []ground.VarID
	Constraints []*ground.Expr
	Limits      []Limit
	Outputs     []Output
}

// A Limit says that a sum lies within bounds that are not empty. Its terms, in magnitude, must add up to less than MostUse.
type Limit struct {
	Terms []ground.Monomial
	ground.Interval
}

// MostUse lets the use of a resource be held in 32 bits.
const MostUse = 1 << 29

// An Output is a term that the block adds to one of the caller's sums, which are numbered from 0.
type Output struct {
	ground.Monomial
	Sum int32
}

// An Amount is what a label adds to a sum.
type Amount struct {
	Sum   int32
	Value int64
}

// A Choice is a value for the variable of a layer.
type Choice struct {
	Layer int32
	Value int64
}

// A Label is what an arc means: a choice, and the outputs that are settled by it.
type Label struct {
	Choice  int32
	Amounts []Amount // by Sum
}

// MostValues is the most that a variable's bounds may span.
const MostValues = 1 << 12

// mostLayers lets a layer and a hull be numbered in one ground.VarID.
const mostLayers = 1 << 20

// A Compiler makes the diagrams of one problem's blocks, and shares work between them.
type Compiler struct {
	problem *ground.Problem
	memory  int64
	residuals
	hullIDs map[ground.Interval]int
	place   []ground.VarID // by variable: its layer times mostHulls, plus its hull
	values  []int64
	scope   []ground.VarID
	sets    entrySets
	moves   map[move]outcome
	scratch *scratch
}

// NewCompiler returns a compiler for a finite problem without empty domains. It and its diagrams charge m.
// The states that it works out may take so many bytes.
func NewCompiler(m *work.Meter, p *ground.Problem, memory int64) *Compiler {
	c := &Compiler{
		problem: p, memory: memory, residuals: residuals{meter: m}, hullIDs: map[ground.Interval]int{},
		place: make([]ground.VarID, len(p.Vars)), values: make([]int64, len(p.Vars)), scratch: &scratch{},
	}
	c.forget()
	return c
}

// Compile returns the diagram of a block, or nil if that would have more than mostArcs, or the memory or the work runs out.
// Limits are built into it later, as long as it keeps within smallArcs.
func (c *Compiler) Compile(b *Block, mostArcs, smallArcs int) *Diagram {
	d := &Diagram{meter: c.meter, scratch: c.scratch, smallArcs: smallArcs, Vars: b.Vars}
	if c.bytes+c.sets.bytes > c.memory/2 {
		c.forget()
	}
	if !c.number(d) {
		return nil
	}
	outputs := slices.Clone(b.Outputs)
	for k, limit := range b.Limits {
		for _, term := range limit.Terms {
			outputs = append(outputs, Output{term, ^int32(k)})
		}
	}
	wide := c.addUnary(d, outputs)
	rules := make([][]entry, len(b.Vars))
	for _, e := range b.Constraints {
		layer, r := c.residualOf(e)
		rules[layer] = append(rules[layer], entry{residual: r.id, output: graph.None})
		c.meter.Spend(1)
	}
	d.layered = chain(d.usable(b.Limits)).product(c.meter, mostArcs, c.following(d, rules, nil))
	if d.layered != nil && len(wide) > 0 {
		tracked := make([][]entry, len(b.Vars))
		for i, output := range wide {
			layer, r := c.residualOf(output.Atom)
			tracked[layer] = append(tracked[layer], entry{residual: r.id, output: int32(i)})
		}
		d.layered = d.product(c.meter, mostArcs, c.following(d, tracked, wide))
	}
	if d.layered == nil || c.full() || c.meter.Err() != nil {
		return nil
	}
	d.takeResources(b.Limits)
	return d
}

// forget empties the tables that blocks share. No diagram refers to them.
func (c *Compiler) forget() {
	c.byKey, c.all, c.bytes = map[string]*residual{}, nil, 0
	c.moves, c.sets = map[move]outcome{}, entrySets{}
	c.sets.intern(nil)
}

func (c *Compiler) full() bool { return c.bytes+c.sets.bytes > c.memory }

// number makes a choice and a label for each value, and reports whether the domains are few and small enough.
func (c *Compiler) number(d *Diagram) bool {
	for layer, v := range d.Vars {
		hull := c.problem.Hull(v)
		id, known := c.hullIDs[hull]
		if !known {
			id = len(c.hulls)
			c.hullIDs[hull], c.hulls = id, append(c.hulls, hull)
		}
		if id >= mostHulls || uint64(hull.Hi-hull.Lo) >= MostValues || layer >= mostLayers {
			return false
		}
		c.place[v] = ground.VarID(layer*mostHulls + id)
		d.ChoiceStart = append(d.ChoiceStart, int32(len(d.Choices)))
		for value := range c.problem.Vars[v].Domain.Values() {
			d.Labels = append(d.Labels, Label{Choice: int32(len(d.Choices))})
			d.Choices = append(d.Choices, Choice{int32(layer), value})
		}
	}
	d.ChoiceStart = append(d.ChoiceStart, int32(len(d.Choices)))
	return true
}

// addUnary puts the outputs of one variable on its labels, and returns the others.
func (c *Compiler) addUnary(d *Diagram, outputs []Output) (wide []Output) {
	for _, output := range outputs {
		c.scope = output.Atom.AppendScope(c.scope[:0])
		if len(c.scope) > 1 {
			wide = append(wide, output)
			continue
		}
		v := c.scope[0]
		layer := c.place[v] / mostHulls
		for i := d.ChoiceStart[layer]; i < d.ChoiceStart[layer+1]; i++ {
			c.values[v] = d.Choices[i].Value
			if amount := output.Atom.Eval(c.values); amount != 0 {
				d.Labels[i].Amounts = append(d.Labels[i].Amounts, Amount{output.Sum, output.Coef * amount})
			}
		}
		c.meter.Spend(8 + int64(output.Atom.Size)*int64(d.ChoiceStart[layer+1]-d.ChoiceStart[layer])/2)
	}
	for i := range d.Labels {
		d.Labels[i].Amounts = Collect(d.Labels[i].Amounts)
	}
	return wide
}

// Collect sorts amounts by sum, and adds up those of each in place.
func Collect(amounts []Amount) []Amount {
	slices.SortFunc(amounts, func(a, b Amount) int { return cmp.Compare(a.Sum, b.Sum) })
	merged := amounts[:0]
	for _, a := range amounts {
		if last := len(merged) - 1; last >= 0 && merged[last].Sum == a.Sum {
			merged[last].Value += a.Value
		} else {
			merged = append(merged, a)
		}
	}
	return merged
}

// usable lists each layer's labels, but for those that alone pass a limit on a sum of terms that are never negative.
func (d *Diagram) usable(limits []Limit) [][]int32 {
	onlyGrows := make([]bool, len(limits))
	for k, limit := range limits {
		onlyGrows[k] = !slices.ContainsFunc(limit.Terms, func(t ground.Monomial) bool { return t.Coef < 0 || !t.Atom.Bool })
	}
	tooMuch := func(a Amount) bool { return a.Sum < 0 && onlyGrows[^a.Sum] && a.Value > limits[^a.Sum].Hi }
	labels := make([][]int32, len(d.Vars))
	for i, choice := range d.Choices {
		if !slices.ContainsFunc(d.Labels[i].Amounts, tooMuch) {
			labels[choice.Layer] = append(labels[choice.Layer], int32(i))
		}
	}
	return labels
}

// residualOf returns the first layer that e reads, and e as seen from there.
func (c *Compiler) residualOf(e *ground.Expr) (layer int, r *residual) {
	c.scope = e.AppendScope(c.scope[:0])
	first := c.place[c.scope[0]]
	for _, v := range c.scope {
		first = min(first, c.place[v])
	}
	first -= first % mostHulls
	return int(first / mostHulls), c.intern(e, func(v ground.VarID) ground.VarID { return c.place[v] - first })
}
