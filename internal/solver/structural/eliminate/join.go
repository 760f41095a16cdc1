package eliminate

import (
	"math/bits"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
	"github.com/cspc-lang/cspc/internal/solver/structural/tally"
)

// A join lists the labellings of one block and its separator that all their relations allow, a variable at a time.
// It never builds an intermediate result, and so does no more work than the sparsest relation leaves room for.
type join struct {
	*elimination
	bag       []ground.VarID
	cover     *network.Table // a table on the whole bag, if the join is to go through its rows
	levels    []level
	separator int // levels before the block's own
	sources   []source
	inputs    []input
	cursors   []int32 // nodes of the tries, for each column of each

	keepOwn  bool // the result has the block's own columns too
	changed  int  // the first level that differs from the result's last row
	result   *message
	rows     int64
	expected float64 // rows

	// What is known of the extensions of the current labelling of the separator.
	extended bool
	least    uint64
	best     []int32
	sum      tally.Count

	// Of a scan, in which result is read rather than written.
	resultCursor   int
	wanted, visit  func(row int32) bool
	separatorFixed bool // its variables have one label each, so there is nothing to gain by a bridge

	counts     tally.List
	factors    []tally.Count
	multiplier tally.Multiplier
}

// A level is one variable of a join.
type level struct {
	v     ground.VarID
	open  relation.Bits // its labels that go with those of the earlier levels, as far as matrices say
	arcs  []arc
	steps []step
	tests []*ground.Constraint
	// What becomes known here, if it is one of the block's own variables and there is an objective.
	costs  []int32
	inputs []input
}

// An arc narrows the labels of a later level.
type arc struct {
	matrix   *relation.Matrix
	from, to relation.Bits
}

// A step goes down one column of a trie, from the node at a cursor to the one at the next.
type step struct {
	tier   *tier
	cursor int
}

// An input is a child's message, and the cursor at which its row is found.
type input struct {
	*message
	block  int32
	cursor int
}

func (j *join) join() {
	if j.cover == nil && !j.separatorFixed {
		j.cover = j.bridge()
	}
	if j.cover != nil {
		j.semiJoin()
	} else {
		j.enter(0, 0)
	}
}

// enter explores a level, and reports whether the one before it should go on to its next label.
func (j *join) enter(depth int, cost uint64) bool {
	if depth == j.separator && j.task == scan {
		return !j.beginRow() || j.explore(depth, 0)
	}
	if depth == j.separator {
		j.explore(depth, 0)
		j.record()
		return j.run.Spend(1)
	}
	if depth == len(j.levels) {
		return j.complete(cost)
	}
	return j.explore(depth, cost)
}

func (j *join) explore(depth int, cost uint64) bool {
	l := &j.levels[depth]
	if len(l.open) > 1 {
		return j.exploreWide(l, depth, cost)
	}
	open := l.open[0]
	for _, s := range l.steps {
		open &= s.tier.masks[j.cursors[s.cursor]]
	}
	if j.existenceSettles(l, depth) {
		j.extended = open != 0
		return true
	}
	if !j.run.Spend(int64(1 + bits.OnesCount64(open)*(2+len(l.steps)+len(l.arcs))/3)) {
		return false
	}
	for ; open != 0; open &= open - 1 {
		label := int32(bits.TrailingZeros64(open))
		if !l.narrow(label) {
			continue
		}
		for _, s := range l.steps {
			j.cursors[s.cursor+1] = s.tier.rank(j.cursors[s.cursor], label)
		}
		if !j.take(l, depth, label, cost) {
			return false
		}
	}
	return true
}

// existenceSettles reports whether all that matters of the level is that it has a label.
func (j *join) existenceSettles(l *level, depth int) bool {
	return j.task == decide && depth == j.separator && depth == len(j.levels)-1 && !j.keepOwn && len(l.tests) == 0
}

// exploreWide is explore for more than 64 labels. The trie with the fewest proposes them.
func (j *join) exploreWide(l *level, depth int, cost uint64) bool {
	try := func(label int32) bool {
		if !j.stepDown(l, label) {
			return j.run.Spend(2)
		}
		return j.run.Spend(int64(2+2*len(l.steps)+len(l.arcs)*(4+len(l.open))/8)) && (!l.narrow(label) || j.take(l, depth, label, cost))
	}
	if len(l.steps) == 0 {
		j.run.Spend(int64(len(l.open) / 8))
		for label := range l.open.All() {
			if !try(label) {
				return false
			}
		}
		return true
	}
	var fewest []int32
	for i, s := range l.steps {
		if keys := s.tier.keysOf(j.cursors[s.cursor]); i == 0 || len(keys) < len(fewest) {
			fewest = keys
		}
	}
	j.run.Spend(int64(len(fewest) / 4))
	for _, label := range fewest {
		if l.open.Has(label) && !try(label) {
			return false
		}
	}
	return true
}

// narrow passes a label on to the later levels, and reports whether each still has one.
func (l *level) narrow(label int32) bool {
	for i := range l.arcs {
		a := &l.arcs[i]
		if len(a.to) == 1 {
			a.to[0] = a.from[0] & a.matrix.Words[label]
			if a.to[0] == 0 {
				return false
			}
		} else if !a.to.SetIntersection(a.from, a.matrix.Row(label)) {
			return false
		}
	}
	return true
}

// take goes on with a label that the relations allow.
func (j *join) take(l *level, depth int, label int32, cost uint64) bool {
	j.run.Labels[l.v], j.changed = label, min(j.changed, depth)
	if len(l.tests) > 0 && !j.passes(l) {
		return true
	}
	if j.priced() && depth >= j.separator {
		cost += j.price(l)
		if cost >= j.least {
			return true
		}
	}
	return j.enter(depth+1, cost)
}

func (j *join) passes(l *level) bool {
	return !slices.ContainsFunc(l.tests, func(test *ground.Constraint) bool { return !j.run.Holds(test) })
}

func (j *join) priced() bool { return j.task == minimise || j.task == scan && j.run.Weighted }

// price returns the costs that become known at one of the block's own levels.
func (j *join) price(l *level) uint64 {
	cost := j.run.Weight(l.v, j.run.Labels[l.v]) + j.run.SumOf(l.costs)
	for _, in := range l.inputs {
		cost += in.costs[j.cursors[in.cursor]]
	}
	return cost
}

// complete notes an extension, and reports whether to look for more.
func (j *join) complete(cost uint64) bool {
	if j.task == scan {
		return j.scanned(cost)
	}
	j.extended = true
	switch j.task {
	case count:
		j.sum = j.sum.Plus(j.multiplier.Product(j.childCounts()))
		return j.run.Spend(1 + j.multiplier.Work())
	case list:
		return j.addRow()
	default:
		j.least, j.best = cost, j.best[:0]
		if j.keepOwn {
			for _, v := range j.bag[j.separator:] {
				j.best = append(j.best, j.run.Labels[v])
			}
		}
		return cost > 0
	}
}
