package piecemeal

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A load says that the tasks which cover a moment need at most the capacity. The moment is a constant, or the
// start of a task. That task is then not listed, and its need is already taken off the capacity.
type load struct {
	constraint int32
	start      ground.VarID // or ground.Origin
	moment     int64        // if there is no start
	uses       []use        // by start
	capacity   int64
}

type use struct {
	start        ground.VarID
	length, need int64
}

// readLoad notes e if it is a load.
func (f *finder) readLoad(constraint int32, e *ground.Expr) {
	if e.Op != ground.OpLe && e.Op != ground.OpLt || !hasRangeTest(e) {
		return
	}
	f.meter.Spend(int64(2 * e.Size))
	var sum ground.Linear
	if !sum.SetDifference(e.Args[0], e.Args[1]) || max(sum.Offset, -sum.Offset) > maxMagnitude {
		return
	}
	var covers [][2]gap
	for _, term := range sum.Terms {
		gaps, ok := f.gaps(make([]gap, 0, 2), term.Atom)
		if !term.Atom.Bool || !ok || len(gaps) != 2 || gaps[0].from != gaps[1].to || gaps[0].to != gaps[1].from || term.Coef < 0 || term.Coef > maxMagnitude/int64(len(sum.Terms)) {
			return
		}
		covers = append(covers, [2]gap(gaps))
	}
	if len(covers) == 0 {
		return
	}
	capacity := -sum.Offset
	if e.Op == ground.OpLt {
		capacity--
	}
	for _, start := range [2]ground.VarID{covers[0][0].from, covers[0][0].to} {
		l := load{constraint: constraint, start: start, capacity: capacity}
		if f.readUses(&l, covers, sum.Terms) {
			f.loads = append(f.loads, l)
			return
		}
	}
}

// hasRangeTest looks at the first term on each side of e, which rules out most sums at once.
func hasRangeTest(e *ground.Expr) bool {
	return slices.ContainsFunc(e.Args, func(side *ground.Expr) bool {
		for (side.Op == ground.OpSum || side.Op == ground.OpScale) && len(side.Args) > 0 {
			side = side.Args[0]
		}
		return side.Op == ground.OpAnd || side.Op == ground.OpInSet
	})
}

// readUses reads each pair of gaps as "start <= moment < start + length".
func (f *finder) readUses(l *load, covers [][2]gap, terms []ground.Monomial) bool {
	for i, pair := range covers {
		begun, running := pair[0], pair[1]
		if begun.from != l.start {
			begun, running = running, begun
		}
		if i == 0 && l.start == ground.Origin {
			l.moment = begun.most
		}
		if begun.from != l.start || begun.most != l.moment || !f.isTime(begun.to) {
			return false
		}
		if length := begun.most + running.most + 1; length > 0 {
			l.uses = append(l.uses, use{begun.to, length, terms[i].Coef})
		}
	}
	slices.SortFunc(l.uses, func(a, b use) int { return cmp.Compare(a.start, b.start) })
	for i := 1; i < len(l.uses); i++ {
		if l.uses[i].start == l.uses[i-1].start {
			return false
		}
	}
	return len(l.uses) > 0
}

// findCumulatives groups the loads that are of the same tasks with the same needs.
func (f *finder) findCumulatives() {
	var keys []string
	groups := map[string][]*load{}
	for i := range f.loads {
		l := &f.loads[i]
		key := l.key()
		if groups[key] == nil {
			keys = append(keys, key)
		}
		groups[key] = append(groups[key], l)
		f.meter.Spend(int64(5 * len(l.uses)))
	}
	for _, key := range keys {
		if group := groups[key]; group[0].start == ground.Origin {
			f.addByMoment(group)
		} else {
			f.addByStart(group)
		}
	}
}

// key is the same for the loads of one resource. A load at a start does not show that task's need, so only the tasks count there.
func (l *load) key() string {
	var key []byte
	if l.start == ground.Origin {
		key = binary.AppendVarint([]byte{0}, l.capacity)
		for _, u := range l.uses {
			key = binary.AppendVarint(binary.AppendVarint(binary.AppendVarint(key, int64(u.start)), u.length), u.need)
		}
		return string(key)
	}
	starts := []ground.VarID{l.start}
	for _, u := range l.uses {
		starts = append(starts, u.start)
	}
	slices.Sort(starts)
	key = []byte{1}
	for _, v := range starts {
		key = binary.AppendVarint(key, int64(v))
	}
	return string(key)
}

// addByMoment adds the resource if there is a load for each moment at which one of its tasks can start.
func (f *finder) addByMoment(group []*load) {
	var moments []int64
	for _, l := range group {
		moments = append(moments, l.moment)
	}
	unchecked := ground.DomainOf(moments...).Complement()
	if !slices.ContainsFunc(group[0].uses, func(u use) bool { return len(f.problem.Vars[u.start].Domain.Intersect(unchecked)) > 0 }) {
		f.addCumulative(group[0].uses, group[0].capacity, group)
	}
}

// addByStart adds each resource that has a load at the start of each of its tasks. Several may have the same tasks.
func (f *finder) addByStart(group []*load) {
	for n := len(group[0].uses) + 1; len(group) >= n; {
		var members []*load
		var uses []use
		var capacity int64
		for _, second := range group[1:] {
			if !f.meter.Spend(int64(n)) {
				return
			}
			uses, capacity = merged(group[0], second)
			if uses != nil {
				members = loadsOf(group, uses, capacity)
				if len(members) == n {
					break
				}
				f.meter.Spend(int64(n * len(group)))
			}
		}
		if len(members) < n {
			return
		}
		f.addCumulative(uses, capacity, members)
		group = slices.DeleteFunc(group, func(l *load) bool { return slices.Contains(members, l) })
	}
}

// merged returns the resource that the first load is of, if the second can be of it too and so shows the missing task.
func merged(first, second *load) (uses []use, capacity int64) {
	at := slices.IndexFunc(second.uses, func(u use) bool { return u.start == first.start })
	if at < 0 {
		return nil, 0
	}
	uses, capacity = append(slices.Clone(first.uses), second.uses[at]), first.capacity+second.uses[at].need
	slices.SortFunc(uses, func(a, b use) int { return cmp.Compare(a.start, b.start) })
	if !second.isOf(uses, capacity) {
		return nil, 0
	}
	return uses, capacity
}

// isOf reports whether the load is that of a resource at the start of one of its tasks.
func (l *load) isOf(uses []use, capacity int64) bool {
	at := slices.IndexFunc(uses, func(u use) bool { return u.start == l.start })
	return at >= 0 && l.capacity+uses[at].need == capacity && slices.Equal(l.uses[:at], uses[:at]) && slices.Equal(l.uses[at:], uses[at+1:])
}

// loadsOf returns one load of a resource for each start that has any.
func loadsOf(group []*load, uses []use, capacity int64) (members []*load) {
	seen := map[ground.VarID]bool{}
	for _, l := range group {
		if !seen[l.start] && l.isOf(uses, capacity) {
			seen[l.start], members = true, append(members, l)
		}
	}
	return members
}

func (f *finder) addCumulative(uses []use, capacity int64, members []*load) {
	tasks := make([]ground.Task, len(uses))
	for i, u := range uses {
		tasks[i] = ground.Task{Start: f.variable(u.start), Length: f.Const(u.length), Need: f.Const(u.need)}
	}
	r := Resource{Expr: f.Binary(ground.OpLe, f.Cumulative(tasks...), f.Const(capacity)), Replaces: true}
	for _, l := range members {
		f.found.Implied, f.found.Replaced = append(f.found.Implied, l.constraint), append(f.found.Replaced, l.constraint)
	}
	f.found.Resources = append(f.found.Resources, r)
}
