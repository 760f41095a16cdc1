package cli

import (
	"encoding/json"
	"math/big"

	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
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
		windows = appendWindow(append(append(windows, wording.Quote(name)...), ':'), window)
	}
	if err := j.meter.Err(); err != nil {
		return err
	}
	document := windowsDocument{Status: a.status(), Exact: a.Exact(), Windows: append(windows, '}')}
	if a.objective != nil {
		document.Objective = appendNumberOrNull(nil, a.objective)
	}
	if a.between != nil {
		document.Distance = appendWindow(nil, a.distance)
	}
	return j.printJSON(document)
}

func appendWindow(text []byte, w temporal.Window) []byte {
	text = appendNumberOrNull(append(text, `{"min":`...), w.Min.Value)
	text = appendNumberOrNull(append(text, `,"max":`...), w.Max.Value)
	if w.Min.Open {
		text = append(text, `,"min_open":true`...)
	}
	if w.Max.Open {
		text = append(text, `,"max_open":true`...)
	}
	return append(text, '}')
}

func appendNumberOrNull(text []byte, number *big.Rat) []byte {
	if number == nil {
		return append(text, "null"...)
	}
	return append(text, wording.NumberJSON(number)...)
}
