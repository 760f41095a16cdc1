package strategy

import "github.com/cspc-lang/cspc/internal/solver/search/core"

// Probe raises the bound from below: it assumes a cost a little above the bound, and tries to refute that. Its steps
// grow while refutations come easily. A solution that it finds instead is much better than the best.
func (w *Worker) Probe() {
	const easy = 200 // conflicts
	var step uint64
	for w.Synchronise(); w.Meter.Err() == nil && !w.Refuted(); w.Synchronise() {
		least, before := w.Min(w.Cost), w.Stats.Backtracks
		step = min(step, uint64(w.Max(w.Cost)-least)/2)
		aim := w.AtMost(w.Cost, least+int64(step))
		switch answer := w.Search([]core.Literal{aim}, easy); {
		case answer == Found:
			w.report()
		case answer == Paused:
			step /= 2
		case answer == Impossible && !w.Refuted():
			w.Rewind(0)
			w.Require(aim.Not())
			if w.Stats.Backtracks-before < easy/2 {
				step = min(2*step+1, 1<<62)
			}
		}
	}
	if w.Refuted() {
		w.shared.Complete()
	}
}
