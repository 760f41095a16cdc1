package diagram

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
)

// An entry is a residual that is still open: of a constraint, or of an output whose value is wanted.
type entry struct {
	residual int32
	output   int32 // graph.None for a constraint
}

// entrySets numbers sets of entries. They are the states of the automaton that reads a block, and 0 is the empty one.
type entrySets struct {
	ids   map[string]int32
	all   [][]entry
	key   []byte
	bytes int64 // about what they take
}

func (s *entrySets) intern(entries []entry) int32 {
	slices.SortFunc(entries, func(a, b entry) int {
		return cmp.Compare(int64(a.residual)<<32+int64(a.output), int64(b.residual)<<32+int64(b.output))
	})
	entries, s.key = slices.Compact(entries), s.key[:0]
	for _, e := range entries {
		s.key = binary.AppendVarint(binary.AppendVarint(s.key, int64(e.residual)), int64(e.output))
	}
	id, known := s.ids[string(s.key)]
	if !known {
		if s.ids == nil {
			s.ids = map[string]int32{}
		}
		const bytesPerMember = 8
		id, s.bytes = int32(len(s.all)), s.bytes+int64(bytesPerEntry+len(s.key)+bytesPerMember*len(entries))
		s.ids[string(s.key)], s.all = id, append(s.all, slices.Clone(entries))
	}
	return id
}

// A move is a value read in a state, in a layer at which a set of entries begins.
type move struct {
	state, begun int32
	value        int64
}

// An outcome is the state after a move, or graph.None if a constraint fails, and the outputs that the move settles.
type outcome struct {
	state   int32
	settled int32 // a set of entries whose residuals are constants other than 0
}

func (c *Compiler) outcomeOf(key move) outcome {
	known, found := c.moves[key]
	if !found {
		known = c.workOut(key)
		c.moves[key] = known
		c.bytes += bytesPerEntry
	}
	return known
}

func (c *Compiler) workOut(key move) outcome {
	open, settled := make([]entry, 0, 64), []entry(nil)
	for _, set := range [2]int32{key.state, key.begun} {
		c.meter.Record(40 + 5*int64(len(c.sets.all[set])))
		for _, e := range c.sets.all[set] {
			next := c.after(c.all[e.residual], key.value)
			e.residual = next.id
			switch {
			case !isConst(next.expr):
				open = append(open, e)
			case e.output == graph.None && next.expr.Val == 0:
				return outcome{state: graph.None}
			case e.output != graph.None && next.expr.Val != 0:
				settled = append(settled, e)
			}
		}
	}
	return outcome{c.sets.intern(open), c.sets.intern(settled)}
}

// following returns the automaton that follows entries, given by the layers at which they begin.
// It gives an arc that settles some of the outputs a label that has their amounts.
func (c *Compiler) following(d *Diagram, entries [][]entry, outputs []Output) transition {
	begun := make([]int32, len(entries))
	for layer := range entries {
		begun[layer] = c.sets.intern(entries[layer])
	}
	labels := map[[2]int32]int32{}
	return func(layer int, state int32, a arc) (next, label int32) {
		if c.full() {
			return 0, graph.None // which leaves a wrong graph, but Compile returns none
		}
		old := d.Labels[a.label]
		result := c.outcomeOf(move{state, begun[layer], d.Choices[old.Choice].Value})
		switch {
		case result.state == graph.None:
			return 0, graph.None
		case result.settled == 0:
			return result.state, a.label
		}
		label, known := labels[[2]int32{a.label, result.settled}]
		if !known {
			amounts := slices.Clone(old.Amounts)
			for _, e := range c.sets.all[result.settled] {
				amounts = append(amounts, Amount{outputs[e.output].Sum, outputs[e.output].Coef * c.all[e.residual].expr.Val})
			}
			label, d.Labels = int32(len(d.Labels)), append(d.Labels, Label{old.Choice, Collect(amounts)})
			labels[[2]int32{a.label, result.settled}] = label
		}
		return result.state, label
	}
}
