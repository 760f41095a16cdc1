package ground

import "slices"

// Regular returns the test that reading the items can lead the automaton from its first state to one of its last.
func (b *Builder) Regular(a Automaton, items ...*Expr) *Expr {
	return b.global(Expr{Op: OpRegular, Val: a.First, Set: &a.Last, Table: a.Moves}, items)
}

// Automaton returns the automaton of an OpRegular, which reads Args.
func (e *Expr) Automaton() Automaton { return Automaton{Moves: e.Table, First: e.Val, Last: *e.Set} }

type regular struct{ predicate }

func (regular) Traits() Traits { return Traits{Name: "regular", Noun: "automaton"} }

func (regular) value(e *Expr, values []int64) int64 {
	a := e.Automaton()
	states, next := append(make([]int64, 0, 8), a.First), make([]int64, 0, 8)
	for _, item := range e.Args {
		states, next = a.Step(next[:0], states, item.Eval(values)), states
	}
	return truth(slices.ContainsFunc(states, a.Last.Contains))
}

func (regular) parts(e *Expr) float64 {
	if e.Automaton().Deterministic() != nil {
		return float64(len(e.Args))
	}
	return float64(len(e.Args)) * float64(e.Table.Len())
}

// decompose is a chain with one helper for the state after each item.
func (regular) decompose(d *Decomposer, e *Expr) *Expr {
	a := e.Automaton()
	dfa := a.Deterministic()
	if dfa == nil {
		return d.reachableStates(a, e.Args)
	}
	state := d.Const(DFAStart)
	for i := 0; i < len(e.Args) && d.afford(1+len(dfa.Symbols)); i++ {
		move := d.Sum(0, d.Scale(int64(dfa.Columns()), state), d.column(dfa, e.Args[i]))
		state = d.define(d.Element(move, 0, dfa.next))
	}
	return d.InSet(state, dfa.Accepting(a.Last))
}

// column returns DFA.Column of an item.
func (d *Decomposer) column(dfa *DFA, item *Expr) *Expr {
	within := d.hull(item)
	var terms []*Expr
	for i, symbol := range dfa.Symbols {
		if within.Lo <= symbol && symbol <= within.Hi {
			terms = append(terms, d.Scale(int64(i+1), d.Binary(OpEq, item, d.Const(symbol))))
		}
	}
	if len(terms) == 0 {
		return d.Const(0)
	}
	// At most one term is not 0, so this is their sum, but with a range that stays within the columns.
	return d.Extreme(OpMax, terms...)
}

// reachableStates decomposes an automaton that is too large to make deterministic,
// with a truth value for whether each state can be reached after each item.
func (d *Decomposer) reachableStates(a Automaton, items []*Expr) *Expr {
	states, reached := []int64{a.First}, map[int64]*Expr{a.First: True}
	for i := 0; i < len(items) && d.afford(a.Moves.Len()); i++ {
		var targets []int64
		ways := map[int64][]*Expr{}
		for _, from := range states {
			for _, move := range a.MovesFrom(from) {
				way := reached[from]
				if move.Value != Any {
					way = d.And(way, d.Binary(OpEq, items[i], d.Const(move.Value)))
				}
				if ways[move.To] == nil {
					targets = append(targets, move.To)
				}
				ways[move.To] = append(ways[move.To], way)
			}
		}
		for _, to := range targets {
			reached[to] = d.define(d.Or(ways[to]...))
		}
		states = targets
	}
	var accepted []*Expr
	for _, state := range states {
		if a.Last.Contains(state) {
			accepted = append(accepted, reached[state])
		}
	}
	return d.Or(accepted...)
}
