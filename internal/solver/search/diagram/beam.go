package diagram

import "slices"

// A partial is a path from the source to a node.
type partial struct {
	cost, bound   int64 // so far; and of any solution that begins so
	node          int32
	parent, label int32
	uses          int32 // where its use of each active resource starts, in those of its layer
}

// A beam is the memory of search.
type beam struct {
	partials   []partial // of all layers
	uses, next []int32   // of the current layer, and of the next
	index      table
	bounds     []int64
	found      []int32
}

// search extends partial paths layer by layer. Of those that reach a node with the same use of the resources it keeps
// the cheapest, and of all in a layer the width with the lowest bounds. The distances must be those of the relaxed costs.
func (d *Diagram) search(costs []int64, cutoff int64, width int) Result {
	result := Result{Bound: cutoff}
	d.partials = append(d.partials[:0], partial{})
	d.uses = append(d.uses[:0], make([]int32, len(d.active))...)
	first := 0
	for range d.layers() {
		end := len(d.partials)
		d.index.reset()
		d.next = d.next[:0]
		tried := 0
		for from := first; from < end; from++ {
			tried += d.extend(int32(from), costs, min(cutoff, Infinite/2))
		}
		d.uses, d.next, first = d.next, d.uses, end
		made := len(d.partials) - first
		if made > width {
			result.Bound = min(result.Bound, d.narrow(first, width))
		}
		if !d.meter.Spend(int64(tried/2 + made*(4+len(d.active)))) {
			return Result{Bound: -MostCost}
		}
	}
	best := -1
	for i := first; i < len(d.partials); i++ {
		if best < 0 || d.partials[i].cost < d.partials[best].cost {
			best = i
		}
	}
	if best < 0 || d.partials[best].cost >= cutoff {
		return result
	}
	d.found = d.found[:0]
	for at := int32(best); at > 0; at = d.partials[at].parent {
		d.found = append(d.found, d.partials[at].label)
	}
	slices.Reverse(d.found)
	return Result{d.found, d.partials[best].cost, min(result.Bound, d.partials[best].cost)}
}

// extend follows each arc from the end of a partial path, and returns how many there are.
func (d *Diagram) extend(from int32, costs []int64, cutoff int64) int {
	p, count := d.partials[from], len(d.active)
	uses, base := d.uses[p.uses:][:count], p.cost
	for k, multiplier := range d.multipliers {
		base += multiplier * int64(uses[k]-d.active[k].binding(multiplier))
	}
	arcs := d.arcsOf(p.node)
arcs:
	for _, a := range arcs {
		bound := base + d.relaxed[a.label] + d.distance[a.to]
		if bound >= cutoff {
			continue
		}
		start, hash := len(d.next), uint64(a.to)
		for k, rest := range d.rest[int(a.to)*count:][:count] {
			r := &d.active[k]
			raw := uses[k] + r.use[a.label]
			used, ok := r.admit(raw, rest)
			if !ok {
				d.next = d.next[:start]
				continue arcs
			}
			bound += d.multipliers[k] * int64(used-raw)
			d.next, hash = append(d.next, used), mix(hash, uint64(used)<<32)
		}
		made := partial{p.cost + costs[a.label], bound, a.to, from, a.label, int32(start)}
		at := d.index.put(hash, int32(len(d.partials)))
		if int(at) == len(d.partials) || d.partials[at].node != a.to || !slices.Equal(d.next[d.partials[at].uses:][:count], d.next[start:]) {
			d.partials = append(d.partials, made)
			continue
		}
		d.next, made.uses = d.next[:start], d.partials[at].uses
		if made.cost < d.partials[at].cost {
			d.partials[at] = made
		}
	}
	return len(arcs)
}

// narrow keeps so many of the partial paths from first on, and returns the least bound of the others.
func (b *beam) narrow(first, width int) (dropped int64) {
	b.bounds = b.bounds[:0]
	for _, p := range b.partials[first:] {
		b.bounds = append(b.bounds, p.bound)
	}
	dropped = nthLeast(b.bounds, width)
	ties := 0
	for _, bound := range b.bounds[:width] {
		if bound == dropped {
			ties++
		}
	}
	kept := b.partials[:first]
	for _, p := range b.partials[first:] {
		if p.bound == dropped {
			ties--
		}
		if p.bound < dropped || p.bound == dropped && ties >= 0 {
			kept = append(kept, p)
		}
	}
	b.partials = kept
	return dropped
}

// nthLeast is quickselect. It moves the n least numbers to the front, and returns the next.
func nthLeast(numbers []int64, n int) int64 {
	for lo, hi := 0, len(numbers)-1; lo < hi; {
		pivot, i, j := numbers[(lo+hi)/2], lo, hi
		for i <= j {
			for numbers[i] < pivot {
				i++
			}
			for numbers[j] > pivot {
				j--
			}
			if i <= j {
				numbers[i], numbers[j] = numbers[j], numbers[i]
				i, j = i+1, j-1
			}
		}
		switch {
		case n <= j:
			hi = j
		case n >= i:
			lo = i
		default:
			return numbers[n]
		}
	}
	return numbers[n]
}
