package cli

import (
	"encoding/json"
	"math/big"

	"github.com/cspc-lang/cspc/internal/advice/explain"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

type runDocument struct {
	Status    engine.Status `json:"status"`
	Complete  *bool         `json:"complete,omitempty"`
	Solutions *int64        `json:"solutions,omitempty"`
	Uniform   *bool         `json:"uniform,omitempty"`
	report.Keys
	Bound    json.RawMessage   `json:"bound,omitempty"`
	Gap      json.RawMessage   `json:"gap,omitempty"`
	Changes  json.RawMessage   `json:"changes,omitempty"`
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
	if a.sampling {
		document.Uniform = &a.Uniform
	}
	if a.hasSolution() {
		document.Keys = a.document.Keys()
	}
	document.Bound, document.Gap = numberJSON(a.Standing.Bound), numberJSON(a.Standing.Gap())
	if a.Unattained != nil {
		document.Attained = new(false)
	}
	if a.Changed != nil {
		document.Changes = a.changesJSON()
	}
	return document
}

func (a *answer) changesJSON() json.RawMessage {
	name := func(i int) string { return a.model.VarName(a.Changed[i].Var) }
	return render.AppendObject(nil, len(a.Changed), name, func(text []byte, i int) []byte {
		text = render.CellJSON(append(text, `{"from":`...), a.Changed[i].From)
		return append(render.CellJSON(append(text, `,"to":`...), a.Changed[i].To), '}')
	})
}

// numberJSON returns nil for nil, so that the key is left out.
func numberJSON(number *big.Rat) json.RawMessage {
	if number == nil {
		return nil
	}
	return json.RawMessage(wording.NumberJSON(number))
}
