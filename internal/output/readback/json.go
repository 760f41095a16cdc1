package readback

import (
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A jsonParser makes values with their places. The reader of data will not do: a solution has
// nulls for what it leaves open, and reals with more digits than a param may have.
type jsonParser struct {
	*json.Decoder
	text string
}

func (p jsonParser) value(depth int) (data.Value, error) {
	const deepest = 200
	rest := p.text[p.InputOffset():]
	start := len(p.text) - len(strings.TrimLeft(rest, " \t\r\n,:"))
	token, err := p.Token()
	value := data.Value{Kind: data.String, Span: diag.Span{Start: int32(start), End: int32(max(int(p.InputOffset()), start))}}
	value.Text = p.text[value.Span.Start:value.Span.End]
	if depth > deepest {
		return value, errors.New("it is nested too deeply")
	}
	switch token := token.(type) {
	case nil:
		value.Kind = data.Blank
	case bool:
		value.Kind = data.Bool
		if token {
			value.Int = 1
		}
	case string:
		value.Text = text.Canonical(token)
	case json.Number:
		value.Int, _ = token.Int64()
	case json.Delim:
		value.Kind = map[json.Delim]data.Kind{'[': data.List, '{': data.Object}[token]
		for p.More() {
			item, err := p.value(depth + 1)
			if err != nil {
				return item, err
			}
			value.Items = append(value.Items, item)
		}
		_, err = p.Token()
	}
	return value, err
}

func (r *reader) readJSON(file *diag.File) {
	r.file = file
	p := jsonParser{json.NewDecoder(strings.NewReader(file.Text)), file.Text}
	p.UseNumber()
	root, err := p.value(0)
	switch {
	case errors.Is(err, io.EOF):
		r.fail(root.Span, "", "the JSON ends too soon")
	case err != nil:
		r.fail(root.Span, "", "this is not valid JSON: %v", err)
	case root.Kind != data.Object:
		r.fail(root.Span, "", "a solution is an object with a key for each variable")
	case strings.TrimSpace(file.Text[p.InputOffset():]) != "":
		r.fail(root.Span, "keep the line of the solution that you mean", "the file goes on after this object")
	default:
		r.readAnswer(root)
	}
}

// readAnswer takes what --json wrote, or a bare object of variables.
func (r *reader) readAnswer(root data.Value) {
	keys := map[string]data.Value{}
	for pair := range slices.Chunk(root.Items, 2) {
		keys[pair[0].Text] = pair[1]
	}
	status, hasStatus := keys["status"]
	_, hasMethods := keys["methods"]
	isAnswer := hasStatus && (hasMethods || r.declarations["status"] == nil)
	switch solution := keys["solution"]; {
	case solution.Kind == data.Object && (isAnswer || r.declarations["solution"] == nil):
		root = solution
	case isAnswer:
		r.fail(status.Span, "", "this answer holds no solution")
		return
	}
	for pair := range slices.Chunk(root.Items, 2) {
		r.readKey(pair[0], pair[1])
	}
}

// readKey takes a declaration, or one variable named as in x[2,red].
func (r *reader) readKey(key, value data.Value) {
	name, _, indexed := strings.Cut(key.Text, "[")
	d := r.declarations[name]
	switch {
	case d == nil:
		r.passOverName(key.Span, name)
	case !indexed:
		r.readNested(d, d.Axes, 0, value)
	default:
		if position, found := r.positionOf(d, key.Text); found {
			r.readNested(d, nil, position, value)
		} else {
			r.passOver(key.Span, "", "the model has no variable %s", quote(key.Text))
		}
	}
}

func (r *reader) positionOf(d *ground.Declaration, name string) (position int, found bool) {
	if r.positions[d] == nil {
		r.positions[d] = make(map[string]int, d.Len)
		for i := range d.Len {
			r.positions[d][d.VarName(d.First+ground.VarID(i))] = i
		}
	}
	position, found = r.positions[d][name]
	if found {
		return position, true
	}
	position, found = r.positions[d][strings.ReplaceAll(name, ", ", ",")]
	return position, found
}

func (r *reader) readNested(d *ground.Declaration, axes []ground.Axis, position int, value data.Value) {
	switch {
	case len(axes) == 0 || value.Kind == data.Blank:
		r.assign(d, position, value)
	case value.Kind == data.Object:
		for pair := range slices.Chunk(value.Items, 2) {
			if i, found := r.index(d, axes[0], pair[0]); found {
				r.readNested(d, axes[1:], position*axes[0].Len+i, pair[1])
			}
		}
	case value.Kind == data.List:
		if len(value.Items) != axes[0].Len {
			r.report(diag.Warning, codeName, value.Span, "a workbook, or an object keyed by the indices, is matched by its labels",
				"`%s` has %d indices here and this list has %d items, which are matched in order from the first", d.Name, axes[0].Len, len(value.Items))
		}
		for i, item := range value.Items[:min(len(value.Items), axes[0].Len)] {
			r.readNested(d, axes[1:], position*axes[0].Len+i, item)
		}
	default:
		r.fail(value.Span, "", "`%s` is an array, so a list is wanted here", d.Name)
	}
}
