package ground

import (
	"encoding/binary"
	"slices"
	"sync"
)

// An Automaton is a finite automaton, which may be nondeterministic.
type Automaton struct {
	Moves *Table // of (state, value, state); only the value may be Any
	First int64
	Last  Domain
}

// A Move leads to a state on reading a value, which may be Any.
type Move struct{ Value, To int64 }

// A moveIndex is what the automata that share a table of moves have worked out about it.
type moveIndex struct {
	from map[int64][]Move
	dfas sync.Map // *DFA, by first state
}

func (a Automaton) index() *moveIndex {
	if known := a.Moves.moves.Load(); known != nil {
		return known
	}
	index := &moveIndex{from: map[int64][]Move{}}
	for row := range slices.Chunk(a.Moves.Cells, a.Moves.Arity) {
		index.from[row[0]] = append(index.from[row[0]], Move{row[1], row[2]})
	}
	a.Moves.moves.CompareAndSwap(nil, index)
	return a.Moves.moves.Load()
}

// MovesFrom returns the moves that leave a state, in the table's order.
func (a Automaton) MovesFrom(state int64) []Move { return a.index().from[state] }

// Step returns the states that reading a value leads to from any of the given ones, ascending. It reuses the memory of room.
func (a Automaton) Step(room, states []int64, value int64) []int64 {
	next := room[:0]
	for _, state := range states {
		for _, move := range a.MovesFrom(state) {
			if move.Value == value || move.Value == Any {
				next = append(next, move.To)
			}
		}
	}
	slices.Sort(next)
	return slices.Compact(next)
}

// A DFA is an automaton after the subset construction. Its states are numbered from 0, and each has one move on every value.
type DFA struct {
	Symbols []int64   // the values that some move names, ascending
	Subsets [][]int64 // by state: the automaton's states that it stands for
	next    *Expr     // a constant list, by state and then column
}

// The states that every DFA has.
const (
	DFADead  = 0 // the empty subset
	DFAStart = 1
)

// Columns returns the number of classes of values: those that no move names, and then each symbol.
func (d *DFA) Columns() int { return len(d.Symbols) + 1 }

// Column returns the class of a value.
func (d *DFA) Column(value int64) int {
	if at, named := slices.BinarySearch(d.Symbols, value); named {
		return at + 1
	}
	return 0
}

// Next returns the state after reading a value of the given class.
func (d *DFA) Next(state, column int) int { return int(d.next.Args[state*d.Columns()+column].Val) }

// Accepting returns the states that stand for one of the last.
func (d *DFA) Accepting(last Domain) Domain {
	var accepting []int64
	for state, subset := range d.Subsets {
		if slices.ContainsFunc(subset, last.Contains) {
			accepting = append(accepting, int64(state))
		}
	}
	return DomainOf(accepting...)
}

// Deterministic returns the automaton as a DFA, or nil if that would be far larger. It works that out only once.
func (a Automaton) Deterministic() *DFA {
	dfa, known := a.index().dfas.Load(a.First)
	if !known {
		dfa, _ = a.index().dfas.LoadOrStore(a.First, a.subsetConstruction())
	}
	return dfa.(*DFA)
}

func (a Automaton) subsetConstruction() *DFA {
	const spareStates, mostCells, mostSteps = 1 << 10, 1 << 20, 1 << 26
	dfa := &DFA{}
	for row := range slices.Chunk(a.Moves.Cells, a.Moves.Arity) {
		if row[1] != Any {
			dfa.Symbols = append(dfa.Symbols, row[1])
		}
	}
	slices.Sort(dfa.Symbols)
	dfa.Symbols = slices.Compact(dfa.Symbols)

	var b Builder
	numbers := map[string]*Expr{}
	numberOf := func(subset []int64) *Expr {
		var key []byte
		for _, state := range subset {
			key = binary.AppendVarint(key, state)
		}
		if numbers[string(key)] == nil {
			numbers[string(key)] = b.Const(int64(len(dfa.Subsets)))
			dfa.Subsets = append(dfa.Subsets, subset)
		}
		return numbers[string(key)]
	}
	numberOf(nil)
	numberOf([]int64{a.First})
	var next []*Expr
	values := append([]int64{Any}, dfa.Symbols...) // Any matches only the moves that every value takes
	for state, steps := 0, 0; state < len(dfa.Subsets); state++ {
		for _, from := range dfa.Subsets[state] {
			steps += len(values) * len(a.MovesFrom(from))
		}
		if len(dfa.Subsets) > a.Moves.Len()+spareStates || len(next)+len(values) > mostCells || steps > mostSteps {
			return nil
		}
		for _, value := range values {
			next = append(next, numberOf(a.Step(nil, dfa.Subsets[state], value)))
		}
	}
	dfa.next = b.List(next...)
	return dfa
}
