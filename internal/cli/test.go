package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/advice/expect"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

type testCommand struct {
	pathsArgument
	inputFlags
	JSON bool `name:"json" help:"Print JSON."`
	effortFlag
}

func (*testCommand) Help() string {
	return `Exit code: 0 if all are met; 1 if one is not, or a model is invalid; 2 if a file cannot be read or is too large; 3 if stopped early.`
}

func (c *testCommand) Validate() error {
	return errors.Join(c.limitFlags.Validate(), c.effortFlag.Validate())
}

type testDocument struct {
	diagnosticsDocument
	Expectations []expectationDocument `json:"expectations"`
}

type expectationDocument struct {
	render.Place
	Expected string            `json:"expected"`
	Actual   string            `json:"actual"`
	Outcome  structure.Outcome `json:"outcome"`
}

// A tested is what was found in one model.
type tested struct {
	model    *ground.Model
	verdicts []structure.Verdict
	faults   []diag.Diagnostic
}

func (c *testCommand) Run(ctx context.Context, con *console) error {
	ctx, cancel := c.withTimeout(ctx)
	defer cancel()
	worst := &worstExit{con: con}
	expectations, invalid := []expectationDocument{}, 0
	var diagnostics []diag.Diagnostic
	eachModel(ctx, c.Paths, worst, func(path string) (tested, error) { return c.test(ctx, con, path) }, func(t tested) {
		if diagnostics = append(diagnostics, t.faults...); len(t.faults) > 0 {
			invalid++
		}
		for _, v := range t.verdicts {
			expectations = append(expectations, expectationDocument{render.PlaceOf(t.model.At(v.Span)), v.Expected(), v.Actual, v.Outcome})
			if d, failed := v.Diagnostic(t.model); failed {
				diagnostics = append(diagnostics, d)
			}
		}
		if !c.JSON {
			t.print(con)
		}
	})
	if worst.noteLimits(diagnostics); len(diagnostics) > 0 {
		worst.note(exitNegative)
	}
	if c.JSON {
		worst.note(con.printJSON(testDocument{diagnosticsDocument{render.Findings(diagnostics)}, expectations}))
	} else {
		printTestSummary(con, expectations, invalid)
	}
	return worst.code
}

func (c *testCommand) test(ctx context.Context, con *console, path string) (t tested, err error) {
	loaded, err := c.read(ctx, con, path)
	if err != nil {
		return t, err
	}
	if t.model = loaded.Model; t.model == nil {
		// A model that waits for its data is at fault only if it promises something.
		isExpect := func(s ast.Stmt) bool { _, is := s.(*ast.Expect); return is }
		if diag.HasErrors(loaded.Diagnostics) || slices.ContainsFunc(loaded.Tree.Statements, isExpect) {
			t.faults = loaded.Faults()
		}
		return t, nil
	}
	t.verdicts, err = expect.Judge(work.New(ctx, work.Unlimited), t.model, c.Effort)
	var fault diag.Diagnostic
	if errors.As(plan.Locate(t.model, err), &fault) {
		t.faults, err = []diag.Diagnostic{fault}, nil
	}
	return t, err
}

func (t tested) print(con *console) {
	for _, v := range t.verdicts {
		mark, note := con.style.Good("ok  "), ""
		if v.Outcome != structure.Met {
			mark = con.style.Bad("FAIL")
		}
		if v.Outcome == structure.Undecided {
			note = "; the bounds do not decide it, though more `--effort` may"
		}
		fmt.Fprintf(con.out, "%s  %s: expected %s, actual %s%s\n", mark, render.Printable(t.model.At(v.Span).String()), v.Expected(), v.Actual, note)
	}
	for _, d := range t.faults {
		render.Diagnostic(con.out, con.style, d)
	}
	con.out.Flush()
}

func printTestSummary(con *console, expectations []expectationDocument, invalid int) {
	met := 0
	for _, e := range expectations {
		if e.Outcome == structure.Met {
			met++
		}
	}
	fmt.Fprintf(con.out, "%s of %s met", wording.Thousands(met), wording.Count(len(expectations), "expectation"))
	if invalid > 0 {
		fmt.Fprintf(con.out, "; %s", con.style.Bad(wording.Count(invalid, "invalid model")))
	}
	fmt.Fprintln(con.out, ".")
}
