package subsolver

import (
	"errors"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/engine"
)

// The allowance of memory covers all that search keeps beyond one encoding, which is in proportion to the problem.

// Allowance returns the bytes that search may keep under the options. However few those allow, it gets enough for small problems.
func Allowance(options engine.Options) int64 {
	const least, unlimited = 16 << 20, 1 << 50
	if options.Memory <= 0 {
		return unlimited
	}
	return max(options.Memory, least)
}

// sharers is how many subsolvers usually keep much at the same time.
const sharers = 4

// bytes returns what a worker's solver takes.
func (w *worker) bytes() int64 {
	if w.solver == nil || w.state == returned {
		return 0
	}
	return w.solver.EncodedBytes() + w.solver.SearchBytes()
}

// kept returns the bytes that count against the allowance.
func (r *run) kept() int64 {
	total := -r.encodingBytes
	for _, w := range r.workers {
		total += w.bytes()
	}
	return total
}

// roomToEncode refuses a further encoding that would leave less than half of the allowance for searching.
func (r *run) roomToEncode() error {
	if needed, allowed := r.kept()+r.encodingBytes, Allowance(r.options); needed > allowed/2 {
		return &engine.MemoryError{Needed: float64(2 * needed), Allowed: allowed}
	}
	return nil
}

// boundMemory stops workers while too much is kept: the largest, but the first only when it is the last.
func (r *run) boundMemory() {
	for allowed := Allowance(r.options); r.kept() > allowed; {
		largest := r.workers[0]
		for _, w := range r.workers[1:] {
			if w.bytes() > 0 && (largest == r.workers[0] || w.bytes() > largest.bytes()) {
				largest = w
			}
		}
		needed := r.kept()
		largest.task.Stop()
		largest.state, largest.solver = returned, nil
		largest.err = &engine.MemoryError{Needed: float64(needed), Allowed: allowed}
	}
}

// failure returns the error that ends the search. A worker's lack of memory does so only if no other can find a first solution or a proof.
func (r *run) failure() error {
	var lack error
	for _, w := range r.workers {
		var memory *engine.MemoryError
		if errors.As(w.err, &memory) {
			lack = w.err
		} else if w.err != nil {
			return w.err
		}
	}
	hopeful := func(w *worker) bool {
		return w.state != returned && w.state != asleep && (!w.subsolver.Heuristic || r.pool.best != nil)
	}
	if lack == nil || slices.ContainsFunc(r.workers, hopeful) {
		return nil
	}
	return lack
}
