package plan

import (
	"encoding/binary"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A solutionIterator cycles through the solutions of one part. It remembers as many as its memory allows, and finds the rest again each time round.
type solutionIterator struct {
	*query
	method   engine.Method
	seen     []ground.Solution // the first ones
	room     int               // for so many
	complete bool              // seen has them all
	position int

	source *methodRun      // may be nil
	known  map[string]bool // what the source is not to hand over, since it need not keep an earlier one's order
}

// open finds the first solution. So many iterators are slower than this one in the odometer.
func (it *solutionIterator) open(m *work.Meter, q *query, after int) error {
	const mostCached, mostKeptOpen = 32 << 20, 64
	winner, err := q.race(m)
	if err != nil {
		return err
	}
	if winner.done {
		return errNoSolution
	}
	*it = solutionIterator{query: q, method: winner.Method, seen: []ground.Solution{winner.solution.Clone()}, source: winner}
	if after > 0 {
		it.room = int(min(q.options.Memory/4, mostCached)) / (64 + 8*len(q.vars))
	}
	if after > mostKeptOpen {
		it.close()
	}
	return nil
}

func (it *solutionIterator) close() {
	if it.source != nil {
		it.source.stop()
		it.source = nil
	}
}

// next puts the next solution in the whole, or reports false and puts in the first.
func (it *solutionIterator) next(m *work.Meter, whole *ground.Solution) (bool, error) {
	it.position++
	if it.position < len(it.seen) {
		it.place(whole, it.seen[it.position])
		return true, nil
	}
	if !it.complete {
		if err := it.findNext(m); err != nil {
			return false, err
		}
	}
	if it.source == nil {
		it.complete, it.position = it.position == len(it.seen), 0
		it.place(whole, it.seen[0])
		return false, nil
	}
	it.place(whole, it.source.solution)
	if len(it.seen) < it.room {
		it.seen = append(it.seen, it.source.solution.Clone())
	}
	return true, nil
}

// findNext leaves the source waiting with a solution that is new this time round, or nil if there is none.
func (it *solutionIterator) findNext(m *work.Meter) error {
	if it.source == nil {
		it.source, it.known = it.startRun(m, it.method), make(map[string]bool, len(it.seen))
		for _, solution := range it.seen {
			it.known[solutionKey(solution)] = true
		}
	}
	for it.source.advance(m, work.Unlimited/2) {
		if source := it.source; source.done {
			it.source = nil
			return source.err
		}
		if it.known == nil || !it.known[solutionKey(it.source.solution)] {
			return nil
		}
	}
	return m.Err()
}

func solutionKey(solution ground.Solution) string {
	var key []byte
	for v, value := range solution.Ints {
		if solution.Reals != nil && solution.Reals[v] != nil {
			key = append(append(key, solution.Reals[v].String()...), ' ')
		} else {
			key = binary.AppendVarint(key, value)
		}
	}
	return string(key)
}
