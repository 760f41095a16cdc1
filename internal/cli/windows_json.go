package cli

import (
	"encoding/json"

	"github.com/cspc-lang/cspc/internal/output/choices"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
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
		if len(windows) > 1 {
			windows = append(windows, ',')
		}
		windows = choices.AppendWindow(append(append(windows, wording.Quote(name)...), ':'), window)
	}
	if err := j.meter.Err(); err != nil {
		return err
	}
	document := windowsDocument{Status: a.status(), Exact: a.Exact(), Windows: append(windows, '}')}
	if a.objective != nil {
		document.Objective = numberJSON(a.objective)
	}
	if a.between != nil {
		document.Distance = choices.AppendWindow(nil, a.distance)
	}
	return j.printJSON(document)
}
