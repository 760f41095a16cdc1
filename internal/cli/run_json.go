package cli

import (
	"encoding/json"
	"math/big"

	"github.com/cspc-lang/cspc/internal/advice/explain"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

type runDocument struct {
	Status    engine.Status `json:"status"`
	Complete  *bool         `json:"complete,omitempty"`
	Solutions *int64        `json:"solutions,omitempty"`
	report.Keys
	Bound    json.RawMessage   `json:"bound,omitempty"`
	Attained *bool             `json:"attained,omitempty"`
	Conflict *explain.Conflict `json:"conflict,omitempty"`
	Methods  []engine.Method   `json:"methods"`
	Stats    *statsDocument    `json:"stats,omitempty"`
}

// A jsonPrinter writes a run's output for programs.
type jsonPrinter struct {
	*console
	show *showFlag
}

func (jsonPrinter) improved(*ground.Model, ground.Solution) error { return nil }

func (p jsonPrinter) listed(j *job, _ int64, solution ground.Solution) error {
	_, err := p.out.Write(p.show.document(j, &solution).AppendLine(p.out.AvailableBuffer()))
	return err
}

func (p jsonPrinter) answer(a *answer) error { return p.printJSON(a.json()) }

func (a *answer) json() runDocument {
	document := runDocument{Status: a.Status, Conflict: a.Conflict, Methods: a.Methods, Stats: a.stats}
	if a.listing {
		document.Complete, document.Solutions = &a.Complete, &a.Listed
	}
	if a.hasSolution() {
		document.Keys = a.document.Keys()
	}
	if a.Unattained != nil {
		document.Bound, document.Attained = objectiveJSON(a.model, a.Unattained), new(false)
	}
	return document
}

func objectiveJSON(model *ground.Model, value *big.Rat) json.RawMessage {
	return json.RawMessage(wording.NumberJSON(model.AsWritten(value)))
}
