package load_test

import (
	"context"
	"testing"
	"time"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/diag"
)

// checkResult loads any text, with any data in every file that it names, and holds the result to its promises.
func checkResult(t *testing.T, source, data string) {
	// A model may rightly take seconds, which a fuzzer would take for a hang.
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	read := func(path string) (*diag.File, error) { return &diag.File{Name: path, Text: data}, nil }
	result, err := load.Source(ctx, &diag.File{Name: "model.csp", Text: source}, load.Options{Read: read})
	if err != nil {
		if ctx.Err() == nil {
			t.Fatal(err)
		}
		return
	}
	if faulty := diag.HasErrors(result.Faults()); faulty != (result.Model == nil) {
		t.Fatalf("the diagnostics are %v, and the model %v, of\n%s", result.Diagnostics, result.Model, source)
	}
	for _, d := range result.Diagnostics {
		d.Location.File.Slice(d.Location.Span)
		for _, note := range d.Related {
			note.Location.File.Slice(note.Location.Span)
		}
	}
	for _, symbol := range result.Names.Symbols {
		result.Describe(symbol)
		result.DependsOnData(symbol.Stmt)
	}
	if result.Model != nil {
		checkModel(t, result.Model)
	}
}

func checkModel(t *testing.T, model *ground.Model) {
	for _, c := range model.Components() {
		for _, v := range c.Vars {
			if !model.Vars[v].Domain.Finite() && !model.Temporal(c) {
				t.Fatalf("%s is unbounded outside a temporal component", model.VarName(v))
			}
		}
	}
	values := make([]int64, len(model.Vars))
	for v := range values {
		values[v] = model.Hull(ground.VarID(v)).Hi
	}
	for _, c := range model.Constraints[:min(len(model.Constraints), 1000)] {
		if holds := c.Expr.Eval(values); !c.Expr.Bool || holds != 0 && holds != 1 {
			t.Fatalf("a constraint is no truth value, in\n%s", model.Source.Text)
		}
		for _, binding := range model.Instances[c.Instance].Bindings {
			if binding.String() == "" || binding.JSON() == "" {
				t.Fatal("a binding has no spelling")
			}
		}
	}
}

// An editor loads every prefix of a model, and the model with each character missing.
func TestHalfTypedModels(t *testing.T) {
	eachCheck(t, func(_ string, files archive, model string) {
		source := wantedPattern.ReplaceAllString(files[model], "")
		for at := len(model); at < len(source); at += 23 {
			checkResult(t, source[:at], "{}")
			checkResult(t, source[:at]+source[at+1:], "{}")
		}
	})
}

func FuzzLoad(f *testing.F) {
	eachCheck(f, func(_ string, files archive, model string) {
		data := files[model[:len(model)-len("csp")]+"json"]
		f.Add(wantedPattern.ReplaceAllString(files[model], ""), data)
	})
	f.Add(`enum E = csv("f", "a") table t = csv("f") var x in E var y in 1..2 constraint (x, y) in t`, "a;b\nred;1,0\n7;_\n")
	for seed := range uint64(20) {
		f.Add(loadtest.RandomSource(seed), "")
	}
	f.Fuzz(checkResult)
}
