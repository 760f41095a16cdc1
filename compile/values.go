package compile

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/cspc-lang/cspc/internal/compile/query"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/choices"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/pipeline/handle"
	"github.com/cspc-lang/cspc/solver"
)

// ValuesOptions say what [Plan.Values] is to find out.
type ValuesOptions struct {
	Variables []string // whole arrays or single variables; all if there are none
	Count     bool     // also in how many solutions each value occurs
}

// Values are the values that variables have in some solution.
type Values struct {
	Status solver.Status // Sat, Unsat or Unknown
	Total  *big.Int      // of all solutions; nil unless they were counted to the end

	model *handle.Model
	found pipeline.Values
}

// Choices are the values of one variable.
type Choices struct {
	// Values are ascending. There are none for a variable that is declared with over 1,000.
	Values []Choice
	// Min and Max are its least and greatest number, or their limits. Each is nil if it is unbounded, or not known.
	Min, Max *big.Rat
	Complete bool // no other value occurs; false only if the context ended first
}

// A Choice is a value that occurs in some solution.
type Choice struct {
	Text  string   // a member's name, "true", "false" or a number
	Int   int64    // the number, the member's position from 1, or 1 for true
	Count *big.Int // of the solutions that have it, if they were counted
}

// Values finds exactly the values that each variable has in some solution.
// If ctx ends first, it returns those found so far together with the context's error.
func (p *Plan) Values(ctx context.Context, options ValuesOptions) (*Values, error) {
	marks, err := p.asked.Marks(options.Variables)
	if err != nil {
		return nil, err
	}
	found, err := p.asked.Values(unlimited(ctx), *p.options, marks, options.Count)
	if err != nil {
		return nil, err
	}
	return &Values{solver.Status(found.Status), found.Total, p.model, found}, found.Stop
}

// Of returns the values of one variable, named as in x[2,red].
func (v *Values) Of(name string) (Choices, error) {
	id, known := v.model.Lookup(name)
	switch {
	case !known:
		return Choices{}, fmt.Errorf("the model has no variable %s", name)
	case v.found.Details[id] == query.Nothing:
		return Choices{}, fmt.Errorf("the values of %s were not asked for", name)
	case v.Status == solver.Unsat:
		return Choices{Complete: true}, nil
	}
	values, d := v.found.ByVar[id], v.model.Ground().DeclarationOf(id)
	result := Choices{Complete: len(values.Open) == 0}
	window := values.Window
	if len(values.Found) > 0 {
		window = new(choices.WindowOf(values.Found))
	}
	if window != nil {
		result.Min, result.Max = window.Min.Value, window.Max.Value
	}
	if v.found.Details[id] == query.OnlyEnds {
		return result, nil
	}
	for value := range values.Found.Values() {
		choice := Choice{Text: d.CellOf(value).String(), Int: value}
		if values.Counts != nil {
			choice.Count = new(big.Int).Set(values.Counts[len(result.Values)])
		}
		result.Values = append(result.Values, choice)
	}
	return result, nil
}

// String returns the values for people, as "cspc values" prints them.
func (v *Values) String() string {
	var text strings.Builder
	v.found.WriteText(&text, render.Style{})
	return text.String()
}

// MarshalJSON returns what "cspc values --json" prints.
func (v *Values) MarshalJSON() ([]byte, error) {
	var text bytes.Buffer
	err := v.found.WriteJSON(&text)
	return text.Bytes(), err
}

// Sample returns n independent random solutions, or none if the model has none. [Options.Seed] decides which.
// Uniform reports whether every solution had the same chance, which it has unless they are too hard to count.
// If ctx ends first, it returns those drawn so far together with the context's error.
func (p *Plan) Sample(ctx context.Context, n int) (solutions []*solver.Solution, uniform bool, err error) {
	run, err := p.asked.Sample(unlimited(ctx), *p.options, int64(max(n, 0)), func(values ground.Solution) bool {
		solutions = append(solutions, p.solution(values))
		return true
	})
	return solutions, run.Uniform, cmp.Or(err, run.Stop)
}
