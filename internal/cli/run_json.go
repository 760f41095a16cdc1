package cli

import (
	"encoding/json"
	"math/big"

	"github.com/cspc-lang/cspc/internal/advice/explain"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

type runDocument struct {
	Status    engine.Status     `json:"status"`
	Complete  *bool             `json:"complete,omitempty"`
	Solutions *int64            `json:"solutions,omitempty"`
	Objective json.RawMessage   `json:"objective,omitempty"`
	Bound     json.RawMessage   `json:"bound,omitempty"`
	Attained  *bool             `json:"attained,omitempty"`
	Solution  json.RawMessage   `json:"solution,omitempty"`
	Conflict  *explain.Conflict `json:"conflict,omitempty"`
	Methods   []engine.Method   `json:"methods"`
	Stats     *statsDocument    `json:"stats,omitempty"`
}

// A jsonPrinter writes a run's output for programs.
type jsonPrinter struct {
	*console
	line []byte
}

func (*jsonPrinter) improved(*ground.Model, ground.Solution) error { return nil }

func (p *jsonPrinter) listed(model *ground.Model, _ int64, solution ground.Solution) error {
	p.line = render.SolutionJSON(append(p.line[:0], `{"solution":`...), model, solution)
	if model.Objective != nil {
		p.line = append(append(p.line, `,"objective":`...), objectiveJSON(model, model.ObjectiveAt(solution))...)
	}
	_, err := p.out.Write(append(p.line, "}\n"...))
	return err
}

func (p *jsonPrinter) answer(a *answer) error {
	document := runDocument{Status: a.Status, Conflict: a.Conflict, Methods: a.Methods, Stats: a.stats}
	if a.listing {
		document.Complete, document.Solutions = &a.Complete, &a.Listed
	}
	if a.hasSolution() {
		document.Solution = render.SolutionJSON(nil, a.model, a.Solution)
		if a.model.Objective != nil {
			document.Objective = objectiveJSON(a.model, a.model.ObjectiveAt(a.Solution))
		}
	}
	if a.Unattained != nil {
		document.Bound, document.Attained = objectiveJSON(a.model, a.Unattained), new(false)
	}
	return p.printJSON(document)
}

func objectiveJSON(model *ground.Model, value *big.Rat) json.RawMessage {
	return json.RawMessage(wording.NumberJSON(model.AsWritten(value)))
}
