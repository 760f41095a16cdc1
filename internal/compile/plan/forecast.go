package plan

import (
	"math"

	"github.com/cspc-lang/cspc/internal/compile/estimate"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Forecast is the work that the structural methods should need to go through all the solutions of a problem.
type Forecast struct {
	Work    float64 // infinite if none of them applies
	Reading float64 // the part of it that any method must do
}

// ForecastOf estimates what it costs to optimise a problem or, without an objective, to count its solutions.
func ForecastOf(m *work.Meter, p *ground.Problem) (total Forecast, err error) {
	question := engine.Counting
	if p.Objective != nil {
		question = engine.Solving
	}
	plan := New(p.Unranked(), Options{})
	if err := plan.prepare(m, question); err != nil {
		return total, err
	}
	for _, part := range plan.parts {
		if part.temporal && (question == engine.Solving || !part.problem.Finite()) {
			total.Work += float64(readingWorkPerItem * part.size())
			continue
		}
		estimates := estimate.New(part.problem).Estimates(m, question, engine.Options{Memory: plan.options.Memory, GroupSize: plan.options.GroupSize})
		if len(estimates) == 0 {
			return Forecast{Work: math.Inf(1)}, m.Err()
		}
		total = Forecast{total.Work + estimates[0].Work, total.Reading + estimates[0].Setup}
	}
	return total, m.Err()
}
