package count

import (
	"math/big"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// A fork is a decision in force, at the level one above its place in the list.
type fork struct {
	side    core.Literal
	pending int32 // the decisions so far, this one too, whose opposite is still to come
	spare   bool  // its opposite is still to come, and is a count of the whole problem
	found   tally // the whole solutions on the side that came before
	given   bool  // another walker has that opposite
}

// A Cube is a part of a walk: the solutions in which all its literals hold.
type Cube []core.Literal

// Spare gives up the largest part that the walker has not begun, or returns nil. The walker must be paused by its meter.
func (w *Walker) Spare() (cube Cube) {
	for i := range w.forks[:min(w.Level(), len(w.forks))] {
		f := &w.forks[i]
		if f.spare && w.begun {
			f.spare, f.given = false, true
			w.donated++
			return append(cube, f.side.Not())
		}
		cube = append(cube, f.side)
	}
	return nil
}

// Cover counts the solutions in a cube from another walker of the same problem.
func (w *Walker) Cover(cube Cube) *big.Int {
	w.begun, w.learned, w.failed = true, nil, false
	var total tally
	consistent := w.settle()
	for _, f := range cube {
		consistent = consistent && !w.Fails(f)
		if consistent {
			w.decide(fork{side: f}, false)
			consistent = w.settle()
		}
	}
	if consistent {
		total = w.explore(w.vars)
	}
	w.Backtrack(0)
	w.Charge()
	return total.toBig()
}

func (w *Walker) decide(f fork, first bool) {
	level := w.Level()
	f.pending = w.pendingAt(level)
	if first {
		f.pending++
	}
	w.forks = append(w.forks[:level], f)
	w.stats.Nodes++
	w.Decide(f.side)
}

func (w *Walker) pendingAt(level int) int32 {
	if level == 0 {
		return 0
	}
	return w.forks[level-1].pending
}

// Found returns the solutions that the walk in progress is sure of. The walker must be paused by its meter.
func (w *Walker) Found() *big.Int {
	sum := new(big.Int)
	for i := range w.forks[:min(w.Level(), len(w.forks))] {
		sum.Add(sum, w.forks[i].found.toBig())
	}
	return sum
}
