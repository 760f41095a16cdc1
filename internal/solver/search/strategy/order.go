package strategy

import (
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
	if w.gain /= w.decay; w.gain < huge {
		return false
	}
	for v := range w.of {
		w.of[v] /= huge
	}
	w.gain /= huge
	return true
}

// Score is v's weight for each value that it has left.
func (w *Weights) Score(e *encode.Encoding, v core.Var) float64 { return w.of[v] / float64(e.Size(v)) }

// An order is a heap of variables by score. Scores fall on backtracking without its being told:
// a key is only ever too high, and is put right when it comes to the top.
type order struct {
	*encode.Encoding
	weights *Weights
	heap    []ranked
	place   []int32 // by variable; -1 if absent
}

type ranked struct {
	key float64
	v   core.Var
}

func (o *order) rebuild(weights *Weights) {
	o.weights, o.heap = weights, o.heap[:0]
	for v := range o.place {
		o.place[v] = -1
	}
	for v, owner := range o.Owner {
		if owner == core.Var(v) {
			o.raise(owner)
		}
	}
	o.Work += int64(3 * len(o.place))
}

// raise puts v in the heap, or tells it that v's score may have risen.
func (o *order) raise(v core.Var) {
	if o.Fixed(v) {
		return
	}
	item, at := ranked{o.weights.Score(o.Encoding, v), v}, o.place[v]
	if at < 0 {
		at, o.heap = int32(len(o.heap)), append(o.heap, item)
	} else if item.key <= o.heap[at].key {
		return
	}
	for parent := (at - 1) / 2; at > 0 && o.heap[parent].key < item.key; at, parent = parent, (parent-1)/2 {
		o.put(at, o.heap[parent])
	}
	o.put(at, item)
}

func (o *order) put(at int32, item ranked) { o.heap[at], o.place[item.v] = item, at }

// best returns the open variable with the highest score, or 0.
func (o *order) best() core.Var {
	for len(o.heap) > 0 {
		top := o.heap[0]
		if o.Fixed(top.v) {
			last := len(o.heap) - 1
			o.place[top.v], top, o.heap = -1, o.heap[last], o.heap[:last]
		} else if score := o.weights.Score(o.Encoding, top.v); score < top.key {
			top.key = score
		} else {
			return top.v
		}
		if len(o.heap) > 0 {
			o.sink(top)
		}
	}
	return 0
}

// sink puts an item at the top, and lets it fall into place.
func (o *order) sink(item ranked) {
	at, n := int32(0), int32(len(o.heap))
	for child := int32(1); child < n; at, child = child, 2*child+1 {
		if child+1 < n && o.heap[child+1].key > o.heap[child].key {
			child++
		}
		if o.heap[child].key <= item.key {
			break
		}
		o.put(at, o.heap[child])
		o.Work++
	}
	o.put(at, item)
}
