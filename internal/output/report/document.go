// Package report writes an answer as something to hand over: text, CSV, a workbook or a page.
//
// A Document is the answer in no format. Every format lays an array out as the same table,
// which package readback reads again, and the editor's results panel is the page's body.
package report

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Document is an answer about a model.
type Document struct {
	Status   engine.Status
	Verdict  string   // if not empty, it stands in place of the status in words
	Summary  string   // the status line after the status
	Data     []string // the names of the data files
	Bound    *big.Rat // proven, on the first objective as written
	Warnings []diag.Diagnostic
	Lists    []List // the broken preferences, and whatever else the answer is about
	// ListsFirst puts the lists above the values on a page, for an answer that is mainly about them.
	ListsFirst bool

	model      *ground.Model
	solution   *ground.Solution
	objectives []objective
	broken     []Entry
	variables  []render.Array
	outputs    []render.Array
	shown      []render.Array
	tables     []render.Array
}

type objective struct {
	Text  string
	Value *big.Rat
	At    diag.Location
}

// New returns the document of a solution, which is nil for an answer without one.
// It shows the model's outputs or, if there are none, its variables.
func New(model *ground.Model, solution *ground.Solution) *Document {
	d := &Document{model: model, solution: solution}
	if solution == nil {
		return d
	}
	// The best solution so far is shown after the time is up, so nothing may stop its outputs.
	outputs, err := model.OutputsAt(context.Background(), *solution)
	if fault, located := errors.AsType[diag.Diagnostic](err); located {
		fault.Severity = diag.Warning
		d.Warnings = append(d.Warnings, fault)
	}
	d.variables, d.outputs = render.Variables(model, *solution), render.Outputs(outputs)
	d.shown = d.outputs
	if len(outputs) == 0 {
		d.shown = d.variables
	}
	for i, value := range model.ObjectiveValues(*solution) {
		goal := model.Goals[i]
		at := model.At(goal.Span)
		d.objectives = append(d.objectives, objective{goalText(goal, at), value, at})
	}
	for _, preference := range model.Broken(*solution) {
		d.broken = append(d.broken, Entry{preference.Instance, preference.Penalty})
	}
	if len(d.broken) > 0 {
		d.Lists = append(d.Lists, Summarise(model, brokenPreferences, d.broken))
	}
	return d
}

func goalText(goal ground.Goal, at diag.Location) string {
	switch {
	case goal.Implicit:
		return "minimize the cost of broken preferences"
	case at.File == nil || at.Span.End <= at.Span.Start:
		return "objective"
	}
	return excerpt(at)
}

// excerpt returns the start of the source text at a place, on one line.
func excerpt(at diag.Location) string {
	const characters = 70
	return wording.Clip(render.Printable(strings.Join(strings.Fields(at.File.Text[at.Span.Start:at.Span.End]), " ")), characters)
}

// Show keeps to the variables and outputs with these names, in this order. No names change nothing.
func (d *Document) Show(names []string) {
	if len(names) == 0 {
		return
	}
	all := slices.Concat(d.outputs, d.variables)
	d.shown = nil
	for i, name := range names {
		at := slices.IndexFunc(all, func(a render.Array) bool { return a.Name == name })
		if at >= 0 && !slices.Contains(names[:i], name) {
			d.shown = append(d.shown, all[at])
		}
	}
}

// Shown returns the names of what a document of the model would show when given these names.
// It fails on a name that the model does not have.
func Shown(model *ground.Model, names []string) ([]string, error) {
	var outputs, variables []string
	for _, output := range model.Outputs {
		outputs = append(outputs, output.Name)
	}
	for _, d := range model.Declarations {
		variables = append(variables, d.Name)
	}
	all := slices.Concat(outputs, variables)
	var shown []string
	for _, name := range names {
		switch {
		case slices.Contains(shown, name):
		case slices.Contains(all, name):
			shown = append(shown, name)
		case wording.Nearest(name, all) != "":
			return nil, fmt.Errorf("the model has no variable or output `%s`; did you mean `%s`?", name, wording.Nearest(name, all))
		default:
			return nil, fmt.Errorf("the model has no variable or output `%s`; it has %s", name, wording.Few(all, 10))
		}
	}
	switch {
	case len(shown) > 0:
		return shown, nil
	case len(outputs) > 0:
		return outputs, nil
	}
	return variables, nil
}

// unshown returns the variables that are not shown, which a file holds too so that it can be read back.
func (d *Document) unshown() []render.Array {
	isShown := map[string]bool{}
	for _, a := range d.shown {
		if variable, is := d.variableIn(a); is {
			isShown[variable.Name] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(d.variables), func(a render.Array) bool { return isShown[a.Name] })
}

// variableIn returns a itself if it is a variable, or the grid of variables that it is a mere copy of.
// A workbook then has that grid only once, so that an edit cannot go to the wrong tab.
func (d *Document) variableIn(a render.Array) (variable render.Array, is bool) {
	if a.Variable || len(a.Axes) < 2 {
		return a, a.Variable
	}
	for _, variable := range d.variables {
		same := slices.EqualFunc(variable.Axes, a.Axes, func(x, y ground.Axis) bool { return x.First == y.First && x.Len == y.Len && x.Enum == y.Enum })
		for i := 0; same && i < a.Len; i++ {
			same = a.Cell(i) == variable.Cell(i)
		}
		if same {
			return variable, true
		}
	}
	return a, false
}

// verdict is the status in words for someone who has never used a solver.
func (d *Document) verdict() string {
	switch {
	case d.Verdict != "":
		return d.Verdict
	case d.Status == engine.Optimal:
		return "Best solution"
	case d.Status == engine.Sat && len(d.objectives) > 0:
		return "Solution, not proved the best"
	case d.Status == engine.Sat:
		return "Solution"
	case d.Status == engine.Unsat:
		return "No solution exists"
	case d.Status == engine.Unbounded:
		return "No best solution exists"
	case d.Status == engine.Unknown:
		return "No answer yet"
	}
	return wording.Capitalised(string(d.Status))
}

// openBound returns the bound on an objective if it says more than the objective's value does.
func (d *Document) openBound(rank int) *big.Rat {
	if rank > 0 || d.Bound == nil || d.Bound.Cmp(d.objectives[0].Value) == 0 {
		return nil
	}
	return d.Bound
}

func (d *Document) title() string {
	name := filepath.Base(d.model.Source.Name)
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// dataNames keeps the folders below the model's, since they tell one week's leave.csv from another's.
func (d *Document) dataNames() []string {
	names := make([]string, len(d.Data))
	for i, path := range d.Data {
		name, err := filepath.Rel(filepath.Dir(d.model.Source.Name), path)
		if err != nil || !filepath.IsLocal(name) {
			name = filepath.Base(path)
		}
		names[i] = filepath.ToSlash(name)
	}
	return names
}
