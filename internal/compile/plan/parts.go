package plan

import (
	"errors"
	"slices"
	"sync/atomic"

	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// errNoSolution is how a job says that its part has none, which settles the whole problem.
var errNoSolution = errors.New("a part has no solution")

// A job answers a question about part i, in so many bytes of memory.
type job func(m *work.Meter, i int, memory int64) error

// eachPart does a job for each part, in parallel, until all are done or one returns an error.
// The parts take turns, so a hard one cannot keep an easy one from settling the matter, and a stopped
// optimisation has something for each. No job runs while afterRound does.
func (p *Plan) eachPart(m *work.Meter, do job, afterRound func()) error {
	if len(p.parts) == 1 {
		return do(m, 0, p.options.Memory)
	}
	open := make([]*turn, len(p.parts))
	for i := range open {
		open[i] = &turn{index: i}
	}
	defer func() { stopAll(open) }()
	var outOfMemory []int // refused their share of the memory, and wait for all of it
	for len(open) > 0 {
		// Tiny parts end in their first turn, so they need not share with all the others.
		const leastShare = 8 << 20
		share := max(p.options.Memory/int64(len(open)), min(leastShare, p.options.Memory/2))
		p.round(m, open, do, share)
		afterRound()
		if m.Err() != nil {
			return m.Err()
		}
		var unfinished []*turn
		for _, t := range open {
			var memory *engine.MemoryError
			switch {
			case !t.done:
				unfinished = append(unfinished, t)
			case errors.As(t.err, &memory):
				outOfMemory = append(outOfMemory, t.index)
			case t.err != nil:
				return t.err
			}
		}
		open = unfinished
	}
	for _, i := range outOfMemory {
		if err := do(m, i, p.options.Memory); err != nil {
			return err
		}
	}
	return nil
}

// round gives each turn one slice, until m stops. It charges m batch by batch, or many hard parts would run far past a budget.
func (p *Plan) round(m *work.Meter, turns []*turn, do job, memory int64) {
	for batch := range slices.Chunk(turns, batchSize) {
		var spent atomic.Int64
		work.Parallel(p.options.Workers, len(batch), func(i int) { spent.Add(batch[i].take(m, do, memory)) })
		if !m.Spend(spent.Load()) {
			return
		}
	}
}

const (
	slice     = 20 * work.Millisecond
	batchSize = 32 // not the number of cores, since where a budget ends would then depend on the machine
)

// A turn is a job that is done a slice at a time.
type turn struct {
	index int
	task  *work.Task
	done  bool
	err   error
}

// take gives the job one slice, and returns the work that it did.
func (t *turn) take(m *work.Meter, do job, memory int64) int64 {
	if t.task == nil {
		t.err = m.Context().Err()
		if t.err != nil {
			t.done = true
			return 0
		}
		t.task = work.NewTask(m.Context(), func(m *work.Meter) { t.err = do(m, t.index, memory) })
	}
	before := t.task.Used()
	t.done = t.task.Advance(slice)
	spent := t.task.Used() - before
	if t.done {
		t.task = nil
	}
	return spent
}

func stopAll(turns []*turn) {
	for _, t := range turns {
		if t.task != nil {
			t.task.Stop()
		}
	}
}
