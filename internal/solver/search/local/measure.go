package local

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// isMeasured reports whether measureOf knows how far e is from holding.
func isMeasured(e *ground.Expr) bool {
	const mostCells, mostMoves = 400, 1 << 14
	switch e.Op {
	case ground.OpInSet:
		return len(*e.Set) > 1
	case ground.OpInTable:
		return len(e.Table.Cells) > 0 && len(e.Table.Cells) <= mostCells
	case ground.OpRegular:
		dfa := e.Automaton().Deterministic()
		return dfa != nil && len(dfa.Subsets)*dfa.Columns()*len(e.Args) <= mostMoves
	default:
		return e.IsCircuit()
	}
}

func measureOf(e *ground.Expr) function {
	switch e.Op {
	case ground.OpInSet:
		return setDistance{e}
	case ground.OpInTable:
		return rowDistance{e}
	case ground.OpRegular:
		return newWordDistance(e)
	case ground.OpAllDifferent:
		return &sortedRepeats{items: e.Args}
	default:
		return &strayNodes{circuit: e, seen: make([]bool, len(e.Args))}
	}
}

// setDistance is the distance up to the next member of a set, or down to its last.
type setDistance struct{ *ground.Expr }

func (s setDistance) value(g *graph, _ []edge) int64 {
	x := s.Args[0].Eval(g.values)
	gap := s.Set.Ceiling(x) - x
	g.steps += 6
	return max(gap, -gap)
}

func (s setDistance) aim(g *graph, children []edge, random *rand.Rand, _, _ int64) target {
	x := s.Args[0].Eval(g.values)
	if random.IntN(2) == 0 {
		in := pick(random, *s.Set)
		return target{children[0].node, min(max(x, in.Lo), in.Hi)}
	}
	return target{children[0].node, s.Set.Ceiling(x)}
}

// rowDistance is the fewest arguments that differ from a row of a table.
type rowDistance struct{ *ground.Expr }

func (r rowDistance) value(g *graph, _ []edge) int64 {
	least := int64(len(r.Args))
	for row := range slices.Chunk(r.Table.Cells, r.Table.Arity) {
		var differing int64
		for i, cell := range row {
			differing += bit(cell != ground.Any && cell != r.Args[i].Eval(g.values))
		}
		least = min(least, differing)
	}
	g.steps += int64(2 * len(r.Table.Cells))
	return least
}

func (r rowDistance) aim(g *graph, children []edge, random *rand.Rand, now, want int64) target {
	if column := random.IntN(len(r.Args)); r.Args[column].Op == ground.OpVar {
		return target{int32(r.Args[column].Val), r.Table.Row(random.IntN(r.Table.Len()))[column]}
	}
	return blind{}.aim(g, children, random, now, want)
}

// wordDistance is the fewest items that must change for an automaton to accept.
type wordDistance struct {
	blind
	items       []*ground.Expr
	dfa         *ground.DFA
	accepting   ground.Domain
	costs, next []int64 // by state
}

func newWordDistance(e *ground.Expr) *wordDistance {
	a := e.Automaton()
	dfa := a.Deterministic()
	states := len(dfa.Subsets)
	return &wordDistance{items: e.Args, dfa: dfa, accepting: dfa.Accepting(a.Last), costs: make([]int64, states), next: make([]int64, states)}
}

func (w *wordDistance) value(g *graph, _ []edge) int64 {
	state := ground.DFAStart
	for _, item := range w.items {
		state = w.dfa.Next(state, w.dfa.Column(item.Eval(g.values)))
	}
	g.steps += int64(6 * len(w.items))
	if w.accepting.Contains(int64(state)) {
		return 0
	}
	hopeless := int64(len(w.items) + 1)
	for state := range w.costs {
		w.costs[state] = hopeless * bit(!w.accepting.Contains(int64(state)))
	}
	for _, item := range slices.Backward(w.items) {
		read := w.dfa.Column(item.Eval(g.values))
		for state := range w.next {
			w.next[state] = hopeless
			for column := range w.dfa.Columns() {
				w.next[state] = min(w.next[state], w.costs[w.dfa.Next(state, column)]+bit(column != read))
			}
		}
		w.costs, w.next = w.next, w.costs
		g.steps += int64(len(w.costs) * w.dfa.Columns())
	}
	return w.costs[ground.DFAStart]
}

// sortedRepeats counts the items that equal an earlier one, where their values are too many to have a cell each.
type sortedRepeats struct {
	blind
	items  []*ground.Expr
	sorted []int64
}

func (r *sortedRepeats) value(g *graph, _ []edge) int64 {
	r.sorted = r.sorted[:0]
	for _, item := range r.items {
		r.sorted = append(r.sorted, item.Eval(g.values))
	}
	slices.Sort(r.sorted)
	g.steps += int64(12 * len(r.items))
	return int64(len(r.items) - len(slices.Compact(r.sorted)))
}

// strayNodes counts the nodes that a circuit should visit and that the walk from the first of them does not, and one more if that does not close.
type strayNodes struct {
	blind
	circuit *ground.Expr
	seen    []bool
}

func (s *strayNodes) value(g *graph, _ []edge) (stray int64) {
	first, next := s.circuit.Successors()
	start := int64(-1)
	for i, successor := range slices.Backward(next) {
		s.seen[i] = s.circuit.Op == ground.OpSubcircuit && successor.Eval(g.values) == first+int64(i)
		if !s.seen[i] {
			stray, start = stray+1, int64(i)
		}
	}
	at := start
	for ; at >= 0 && at < int64(len(next)) && !s.seen[at]; at = next[at].Eval(g.values) - first {
		s.seen[at] = true
		stray--
	}
	g.steps += int64(5 * len(next))
	return stray + bit(at != start)
}

// overload is the need above a limit, added up over all moments.
type overload struct {
	tasks  []ground.Task
	limit  *ground.Expr
	events []event
}

type event struct{ at, by int64 }

func (o *overload) value(g *graph, _ []edge) (area int64) {
	area, _ = o.sweep(g)
	return area
}

// sweep also returns the last moment at which an overload starts.
func (o *overload) sweep(g *graph) (area, moment int64) {
	o.events = o.events[:0]
	for _, t := range o.tasks {
		if length := t.Length.Eval(g.values); length > 0 && t.Present.Holds(g.values) {
			start, need := t.Start.Eval(g.values), t.Need.Eval(g.values)
			o.events = append(o.events, event{start, need}, event{start + length, -need})
		}
	}
	slices.SortFunc(o.events, func(a, b event) int { return cmp.Compare(a.at, b.at) })
	g.steps += int64(80 * len(o.tasks))
	limit := o.limit.Eval(g.values)
	area, load := max(-limit, 0), int64(0)
	for i := 1; i < len(o.events); i++ {
		load += o.events[i-1].by
		if span := o.events[i].at - o.events[i-1].at; load > limit && span > 0 {
			area, moment = area+(load-limit)*span, o.events[i-1].at
		}
	}
	return area, moment
}

// aim moves a task that is in an overload to where another ends or starts.
func (o *overload) aim(g *graph, children []edge, random *rand.Rand, now, want int64) target {
	_, moment := o.sweep(g)
	for range o.tasks {
		t := pick(random, o.tasks)
		start, length := t.Start.Eval(g.values), t.Length.Eval(g.values)
		if t.Start.Op != ground.OpVar || moment < start || moment >= start+length || len(o.events) == 0 {
			continue
		}
		to := pick(random, o.events)
		return target{int32(t.Start.Val), to.at - length*bit(to.by > 0)}
	}
	return blind{}.aim(g, children, random, now, want)
}
