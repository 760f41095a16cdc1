package pipeline

import (
	"github.com/cspc-lang/cspc/internal/advice/explain"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// An Explanation says whether a model has a solution, and if not, why.
type Explanation struct {
	Status   engine.Status     // Sat, Unsat or Unknown
	Conflict *explain.Conflict // when Unsat; perhaps not minimal if the work was stopped
	Stop     error
}

// Explain finds a minimal conflict. Once the meter's context is done, the caller must not use the meter again.
func (m *Model) Explain(meter *work.Meter) (Explanation, error) {
	// A stopped proof has nothing to show, and on a large model is slow to wind up.
	conflict, err := work.UnlessStopped(meter.Context(), func() (*explain.Conflict, error) { return explain.Prove(meter, m.Model) })
	answer := Explanation{Status: engine.Sat, Conflict: conflict}
	switch {
	case conflict != nil:
		answer.Status, err = engine.Unsat, conflict.Shrink(meter)
	case err != nil:
		answer.Status = engine.Unknown
	}
	err = m.settle(err, &answer.Stop)
	return answer, err
}
