package plan

import (
	"math"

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
func ForecastOf(m *work.Meter, p *ground.Problem) (Forecast, error) {
	plan := New(p.Unranked(), Options{})
	if err := plan.prepare(m, plan.exhaustiveQuestion()); err != nil {
		return Forecast{}, err
	}
	return plan.forecast(m)
}

// Forecast is ForecastOf for the problem of some components. It uses the ordering that Describe found, if that was kept.
func (d Description) Forecast(m *work.Meter, components []int, problem func() *ground.Problem) (Forecast, error) {
	if studied := d.studied[components[0]]; studied != nil && len(components) == 1 {
		return studied.forecast(m)
	}
	return ForecastOf(m, problem())
}

func (p *Plan) exhaustiveQuestion() engine.Question {
	if p.problem.Objective != nil {
		return engine.Solving
	}
	return engine.Counting
}

func (p *Plan) forecast(m *work.Meter) (total Forecast, err error) {
	question := p.exhaustiveQuestion()
	for _, part := range p.parts {
		if part.temporal && (question == engine.Solving || !part.problem.Finite()) {
			total.Work += float64(readingWorkPerItem * part.size())
			continue
		}
		estimates := part.analyzed().Estimates(m, question, engine.Options{Memory: p.options.Memory, GroupSize: p.options.GroupSize})
		if len(estimates) == 0 {
			return Forecast{Work: math.Inf(1)}, m.Err()
		}
		total = Forecast{total.Work + estimates[0].Work, total.Reading + estimates[0].Setup}
	}
	return total, m.Err()
}
