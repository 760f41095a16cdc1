package diagram

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
)

// A resource is a limit that is not built into the graph.
type resource struct {
	use    []int32 // by label
	lo, hi int32
	unit   int32 // the most that one label uses
	// The multiplier is a cost for each unit used: positive while the upper limit binds, and negative for the lower.
	multiplier float64
	step       float64 // its last change
}

// A span is the least and the most that the paths from a node to the sink use of a resource.
type span struct{ least, most int32 }

// takeResources moves the amounts of the limits from the labels to resources.
func (d *Diagram) takeResources(limits []Limit) {
	for _, limit := range limits {
		clamp := func(bound int64) int32 { return int32(min(max(bound, -MostUse), MostUse)) }
		d.waiting = append(d.waiting, resource{use: make([]int32, len(d.Labels)), lo: clamp(limit.Lo), hi: clamp(limit.Hi), unit: 1})
	}
	packed := make([]Amount, 0, 2*len(d.Labels)) // side by side, since every pricing reads them all
	for i := range d.Labels {
		amounts := d.Labels[i].Amounts
		for ; len(amounts) > 0 && amounts[0].Sum < 0; amounts = amounts[1:] {
			r, use := &d.waiting[^amounts[0].Sum], int32(amounts[0].Value)
			r.use[i], r.unit = use, max(r.unit, use, -use)
		}
		packed = append(packed, amounts...)
		d.Labels[i].Amounts = slices.Clip(packed[len(packed)-len(amounts):])
	}
}

// spans returns the span of each node.
func (g *layered) spans(r *resource) []span {
	spans := make([]span, g.nodes())
	for node := int32(g.nodes() - 2); node >= 0; node-- {
		s := span{math.MaxInt32, math.MinInt32}
		for _, a := range g.arcsOf(node) {
			s = span{min(s.least, r.use[a.label]+spans[a.to].least), max(s.most, r.use[a.label]+spans[a.to].most)}
		}
		spans[node] = s
	}
	return spans
}

// admit reports whether a path that has used so much can still end within the limits, given the span of the rest.
// All paths that can no longer miss the limits are given the same use, so that they merge: the nearest to the limit that binds.
func (r *resource) admit(used int32, rest span) (merged int32, ok bool) {
	switch {
	case used+rest.least < r.lo || used+rest.most > r.hi:
		return used, used+rest.least <= r.hi && used+rest.most >= r.lo
	case r.multiplier < 0:
		return r.lo - rest.least, true
	}
	return r.hi - rest.most, true
}

// excess returns how far a path is above the upper limit, or as a negative number how far below the lower.
func (r *resource) excess(path []int32) int32 {
	used := r.usedBy(path)
	return used - min(max(used, r.lo), r.hi)
}

func (r *resource) usedBy(path []int32) (used int32) {
	for _, label := range path {
		used += r.use[label]
	}
	return used
}

// enforceBroken starts to enforce the waiting resource that a path misses by most, and reports whether there was one.
func (d *Diagram) enforceBroken(path []int32) bool {
	worst, most := 0, 0.0
	for k := range d.waiting {
		if by := math.Abs(float64(d.waiting[k].excess(path))) / float64(d.waiting[k].unit); by > most {
			worst, most = k, by
		}
	}
	d.meter.Record(int64(len(d.waiting) * len(path) / 8))
	if most == 0 {
		return false
	}
	r := d.waiting[worst]
	d.waiting = slices.Delete(d.waiting, worst, worst+1)
	if !d.buildIn(&r) {
		d.active = append(d.active, r)
	}
	d.measureSpans()
	return true
}

// buildIn makes the use of a resource part of the nodes, unless that makes the graph large.
func (d *Diagram) buildIn(r *resource) bool {
	spans := d.spans(r)
	d.meter.Record(int64(len(d.arcs)) / 2)
	r.lo, r.hi = max(r.lo, spans[0].least), min(r.hi, spans[0].most)
	if r.lo > r.hi {
		d.layered = &layered{}
		return true
	}
	if 2*len(d.arcs) > d.smallArcs {
		return false
	}
	larger := d.product(d.meter, d.smallArcs, func(_ int, used int32, a arc) (next, label int32) {
		if next, ok := r.admit(used+r.use[a.label], spans[a.to]); ok {
			return next, a.label
		}
		return 0, graph.None
	})
	if larger != nil {
		d.layered = larger
	}
	return larger != nil
}

// measureSpans lays out the spans of the active resources node by node.
func (d *Diagram) measureSpans() {
	d.rest = make([]span, d.nodes()*len(d.active))
	for k := range d.active {
		for node, s := range d.spans(&d.active[k]) {
			d.rest[node*len(d.active)+k] = s
		}
	}
	d.meter.Record(int64(len(d.arcs) * len(d.active) / 2))
}

// adjust moves the multiplier against what a shortest path misses by. Its steps grow while they go one way,
// and halve when they turn. scale is a typical cost of a label.
func (r *resource) adjust(path []int32, scale float64) {
	const growth, smallest, first = 1.5, 1.0 / 1024, 1.0 / 4
	used, direction := r.usedBy(path), 0.0
	switch {
	case used > r.hi || r.multiplier < 0 && used > r.lo:
		direction = 1
	case used < r.lo || r.multiplier > 0 && used < r.hi:
		direction = -1
	default:
		return
	}
	size := math.Abs(r.step)
	scale /= float64(r.unit)
	switch {
	case size == 0:
		size = first * scale
	case direction*r.step > 0:
		size = min(size*growth, 4*scale)
	default:
		size = max(size/2, smallest*scale)
	}
	moved := r.multiplier + direction*size
	if moved*r.multiplier < 0 {
		moved = 0
	}
	r.multiplier, r.step = moved, direction*size
}

// Tighten lets the graph grow by a factor, up to mostArcs, and builds in the dearest of the active resources if that then fits.
func (d *Diagram) Tighten(factor, mostArcs int) {
	if len(d.active) == 0 || d.smallArcs >= mostArcs || d.nodes() == 0 {
		return
	}
	d.smallArcs = min(factor*d.smallArcs, mostArcs)
	price := func(r *resource) float64 { return math.Abs(r.multiplier) * float64(r.unit) }
	dearest := 0
	for k := range d.active {
		if price(&d.active[k]) > price(&d.active[dearest]) {
			dearest = k
		}
	}
	if d.buildIn(&d.active[dearest]) {
		d.active = slices.Delete(d.active, dearest, dearest+1)
		d.measureSpans()
	}
}
