package answer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
)

const (
	mostExplored = 2_000 // variables
	mostButtons  = 30    // values of one variable; more are shown as a range
	// cheapCount is the work that counting may take, since the values alone are what was asked for.
	cheapCount = 400 * work.Millisecond
)

// A variableRow is a variable in Explore.
type variableRow struct {
	Name       link
	Expression string // by which an assumption names it
	Values     []valueButton
	Range      string // in place of all the values but the picked one
}

type valueButton struct {
	Text, Count, Assumption      string
	Picked, Forced, Open, Struck bool
}

func (j *job) values() (Answer, error) {
	if size := len(j.model.Vars); size > mostExplored {
		summary := fmt.Sprintf("The model has %s variables, and Explore takes up to %s", wording.Thousands(size), wording.Thousands(mostExplored))
		return j.verdict(Error, summary), nil
	}
	found, err := j.tabulate(j.model, nil, true)
	switch {
	case err != nil:
		return Answer{}, err
	case found.Status == engine.Unknown:
		return j.verdict(engine.Unknown, "Stopped before a solution was found or ruled out"), nil
	case found.Status == engine.Unsat && len(j.Assume) > 0:
		answer := j.unsolvable(" with these picks", found.Conflict)
		answer.HTML = j.verdict(answer.Status, answer.Summary).HTML + answer.HTML
		return answer, nil
	case found.Status == engine.Unsat:
		return j.unsolvable("", found.Conflict), nil
	}
	var text strings.Builder
	found.WriteText(&text, render.Style{})
	answer := Answer{Status: engine.Sat, Summary: found.Summary(), Text: text.String()}
	if !j.Panel {
		return answer, nil
	}
	var rows []variableRow
	for v, d := range found.Shown() {
		rows = append(rows, j.row(found, v, d))
	}
	const mostDigits = 15
	headline := Answer{Status: engine.Sat, Summary: "Possible values"}
	if found.Total != nil {
		headline.Summary = solutions(found.Total, mostDigits)
	} else if found.Stop != nil {
		headline.Summary += ", as far as they were decided"
	}
	answer.HTML = j.withPage(headline, "values", rows).HTML
	return answer, nil
}

// tabulate finds the values of the marked variables, with counts if those are wanted and cheap.
func (j *job) tabulate(model *pipeline.Model, marks []bool, counting bool) (found pipeline.Values, err error) {
	options := pipeline.Options{Reuse: true, Explain: marks == nil}
	if counting {
		j.meter.Within(cheapCount, func(meter *work.Meter) { found, err = model.Values(meter, options, marks, true) })
		if err == nil && found.Stop == nil && (found.Status != engine.Unsat || found.Conflict != nil || marks != nil) {
			return found, nil
		}
	}
	return model.Values(j.meter, options, marks, false)
}

func (j *job) row(found pipeline.Values, v ground.VarID, d *ground.Declaration) variableRow {
	const mostDigits, longestRange = 9, 80
	row := variableRow{Name: linkTo(d.VarName(v), j.model.At(d.Span)), Expression: expression(d, v)}
	prefix := row.Expression + " == "
	picked := slices.IndexFunc(j.Assume, func(assumption string) bool { return strings.HasPrefix(assumption, prefix) })
	if picked >= 0 {
		found = j.alternatives(found, v, picked)
	}
	values, declared := found.ByVar[v], j.model.Declared[v].Domain
	if values.Window != nil || !declared.Finite() || declared.Size() > mostButtons {
		if values.Window != nil || values.Found.Size() > mostButtons || declared.Size() > pipeline.MostListedValues || len(values.Open) > 0 {
			if picked >= 0 {
				row.Values = []valueButton{{Text: strings.TrimPrefix(j.Assume[picked], prefix), Assumption: j.Assume[picked], Picked: true}}
			}
			found.ByVar[v].Counts = nil // too many to read
			row.Range = wording.Clip(found.Text(v), longestRange)
			return row
		}
		declared = values.Found
	}
	counts := values.Counts
	for value := range declared.Values() {
		cell := d.CellOf(value)
		button := valueButton{Text: cell.String(), Assumption: prefix + literal(cell), Open: values.Open.Contains(value)}
		possible := values.Found.Contains(value)
		button.Picked = picked >= 0 && j.Assume[picked] == button.Assumption
		button.Forced = possible && values.Found.Size() == 1 && len(values.Open) == 0
		button.Struck = !possible && !button.Open
		if possible && len(counts) > 0 {
			button.Count, counts = number(counts[0], mostDigits), counts[1:]
		}
		row.Values = append(row.Values, button)
	}
	return row
}

// alternatives returns what a picked variable could be under the other picks alone, so that a pick can be changed with one click.
func (j *job) alternatives(found pipeline.Values, v ground.VarID, picked int) pipeline.Values {
	model, err := j.unassumed.Assume(j.ctx, assumptionsFile, slices.Delete(slices.Clone(j.Assume), picked, picked+1)...)
	if err != nil {
		return found
	}
	marks := make([]bool, len(model.Vars))
	marks[v] = true
	others, err := j.tabulate(model, marks, found.Total != nil)
	if err != nil || others.Status != engine.Sat {
		return found
	}
	return others
}

// expression spells a variable as a model would, in which a member from data needs its quotes.
func expression(d *ground.Declaration, v ground.VarID) string {
	if len(d.Axes) == 0 {
		return d.Name
	}
	var indices []string
	for i, at := range render.Indices(d.Axes, int(v-d.First)) {
		indices = append(indices, literal(d.Axes[i].Cell(at)))
	}
	return d.Name + "[" + strings.Join(indices, ", ") + "]"
}

func literal(cell ground.Cell) string {
	if cell.Kind == ground.MemberCell {
		return wording.Quote(cell.Text)
	}
	return cell.String()
}
