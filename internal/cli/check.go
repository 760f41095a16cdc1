package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/advice/lint"
	"github.com/cspc-lang/cspc/internal/cli/ciformat"
	"github.com/cspc-lang/cspc/internal/file/walk"
	"github.com/cspc-lang/cspc/internal/formats/xcsp3"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/syntax/include"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

type checkCommand struct {
	pathsArgument
	inputFlags
	Format string `enum:"text,json,sarif,github" default:"text" placeholder:"F" help:"One of text, json, sarif or github."`
	JSON   bool   `name:"json" help:"The same as --format json."`
	FailOn string `enum:"warning,error" default:"warning" placeholder:"LEVEL" help:"The least severity that gives exit code 1: warning (default) or error."`
	Quiet  bool   `short:"q" help:"Hide info lines."`
	Fix    bool   `help:"Apply the safe fixes, and report what is left."`
	Watch  bool   `help:"Check again whenever a model or its data changes."`
	effortFlag
}

func (*checkCommand) Help() string {
	return `Reports errors, likely mistakes and each model's structure, and judges the expectations on structure.
A comment "# csp:ignore CODE" silences a warning on its own line or on the next statement.

Exit code: 0 if clean, 1 for any error or warning, 2 if a file cannot be read or is too large, 3 if stopped early.`
}

func (c *checkCommand) Validate() error {
	switch {
	case c.JSON && c.Format != "text" && c.Format != "json":
		return fmt.Errorf("--json and --format %s cannot be used together", c.Format)
	case c.Fix && slices.Contains(c.Paths, stdinPath):
		return errors.New("--fix needs files, not standard input")
	case c.JSON:
		c.Format = "json"
	}
	return errors.Join(c.limitFlags.Validate(), c.effortFlag.Validate())
}

type diagnosticsDocument struct {
	Diagnostics []render.Finding `json:"diagnostics"`
}

// A checked is what was found in some models.
type checked struct {
	models      int
	fixes       int
	diagnostics []diag.Diagnostic
	dataFiles   []string
}

func (c *checkCommand) Run(ctx context.Context, con *console) error {
	once := func(ctx context.Context, follow func([]string)) error {
		ctx, cancel := c.withTimeout(include.Remembering(ctx))
		defer cancel()
		var all checked
		worst := &worstExit{con: con}
		eachModel(ctx, walk.Models, c.Paths, worst, func(path string) (checked, error) { return c.check(ctx, con, path) }, func(one checked) {
			all.models, all.fixes = all.models+one.models, all.fixes+one.fixes
			all.diagnostics, all.dataFiles = append(all.diagnostics, one.diagnostics...), append(all.dataFiles, one.dataFiles...)
		})
		follow(all.dataFiles)
		all.diagnostics = withoutRepeats(all.diagnostics)
		worst.noteLimits(all.diagnostics)
		worst.note(c.print(con, all, worst.code == 0))
		if diag.HasErrors(all.diagnostics) || c.FailOn == "warning" && tally(all.diagnostics, diag.Warning) > 0 {
			worst.note(exitNegative)
		}
		return worst.code
	}
	if c.Watch {
		return watchFiles(ctx, con, slices.Concat(c.Paths, c.Data), once)
	}
	return once(ctx, func([]string) {})
}

func (c *checkCommand) check(ctx context.Context, con *console, path string) (found checked, err error) {
	loaded, err := c.read(ctx, con, path)
	if err == nil && c.Fix && loaded.FlatZinc == nil && !xcsp3.Is(loaded.Tree.Source) {
		found.fixes, err = pipeline.Fix(ctx, path, c.loadOptions())
		if err == nil && found.fixes > 0 {
			loaded, err = c.read(ctx, con, path)
		}
	}
	if err != nil {
		return found, err
	}
	linted, err := pipeline.Check(ctx, loaded, lint.Options{Effort: c.Effort, Quiet: c.Quiet})
	found.diagnostics, found.dataFiles = linted.Diagnostics, loaded.Files
	if err == nil {
		found.models = 1
	}
	return found, err
}

// withoutRepeats keeps the first of the findings that several models have in a file that they share.
func withoutRepeats(diagnostics []diag.Diagnostic) []diag.Diagnostic {
	seen := map[string]bool{}
	return slices.DeleteFunc(diagnostics, func(d diag.Diagnostic) bool {
		text := d.Error()
		repeated := seen[text]
		seen[text] = true
		return repeated
	})
}

func (c *checkCommand) print(con *console, all checked, complete bool) error {
	switch c.Format {
	case "json":
		return con.printJSON(diagnosticsDocument{render.Findings(all.diagnostics)})
	case "sarif":
		return ciformat.SARIF(con.out, all.diagnostics, complete)
	case "github":
		ciformat.GitHub(con.out, all.diagnostics)
		return nil
	}
	render.Diagnostics(con.out, con.style, all.diagnostics)
	if summary, clean := all.summary(con.style); all.models > 0 && (!c.Quiet || !clean) {
		fmt.Fprintf(con.out, "Checked %s: %s.\n", wording.Count(all.models, "model"), summary)
	}
	return nil
}

func (c checked) summary(style render.Style) (summary string, clean bool) {
	var parts []string
	if c.fixes > 0 {
		parts = append(parts, wording.Count(c.fixes, "problem")+" fixed")
	}
	if n := tally(c.diagnostics, diag.Error); n > 0 {
		parts = append(parts, style.Bad(wording.Count(n, "error")))
	}
	if n := tally(c.diagnostics, diag.Warning); n > 0 {
		parts = append(parts, style.Caution(wording.Count(n, "warning")))
	}
	if len(parts) == 0 {
		return style.Good("no problems"), true
	}
	summary = wording.List(parts, "and")
	if slices.ContainsFunc(c.diagnostics, func(d diag.Diagnostic) bool { return d.Fix != nil && d.Fix.Safe && d.Severity != diag.Info }) {
		summary += "; `cspc check --fix` can mend some"
	}
	return summary, false
}

func tally(diagnostics []diag.Diagnostic, severity diag.Severity) (n int) {
	for i := range diagnostics {
		if diagnostics[i].Severity == severity {
			n++
		}
	}
	return n
}
