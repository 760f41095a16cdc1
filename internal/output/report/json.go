package report

import (
	"encoding/json"
	"slices"

	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// Keys are what JSON says of a solution, for embedding in a command's document.
type Keys struct {
	Objective  json.RawMessage   `json:"objective,omitempty"`
	Objectives []json.RawMessage `json:"objectives,omitempty"`
	Solution   json.RawMessage   `json:"solution,omitempty"`
	Outputs    json.RawMessage   `json:"outputs,omitempty"`
	Broken     []json.RawMessage `json:"broken,omitzero"`
}

// Keys returns the whole solution, with the outputs that are shown.
func (d *Document) Keys() Keys {
	var keys Keys
	if d.solution == nil {
		return keys
	}
	keys.Solution = render.ArraysJSON(nil, d.variables)
	for _, o := range d.objectives {
		keys.Objectives = append(keys.Objectives, json.RawMessage(wording.NumberJSON(o.Value)))
		keys.Objective = keys.Objectives[0]
	}
	if len(d.outputs) > 0 {
		keys.Outputs = render.ArraysJSON(nil, slices.DeleteFunc(slices.Clone(d.shown), func(a render.Array) bool { return a.Variable }))
	}
	if len(d.model.Preferences) > 0 {
		keys.Broken = make([]json.RawMessage, len(d.broken))
	}
	for i, entry := range d.broken {
		text := render.AppendEntry([]byte("{"), d.model, entry.Instance)
		keys.Broken[i] = append(text, `,"penalty":`+wording.NumberJSON(entry.Amount)+"}"...)
	}
	return keys
}

// AppendLine appends the keys as an object on a line, for a stream of solutions too long to spend reflection on.
func (d *Document) AppendLine(text []byte) []byte {
	keys := d.Keys()
	text = append(append(text, `{"solution":`...), keys.Solution...)
	if keys.Objective != nil {
		text = append(append(text, `,"objective":`...), keys.Objective...)
	}
	if len(keys.Objectives) > 1 {
		text = appendRaw(append(text, `,"objectives":`...), keys.Objectives)
	}
	if keys.Outputs != nil {
		text = append(append(text, `,"outputs":`...), keys.Outputs...)
	}
	if keys.Broken != nil {
		text = appendRaw(append(text, `,"broken":`...), keys.Broken)
	}
	return append(text, "}\n"...)
}

func appendRaw(text []byte, items []json.RawMessage) []byte {
	return render.AppendList(text, len(items), func(text []byte, i int) []byte { return append(text, items[i]...) })
}
