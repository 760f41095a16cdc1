package cli

import (
	"encoding/json"

	"github.com/cspc-lang/cspc/internal/output/choices"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/solver/engine"
)

type windowsDocument struct {
	Status    engine.Status   `json:"status"`
	Exact     bool            `json:"exact"`
	Objective json.RawMessage `json:"objective,omitempty"`
	Windows   json.RawMessage `json:"windows"` // not a map, which would lose the order of declaration
	Distance  json.RawMessage `json:"distance,omitempty"`
}

func (a *windowsAnswer) printJSON(j *job) error {
	windows := []byte{'{'}
	for name, window := range a.points(j.meter) {
		windows = choices.AppendWindow(render.AppendKey(windows, name), window)
	}
	if err := j.meter.Err(); err != nil {
		return err
	}
	document := windowsDocument{Status: a.status(), Exact: a.Exact(), Objective: numberJSON(a.Objective), Windows: append(windows, '}')}
	if a.between != nil {
		document.Distance = choices.AppendWindow(nil, a.Distance)
	}
	return j.printJSON(document)
}
