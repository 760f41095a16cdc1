package strategy

import (
	"math/bits"

	"github.com/cspc-lang/cspc/internal/graph/heap"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
)

// Weights say how much each variable has had to do with conflicts, recent ones counting for more.
type Weights struct {
	of    []float64
	gain  float64
	decay float64
}

// NewWeights starts each of the problem's variables at its number of constraints, and those that the encoding added lower.
func NewWeights(e *encode.Encoding, decay float64) *Weights {
	const added = 0.01
	w := &Weights{of: make([]float64, e.Vars()), gain: 1, decay: decay}
	for v := range w.of {
		w.of[v] = added
	}
	for i := range e.Problem.Constraints {
		for _, v := range e.Problem.Constraints[i].Scope {
			w.of[encode.Var(v)]++
		}
	}
	return w
}

// Bump adds the current conflict to v's weight.
func (w *Weights) Bump(v core.Var) { w.of[v] += w.gain }

// Age makes later conflicts count for more. It reports whether it had to scale all weights down.
func (w *Weights) Age() (scaled bool) {
	const huge = 1e60
	w.gain /= w.decay
	if w.gain < huge {
		return false
	}
	for v := range w.of {
		w.of[v] /= huge
	}
	w.gain /= huge
	return true
}

// Score is v's weight for each value that it has left. A time that has no Boolean to stand in for it counts as one,
// or it would wait for every other variable however often it failed.
func (w *Weights) Score(e *encode.Encoding, v core.Var) float64 {
	if int(v) < len(e.Unordered) && e.Unordered[v] {
		return w.of[v] / 2
	}
	return w.of[v] / float64(e.Size(v))
}

// An order is a heap of variables by score. Scores fall on backtracking without its being told:
// the score in the heap is only ever too high, and is put right when it comes to the top.
type order struct {
	*encode.Encoding
	weights *Weights
	heap    heap.Heap
}

// key puts the highest score first.
func (o *order) key(v core.Var) int64 { return heap.FloatKey(-o.weights.Score(o.Encoding, v)) }

func (o *order) rebuild(weights *Weights) {
	o.weights = weights
	o.heap.Clear()
	for v, owner := range o.Owner {
		if owner == core.Var(v) {
			o.raise(owner)
		}
	}
	o.Work += int64(3 * len(o.Owner))
}

// raise puts v in the heap, or tells it that v's score may have risen.
func (o *order) raise(v core.Var) {
	if o.Fixed(v) {
		return
	}
	if key := o.key(v); !o.heap.Has(int32(v)) || key < o.heap.Key(int32(v)) {
		o.heap.Set(int32(v), key)
	}
}

// best returns the open variable with the highest score, or 0.
func (o *order) best() core.Var {
	for o.heap.Len() > 0 {
		top := o.heap.Least()
		if v := core.Var(top); o.Fixed(v) {
			o.heap.Remove(top)
		} else if key := o.key(v); key > o.heap.Key(top) {
			o.heap.Set(top, key)
		} else {
			return v
		}
		o.Work += int64(bits.Len(uint(o.heap.Len())) * 2 / 3)
	}
	return 0
}
