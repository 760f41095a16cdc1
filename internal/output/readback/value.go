package readback

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// find returns which index a cell names, counted from 0, as a sheet of data would be matched.
func (r *reader) find(axis ground.Axis, cell data.Value) (int, bool) {
	labels := r.axes[axis]
	if labels == nil {
		labels = &data.Axis{First: axis.First, Len: axis.Len}
		if axis.Enum != nil {
			labels.Members = axis.Enum.Members[axis.First-1:][:axis.Len]
		}
		r.axes[axis] = labels
	}
	if index, found := labels.Find(&cell); found {
		return index, true
	}
	return labels.Find(&data.Column([]string{strings.TrimPrefix(cell.Text, report.TextMark)})[0])
}

func number(cell data.Value) (*big.Rat, bool) {
	if cell.Kind == data.Number || cell.Reading.Numeric() {
		unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(cell.Places)), nil)
		return new(big.Rat).SetFrac(big.NewInt(cell.Int), unit), true
	}
	return exactNumber(cell.Text)
}

// exactNumber reads a decimal or a fraction of any length, but no exponent that would take long to work out.
func exactNumber(text string) (*big.Rat, bool) {
	const longestExponent = len("+999")
	_, exponent, _ := strings.Cut(strings.ToLower(text), "e")
	numerator, denominator, _ := strings.Cut(strings.TrimLeft(text, "+-"), "/")
	octal := denominator != "" && (denominator[0] == '0' || strings.HasPrefix(numerator, "0"))
	if strings.Trim(text, "0123456789+-./eE") != "" || strings.ContainsAny(text, "xXbBoOpP_") || octal || len(exponent) > longestExponent {
		return nil, false
	}
	return new(big.Rat).SetString(text)
}

func integer(cell data.Value) (int64, bool) {
	n, ok := number(cell)
	if !ok || !n.IsInt() || !n.Num().IsInt64() {
		return 0, false
	}
	return n.Num().Int64(), true
}

func truth(cell data.Value) (int64, bool) {
	if cell.Kind == data.Bool || cell.Reading == data.Truth {
		return cell.Int, true
	}
	return ground.Truth(cell.Text == "1").Val, cell.Text == "0" || cell.Text == "1"
}

// index finds a label on an axis of d, and warns of one that is not there.
func (r *reader) index(d *ground.Declaration, axis ground.Axis, label data.Value) (int, bool) {
	index, found := r.find(axis, label)
	if !found {
		r.passOver(label.Span, "", "`%s` has no index %s", d.Name, quote(label.Text))
	}
	return index, found
}

// assign gives a cell's value to the variable at a position of d. A blank gives none.
func (r *reader) assign(d *ground.Declaration, position int, cell data.Value) {
	if cell.Kind == data.Blank {
		return
	}
	value := Value{Var: d.First + ground.VarID(position), At: diag.Location{File: r.file, Span: cell.Span}}
	var ok bool
	var wanted, help string
	switch d.Kind {
	case ground.Int:
		value.Int, ok = integer(cell)
		wanted = "an integer"
	case ground.Real:
		value.Real, ok = number(cell)
		wanted = "a number"
	case ground.Bool:
		value.Int, ok = truth(cell)
		wanted = "true or false"
	case ground.Member:
		index, found := r.find(ground.Axis{First: 1, Len: len(d.Enum.Members), Enum: d.Enum}, cell)
		value.Int, ok = int64(index+1), found
		wanted = "a member of `" + d.Enum.Name + "`"
	}
	if !ok && d.Kind == ground.Member {
		help = suggestion(cell.Text, d.Enum.Members)
	}
	earlier, repeated := r.given[value.Var]
	switch {
	case !ok && d.Kind == ground.Member && r.options.Outdated:
		r.passOver(cell.Span, help, "%s is not %s", quote(cell.Text), wanted)
	case !ok:
		r.fail(cell.Span, help, "`%s` is %s, and %s is not", d.VarName(value.Var), wanted, quote(cell.Text))
	case repeated:
		r.fail(cell.Span, fmt.Sprintf("the first is at %s; keep the one that you mean", r.values[earlier].At), "`%s` is given twice", d.VarName(value.Var))
	default:
		r.given[value.Var], r.values = len(r.values), append(r.values, value)
	}
}

func (r *reader) passOverName(at diag.Span, name string) {
	r.passOver(at, suggestion(name, slices.Sorted(maps.Keys(r.declarations))), "the model has no variable %s", quote(name))
}

func suggestion(word string, candidates []string) string {
	const few = 8
	if nearest := wording.Nearest(word, candidates); nearest != "" {
		return "did you mean " + quote(nearest) + "?"
	}
	return "expected one of: " + wording.Few(candidates, few)
}

func quote(text string) string {
	const characters = 40
	return wording.Quote(wording.Clip(text, characters))
}
