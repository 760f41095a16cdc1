package pipeline

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/cspc-lang/cspc/internal/advice/explain"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Windows is the answer of Model.Windows. If its timetable has a Cycle, there is no schedule.
type Windows struct {
	*temporal.Timetable
	Objective *big.Rat        // as written, if it was held at its best
	Distance  temporal.Window // between the two points that were asked about

	Conflict *explain.Conflict // behind the Cycle; perhaps nil or not minimal after a Stop
	Stop     error
}

// Windows finds the earliest and latest value of each time point, perhaps among the best solutions only, and the bounds on
// the distance between two points, if those are given. Half a timetable proves nothing, so being stopped in it is an error.
func (m *Model) Windows(meter *work.Meter, atBest bool, between []ground.VarID) (w Windows, err error) {
	w.Timetable, err = temporal.Windows(meter, &m.Problem)
	if err != nil {
		return Windows{}, err
	}
	if w.Cycle != nil {
		w.Conflict, err = explain.FindTemporal(meter, m.Model)
		if w.Conflict == nil && err == nil {
			// The cycle runs through a bound that was inferred from constraints of other kinds.
			w.Conflict, err = explain.Find(meter, m.Model)
		}
		err = m.settle(err, &w.Stop)
		return w, err
	}
	if atBest {
		best, err := w.HoldAtBest(meter)
		if _, refused := errors.AsType[*engine.ShapeError](err); refused {
			return Windows{}, fmt.Errorf("--at-best does not apply to this model: %w", err)
		} else if err != nil {
			return Windows{}, err
		}
		w.Objective = m.AsWritten(best)
	}
	if between != nil {
		w.Distance, err = w.Between(meter, between[0], between[1])
	}
	return w, err
}
