package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/file/walk"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

type testCommand struct {
	pathsArgument
	inputFlags
	JSON bool `name:"json" help:"Print JSON."`
	effortFlag
	workersFlag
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

// listingGrace is how long a stopped test goes on reading models, to name the expectations that it leaves unjudged.
const listingGrace = time.Second

func (c *testCommand) Run(ctx context.Context, con *console) error {
	ctx, cancel := c.withTimeout(ctx)
	defer cancel()
	listing, stopListing := context.WithCancel(context.WithoutCancel(ctx))
	defer stopListing()
	context.AfterFunc(ctx, func() { time.AfterFunc(listingGrace, stopListing) })

	worst := &worstExit{con: con}
	expectations, invalid := []expectationDocument{}, 0
	var diagnostics []diag.Diagnostic
	test := func(path string) (pipeline.Tested, error) { return c.test(ctx, listing, con, path) }
	eachModel(listing, walk.Models, c.Paths, worst, test, func(t pipeline.Tested) {
		diagnostics = append(append(diagnostics, t.Faults...), t.Failures...)
		if len(t.Faults) > 0 {
			invalid++
		}
		for _, j := range t.Judgements {
			expectations = append(expectations, expectationDocument{render.PlaceOf(j.Location), j.Expected, j.Actual, j.Outcome})
		}
		if !c.JSON {
			printTested(con, t)
		}
	})
	worst.noteLimits(diagnostics)
	if len(diagnostics) > 0 {
		worst.note(exitNegative)
	}
	if c.JSON {
		worst.note(con.printJSON(testDocument{diagnosticsDocument{render.Findings(diagnostics)}, expectations}))
	} else {
		printTestSummary(con, expectations, invalid)
	}
	return worst.code
}

func (c *testCommand) test(ctx, listing context.Context, con *console, path string) (pipeline.Tested, error) {
	file, err := work.UnlessStopped(listing, func() (*diag.File, error) { return c.open(listing, con, path) })
	if err != nil {
		return pipeline.Tested{}, cmp.Or(ctx.Err(), err)
	}
	loaded, err := work.UnlessStopped(ctx, func() (*load.Result, error) { return load.Source(ctx, file, c.loadOptions()) })
	switch {
	case work.Stopped(err):
		return pipeline.Untested(listing, file), err
	case err != nil:
		return pipeline.Tested{}, err
	}
	return pipeline.Test(ctx, loaded, c.Effort)
}

func printTested(con *console, t pipeline.Tested) {
	for _, j := range t.Judgements {
		var mark string
		found := "actual " + j.Actual
		switch j.Outcome {
		case structure.Met:
			mark = con.style.Good("ok  ")
		case structure.Undecided:
			mark, found = con.style.Bad("FAIL"), found+"; the bounds do not decide it, though more `--effort` may"
		case pipeline.Unjudged:
			mark, found = con.style.Caution("?   "), "not judged"
		default:
			mark = con.style.Bad("FAIL")
		}
		fmt.Fprintf(con.out, "%s  %s: expected %s, %s\n", mark, render.Printable(j.Location.String()), render.Printable(j.Expected), found)
	}
	render.Diagnostics(con.out, con.style, t.Faults)
	con.out.Flush()
}

func printTestSummary(con *console, expectations []expectationDocument, invalid int) {
	outcomes := map[structure.Outcome]int{}
	for _, e := range expectations {
		outcomes[e.Outcome]++
	}
	fmt.Fprintf(con.out, "%s of %s met", wording.Thousands(outcomes[structure.Met]), wording.Count(len(expectations), "expectation"))
	if left := outcomes[pipeline.Unjudged]; left > 0 {
		fmt.Fprintf(con.out, "; %s", con.style.Caution(wording.Thousands(left)+" not judged"))
	}
	if invalid > 0 {
		fmt.Fprintf(con.out, "; %s", con.style.Bad(wording.Count(invalid, "invalid model")))
	}
	fmt.Fprintln(con.out, ".")
}
