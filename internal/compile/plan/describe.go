package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Step is the method that is expected to solve a component, and why.
type Step struct {
	Variables int           `json:"variables"`
	Method    engine.Method `json:"method"`
	Reason    string        `json:"reason"`
}

// A Description is the plan for a problem. The zero value is none.
type Description struct {
	Steps []Step // by component of the unranked problem

	studied map[int]*Plan // some of the components that are no trees, with their orderings, for Forecast
}

// Describe plans, with no more than a moment's try at solving.
func Describe(m *work.Meter, p *ground.Problem) (Description, error) {
	const mostStudied = 64
	unranked, studied := len(p.Tiebreaks) == 0, map[int]*Plan{}
	if weighted := weigh(p); weighted != nil {
		p = weighted
	} else {
		p = p.Unranked()
	}
	components, extractor := p.Components(), ground.NewExtractor(p)
	steps := make([]Step, len(components))
	trials := trialWorkInAll
	for i, c := range components {
		step := &steps[i]
		step.Variables = len(c.Vars)
		switch {
		case !m.Spend(int64(len(c.Vars))):
		case len(c.Constraints)+len(c.Terms) == 0:
			step.Method, step.Reason = trivialMethod(p.Temporal(c)), "nothing constrains it, so any value will do"
		case p.Temporal(c):
			step.Method, step.Reason = engine.Temporal, temporalReason
		default:
			own := New(extractor.Extract(c), Options{})
			step.Method, step.Reason = own.describe(m, &trials)
			if unranked && len(own.parts) > 0 && step.Method != engine.Tree && len(studied) < mostStudied {
				studied[i] = own
			}
		}
		if m.Err() != nil {
			return Description{}, m.Err()
		}
	}
	return Description{steps, studied}, nil
}

// trivialMethod is credited where simplifying leaves nothing to solve.
func trivialMethod(temporal bool) engine.Method {
	if temporal {
		return engine.Temporal
	}
	return engine.Tree
}

// describe speaks for the largest part of a component. It takes the work of any trial from trials.
func (p *Plan) describe(m *work.Meter, trials *int64) (engine.Method, string) {
	err := p.prepare(m, engine.Solving)
	if p.failed {
		return engine.Search, "propagating its fixed values already shows that it has no solution"
	}
	if err != nil || len(p.parts) == 0 {
		return trivialMethod(false), "fixed values and constraints on single variables settle it"
	}
	largest := slices.MaxFunc(p.parts, func(a, b *part) int { return cmp.Compare(len(a.vars), len(b.vars)) })
	method, reason := newChooser(&query{part: largest, question: engine.Solving, options: p.options}).firstChoice(m)
	if strings.HasSuffix(reason, shortTry) && searchWinsAtOnce(m, largest.problem, trials) {
		method, reason = engine.Search, fmt.Sprintf("search answers it before the tables of the %s method would be ready", method)
	}
	var changes []string
	if len(p.free) > 0 {
		changes = append(changes, "settles "+wording.Count(len(p.free), "variable"))
	}
	if p.dropped > 0 {
		changes = append(changes, "drops "+wording.Count(p.dropped, "implied constraint"))
	}
	if len(p.parts) > 1 {
		changes = append(changes, fmt.Sprintf("leaves %s, the largest with %s", wording.Count(len(p.parts), "part"), wording.Count(len(largest.vars), "variable")))
	}
	if len(changes) > 0 {
		reason = "simplifying " + wording.List(changes, "and") + "; then " + reason
	}
	return method, reason
}

// searchWinsAtOnce runs the start of the race, since no forecast says how soon a search will end.
func searchWinsAtOnce(m *work.Meter, p *ground.Problem, trials *int64) (wins bool) {
	if *trials <= 0 {
		return false
	}
	m.Within(trialWorkEach, func(m *work.Meter) {
		race := New(p, Options{Workers: 1})
		_, err := race.Solve(m, nil)
		wins, *trials = err == nil && slices.Contains(race.Methods(), engine.Search), *trials-m.Used()
	})
	return wins
}
