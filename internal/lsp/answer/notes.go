package answer

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/lsp/insight"
	"github.com/cspc-lang/cspc/internal/lsp/markdown"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

const (
	mostValues  = 200_000 // that the server keeps for hovers
	longestNote = 36      // characters of values
)

// valuesOf returns the notes on the values of a solution's variables.
func (j *job) valuesOf(solution ground.Solution) *insight.Solved {
	model, solved := j.model, &insight.Solved{Values: map[int32][]string{}}
	items := map[int32]diag.Span{}
	for _, symbol := range model.Loaded.Names.Symbols {
		if statement, isVar := symbol.Stmt.(*ast.Var); isVar && symbol.Kind == resolve.Variable {
			items[symbol.Span.Start] = symbol.Node.Span()
			if len(statement.Items) == 1 {
				items[symbol.Span.Start] = statement.Span() // so that the note does not split it
			}
		}
	}
	room := mostValues
	for i, array := range render.Variables(model.Model, solution) {
		start := model.Declarations[i].Span.Start
		j.note(solved, items[start], valuesLabel(array), "")
		if array.Len <= room {
			room -= array.Len
			for at := range array.Len {
				solved.Values[start] = append(solved.Values[start], array.Cell(at).String())
			}
		}
	}
	return solved
}

// solved returns the notes on a solution: the values of its variables, outputs and objectives, and what each preference costs.
func (j *job) solved(solution ground.Solution) *insight.Solved {
	model, solved := j.model, j.valuesOf(solution)
	j.noteOutputs(solved, solution)
	for i, value := range model.ObjectiveValues(solution) {
		if goal := model.Goals[i]; !goal.Implicit {
			j.note(solved, goal.Span, "= "+wording.Number(value), "**In the solution:** "+wording.Number(value))
		}
	}
	var broken []report.Entry
	for _, preference := range model.Broken(solution) {
		broken = append(broken, report.Entry{Instance: preference.Instance, Amount: preference.Penalty})
	}
	j.noteEntries(solved, broken, "broken", "cost")
	return solved
}

func (j *job) noteOutputs(solved *insight.Solved, solution ground.Solution) {
	outputs, err := j.model.OutputsAt(j.lasting(), solution)
	if err != nil {
		return // the document warns of it
	}
	for i, array := range render.Outputs(outputs) {
		j.note(solved, j.model.Outputs[i].Span, valuesLabel(array), "")
	}
}

// note adds a note, unless it is empty or its place is in an included file.
func (j *job) note(solved *insight.Solved, span diag.Span, label, detail string) {
	if label == "" || span.End == 0 || j.model.At(span).File != j.model.Source {
		return
	}
	note := insight.Note{Span: span, Label: label, Detail: detail}
	at, _ := slices.BinarySearchFunc(solved.Notes, note, func(a, b insight.Note) int { return cmp.Compare(a.Span.End, b.Span.End) })
	solved.Notes = slices.Insert(solved.Notes, at, note)
}

// valuesLabel spells a single value, or the start of a list. A grid or a table has no label, since a line cannot show one.
func valuesLabel(array render.Array) string {
	if array.Single() {
		return "= " + wording.Clip(render.Printable(array.Cell(0).String()), longestNote)
	}
	if len(array.Axes) != 1 || array.Len == 0 {
		return ""
	}
	var values []string
	for i, length := 0, 0; i < array.Len; i++ {
		value := render.Printable(array.Cell(i).String())
		length += len(value) + len(", ")
		if length > longestNote && i > 0 {
			values = append(values, "…")
			break
		}
		values = append(values, value)
	}
	return "= [" + strings.Join(values, ", ") + "]"
}

// noteEntries sums up entries by statement, as in "3 of 28 broken, cost 300".
func (j *job) noteEntries(solved *insight.Solved, entries []report.Entry, fate, amount string) {
	const mostListed = 12
	byStatement := map[*ground.Statement][]report.Entry{}
	for _, entry := range entries {
		byStatement[entry.Instance.Statement] = append(byStatement[entry.Instance.Statement], entry)
	}
	for statement, own := range byStatement {
		slices.SortStableFunc(own, func(a, b report.Entry) int { return b.Amount.Cmp(a.Amount) })
		total, detail := new(big.Rat), ""
		for i, entry := range own {
			total.Add(total, entry.Amount)
			if where := entry.Instance.Where(); where != "" && i < mostListed {
				detail += fmt.Sprintf("\n- %s: %s %s", markdown.Code(where), amount, wording.Number(entry.Amount))
			}
		}
		if len(own) > mostListed {
			detail += "\n- and " + wording.Thousands(len(own)-mostListed) + " more"
		}
		label := fmt.Sprintf("%s, %s %s", fate, amount, wording.Number(total))
		if statement.Instances > 1 {
			label = fmt.Sprintf("%s of %s %s", wording.Thousands(len(own)), wording.Thousands(statement.Instances), label)
		}
		j.note(solved, statement.Node.Span(), label, "**In the solution:** "+label+"\n"+detail)
	}
}
