package plan

import (
	"encoding/binary"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A wheel goes round the solutions of one part. It remembers as many as its memory allows, and finds the rest again each time round.
type wheel struct {
	*errand
	method   engine.Method
	seen     []ground.Solution // the first ones
	room     int               // for so many
	complete bool              // seen has them all
	position int

	source *rival          // may be nil
	known  map[string]bool // what the source is not to hand over, since it need not keep an earlier one's order
}

// open finds the first solution. So many wheels turn after this one.
func (w *wheel) open(m *work.Meter, e *errand, after int) error {
	const mostCached, mostKeptOpen = 32 << 20, 64
	winner, err := e.race(m)
	if err != nil {
		return err
	}
	if winner.done {
		return errNoSolution
	}
	*w = wheel{errand: e, method: winner.Method, seen: []ground.Solution{winner.solution.Clone()}, source: winner}
	if after > 0 {
		w.room = int(min(e.options.Memory/4, mostCached)) / (64 + 8*len(e.vars))
	}
	if after > mostKeptOpen {
		w.close()
	}
	return nil
}

func (w *wheel) close() {
	if w.source != nil {
		w.source.stop()
		w.source = nil
	}
}

// turn puts the next solution in the whole, or reports false and puts in the first.
func (w *wheel) turn(m *work.Meter, whole *ground.Solution) (bool, error) {
	if w.position++; w.position < len(w.seen) {
		w.place(whole, w.seen[w.position])
		return true, nil
	}
	if !w.complete {
		if err := w.findNext(m); err != nil {
			return false, err
		}
	}
	if w.source == nil {
		w.complete, w.position = w.position == len(w.seen), 0
		w.place(whole, w.seen[0])
		return false, nil
	}
	if w.place(whole, w.source.solution); len(w.seen) < w.room {
		w.seen = append(w.seen, w.source.solution.Clone())
	}
	return true, nil
}

// findNext leaves the source waiting with a solution that is new this time round, or nil if there is none.
func (w *wheel) findNext(m *work.Meter) error {
	if w.source == nil {
		w.source, w.known = w.start(m, w.method), make(map[string]bool, len(w.seen))
		for _, solution := range w.seen {
			w.known[solutionKey(solution)] = true
		}
	}
	for w.source.advance(m, work.Unlimited/2) {
		if source := w.source; source.done {
			w.source = nil
			return source.err
		}
		if w.known == nil || !w.known[solutionKey(w.source.solution)] {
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
