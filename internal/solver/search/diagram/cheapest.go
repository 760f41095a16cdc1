package diagram

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Diagram has a path for each solution of a block. A path is a label for each layer.
type Diagram struct {
	Vars        []ground.VarID // by layer
	Choices     []Choice       // layer by layer
	ChoiceStart []int32        // by layer, and once more: its first choice
	Labels      []Label

	*layered
	smallArcs int
	waiting   []resource // no shortest path has broken these yet
	active    []resource
	rest      []span // by node, and then by active resource
	meter     *work.Meter
	*scratch
}

// scratch is shared by the diagrams of one compiler.
type scratch struct {
	distance, relaxed []int64
	multipliers       []int64
	path              []int32
	beam
}

// Arcs returns the size of the graph.
func (d *Diagram) Arcs() int { return len(d.arcs) }

// A Result is what Cheapest finds.
type Result struct {
	Path  []int32 // nil if none was found below the cutoff; valid until the next call on any diagram
	Cost  int64   // of the path
	Bound int64   // no solution costs less; Infinite only if there is none
}

// Cheapest looks for the solution of least cost, if that is below the cutoff. It is exact unless the search over
// resources needs more than width partial paths in a layer. Then Bound is lower than Cost.
func (d *Diagram) Cheapest(costs []int64, cutoff int64, width int) Result {
	for d.meter.Spend(1) {
		if d.nodes() == 0 {
			return Result{Bound: Infinite}
		}
		d.tuneMultipliers(costs)
		result := d.cheapestRelaxed(costs, cutoff, width)
		if result.Path == nil || !d.enforceBroken(result.Path) {
			return result
		}
	}
	return Result{Bound: -MostCost}
}

// measure sets the distances under the relaxed costs, and returns what relax does.
func (d *Diagram) measure(costs []int64) (relaxed []int64, credit int64) {
	relaxed, credit = d.relax(costs)
	d.distance = slices.Grow(d.distance[:0], d.nodes())[:d.nodes()]
	d.distances(relaxed, d.distance)
	d.meter.Record(int64(len(d.arcs)/6 + d.nodes()/2 + d.layers()))
	return relaxed, credit
}

// tuneMultipliers takes a few subgradient steps where those cost little beside a search, which good multipliers guide far better.
func (d *Diagram) tuneMultipliers(costs []int64) {
	const arcsPerLayer, mostSteps = 500, 8 // a search costs about what a pass over so many arcs does
	steps := min(d.layers()*arcsPerLayer/len(d.arcs), mostSteps)
	if len(d.active) == 0 || steps == 0 {
		return
	}
	scale := typical(costs)
	for range steps {
		relaxed, _ := d.measure(costs)
		if d.distance[0] >= Infinite/2 {
			return
		}
		d.path = d.shortestPath(d.path[:0], relaxed, d.distance)
		for k := range d.active {
			d.active[k].adjust(d.path, scale)
		}
	}
}

// cheapestRelaxed ignores the waiting resources.
func (d *Diagram) cheapestRelaxed(costs []int64, cutoff int64, width int) Result {
	relaxed, credit := d.measure(costs)
	bound := d.distance[0] - credit
	switch {
	case d.distance[0] >= Infinite/2:
		return Result{Bound: Infinite}
	case bound >= cutoff:
		return Result{Bound: bound}
	}
	d.path = d.shortestPath(d.path[:0], relaxed, d.distance)
	if len(d.active) == 0 {
		return Result{d.path, bound, bound}
	}
	cost, fits, scale := int64(0), true, typical(costs)
	for _, label := range d.path {
		cost += costs[label]
	}
	for k := range d.active {
		fits = fits && d.active[k].excess(d.path) == 0
		d.active[k].adjust(d.path, scale)
	}
	if !fits || cost >= cutoff {
		result := d.search(costs, cutoff, width)
		result.Bound = max(result.Bound, bound)
		return result
	}
	result := Result{Bound: cost}
	if cost > bound {
		result = d.search(costs, cost, width)
	}
	if result.Path == nil {
		result.Path, result.Cost = d.path, cost
	}
	result.Bound = max(result.Bound, bound)
	return result
}

// typical returns the mean magnitude of the finite costs, and at least 1.
func typical(costs []int64) float64 {
	var sum float64
	for _, cost := range costs {
		if cost != Infinite {
			sum += math.Abs(float64(cost))
		}
	}
	return max(sum/float64(len(costs)), 1)
}

// relax charges the labels for their use of the active resources, and returns what the limits allow for that.
func (d *Diagram) relax(costs []int64) (relaxed []int64, credit int64) {
	if len(d.active) == 0 {
		return costs, 0
	}
	d.relaxed, d.multipliers = append(d.relaxed[:0], costs...), d.multipliers[:0]
	for k := range d.active {
		r := &d.active[k]
		// Neither a path nor a limit uses more than unit in each layer, so no sum below overflows.
		most := float64(MostCost/4) / float64(len(d.active)) / float64(r.unit) / float64(d.layers())
		r.multiplier = min(max(r.multiplier, -most), most)
		multiplier := int64(r.multiplier)
		d.multipliers, credit = append(d.multipliers, multiplier), credit+multiplier*int64(r.binding(multiplier))
		for label := 0; multiplier != 0 && label < len(costs); label++ {
			d.relaxed[label] += multiplier * int64(r.use[label])
		}
	}
	d.meter.Record(int64(len(costs) * (3 + len(d.active)) / 8))
	return d.relaxed, credit
}

// binding returns the limit that a multiplier stands for.
func (r *resource) binding(multiplier int64) int32 {
	if multiplier < 0 {
		return r.lo
	}
	return r.hi
}

// Within returns a diagram that keeps every solution that costs less than the cutoff, and perhaps some others.
// Labels and choices keep their numbers.
func (d *Diagram) Within(costs []int64, cutoff int64) *Diagram {
	if d.nodes() == 0 {
		return d
	}
	relaxed, credit := d.relax(costs)
	ahead, behind := make([]int64, d.nodes()), slices.Repeat([]int64{Infinite}, d.nodes())
	d.distances(relaxed, ahead)
	behind[0], cutoff = -credit, min(cutoff, Infinite/2)
	pruned := &layered{layerStart: d.layerStart, arcStart: make([]int32, 1, len(d.arcStart))}
	for node := range int32(d.nodes()) {
		for _, a := range d.arcsOf(node) {
			if through := behind[node] + relaxed[a.label]; through+ahead[a.to] < cutoff {
				pruned.arcs, behind[a.to] = append(pruned.arcs, a), min(behind[a.to], through)
			}
		}
		pruned.arcStart = append(pruned.arcStart, int32(len(pruned.arcs)))
	}
	d.meter.Spend(int64(len(d.arcs) + d.nodes()))
	smaller := *d
	smaller.layered, smaller.active, smaller.waiting = pruned.reduced(d.meter), slices.Clone(d.active), slices.Clone(d.waiting)
	smaller.measureSpans()
	return &smaller
}

// PathOf returns the path that gives each variable its value, or nil if the graph has none. Resources are not checked.
func (d *Diagram) PathOf(values []int64) (path []int32) {
	if d.nodes() == 0 {
		return nil
	}
	node := int32(0)
	for _, v := range d.Vars {
		arcs := d.arcsOf(node)
		at := int32(slices.IndexFunc(arcs, func(a arc) bool { return d.Choices[d.Labels[a.label].Choice].Value == values[v] }))
		if at == graph.None {
			return nil
		}
		path, node = append(path, arcs[at].label), arcs[at].to
	}
	return path
}

// Fork returns a choice that some paths make and others do not, unless there is at most one path.
func (d *Diagram) Fork() (choice int32, found bool) {
	for node := range int32(d.nodes()) {
		if arcs := d.arcsOf(node); len(arcs) > 1 {
			return d.Labels[arcs[0].label].Choice, true
		}
	}
	return 0, false
}
