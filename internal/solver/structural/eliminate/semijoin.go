package eliminate

import "github.com/cspc-lang/cspc/internal/solver/structural/network"

// coveringTable returns the shortest table on the whole of the block and its separator, if there is one
// and the way down will not need it as a trie.
func (j *join) coveringTable(block *network.Block) (cover *network.Table) {
	if j.twoWay || !j.keepOwn && j.task != count {
		return nil
	}
	for _, i := range j.tables.Of(block.Vars[len(block.Vars)-1]) {
		table := &j.run.Tables[i]
		if len(table.Scope) == len(j.levels) && (cover == nil || table.Tuples.Len() < cover.Tuples.Len()) {
			cover = table
		}
	}
	return cover
}

// semiJoin is the join where one table covers it: each row is kept if the other relations allow it.
func (j *join) semiJoin() {
	r, settled := j.run, false
	if !r.HasRoom(sortingBytes * float64(j.cover.Tuples.Len())) {
		return
	}
	j.sorter.each(j.cover, j.bag, func(labels []int32, from int) {
		if from < j.separator {
			j.record()
			settled = false
		}
		j.changed = min(j.changed, from)
		if settled {
			return
		}
		for _, v := range j.bag {
			r.Labels[v] = labels[v]
		}
		if cost, allowed := j.check(); allowed && cost < j.least {
			settled = !j.complete(cost)
		}
	})
	j.record()
}

// check reports whether the relations allow the bag's Labels, and what they cost.
func (j *join) check() (cost uint64, allowed bool) {
	j.run.Spend(int64(len(j.levels)/2 + len(j.cursors)))
	for depth := range j.levels {
		l := &j.levels[depth]
		label := j.run.Labels[l.v]
		if !l.open.Has(label) || !j.stepDown(l, label) || !l.narrow(label) || len(l.tests) > 0 && !j.passes(l) {
			return 0, false
		}
		if j.priced() && depth >= j.separator {
			cost += j.price(l)
		}
	}
	return cost, true
}

// stepDown follows a label in each of the level's tries, and reports whether they all have it.
func (j *join) stepDown(l *level, label int32) bool {
	for _, s := range l.steps {
		j.cursors[s.cursor+1] = s.tier.child(j.cursors[s.cursor], label)
		if j.cursors[s.cursor+1] < 0 {
			return false
		}
	}
	return true
}
