package weighted

import "slices"

// A brancher is depth-first branch and bound, by weighted degree with last conflict.
type brancher struct {
	*state
	found         func(labelling []int32) // is given each labelling below the ceiling, which then falls to its cost
	sharedCeiling func() int64            // if not nil, one that other subsolvers may lower
	conflict      int32                   // the variable whose branch failed last
	nodes         int64
	progress      float64 // the part of the tree that is done, if both sides of each branch are alike
}

// search reports whether it has come to the end before the meter has stopped.
func (b *brancher) search(part float64) (finished bool) {
	for {
		if b.sharedCeiling != nil {
			b.ceiling = min(b.ceiling, b.sharedCeiling())
		}
		b.culprit = nil
		consistent := b.propagate()
		b.nodes++
		b.steps += 20
		if !b.spend() {
			return false
		}
		if !consistent {
			b.blame()
			break
		}
		x := b.choose()
		if x < 0 {
			b.record()
			break
		}
		inFirst, keep, nodes := b.split(&b.vars[x]), len(b.trail), b.nodes
		part /= 2
		b.remove(x, func(label int32) bool { return !inFirst(label) })
		if !b.search(part) {
			return false
		}
		if b.nodes == nodes+1 {
			b.conflict = x
		}
		b.undo(keep)
		b.remove(x, inFirst)
	}
	b.progress += part
	return true
}

func (b *brancher) blame() {
	if b.culprit != nil {
		*b.culprit.failures++
	}
}

func (b *brancher) record() {
	labelling := make([]int32, len(b.vars))
	for x := range labelling {
		labelling[x] = b.vars[x].labels[0]
	}
	b.ceiling = b.bound
	b.found(labelling)
}

// choose returns the variable to branch on, or -1 if each has one label.
func (b *brancher) choose() (best int32) {
	if b.vars[b.conflict].size > 1 {
		return b.conflict
	}
	best, top := -1, 0.0
	for x := range b.vars {
		v, weight := &b.vars[x], 1.0
		if v.size == 1 {
			continue
		}
		for _, t := range v.sides {
			if b.vars[t.to].size > 1 {
				weight += 1 + *t.failures
			}
		}
		b.steps += int64(4 + 3*len(v.sides))
		if score := weight / float64(v.size); score > top {
			best, top = int32(x), score
		}
	}
	return best
}

// split returns the labels to try first: the most promising of a few, or the half of many that has it. Labels
// that are close stand for values that are, whose costs are often alike.
func (b *brancher) split(v *variable) (inFirst func(label int32) bool) {
	const few = 10
	favourite := v.support
	if v.unary[favourite] != 0 {
		favourite = v.labels[slices.IndexFunc(v.live(), func(label int32) bool { return v.unary[label] == 0 })]
	}
	if v.size <= few {
		return func(label int32) bool { return label == favourite }
	}
	middle := (slices.Min(v.live()) + slices.Max(v.live())) / 2
	return func(label int32) bool { return label <= middle == (favourite <= middle) }
}
