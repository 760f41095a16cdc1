package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/output/readback"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/util/limits"
)

type runCommand struct {
	modelFlags
	assumeFlag
	showFlag
	outFlag
	Format string `enum:"text,json,csv,xcsp3" default:"text" placeholder:"F" help:"One of text, json, csv for the one thing shown, or xcsp3 for the solver competitions' s, o and v lines."`

	Gap   pipeline.Gap `placeholder:"1%" help:"Stop once the objective is proved this close to the best: a share, or an amount."`
	Start *string      `placeholder:"FILE" help:"Begin from an earlier solution, which may be partial or no longer valid."`
	Near  *string      `placeholder:"FILE" help:"Change as few values of an earlier solution as possible, and show the changes."`
	Seed  uint64       `placeholder:"N" help:"Give another of the equally good answers, or other samples."`
	progressFlag

	All    bool     `help:"Print every solution, best or not."`
	Limit  *int64   `placeholder:"N" help:"Print at most N solutions, best or not."`
	Sample *int64   `placeholder:"N" help:"Print N random solutions."`
	AtBest bool     `help:"With --all, --limit or --sample, take only the best solutions."`
	Over   []string `placeholder:"A,B" help:"Solutions that agree on these variables are one. With --near, only their changes count."`

	solveFlags
	NoExplain bool `help:"Do not look for the conflict when there is no solution."`
	Watch     bool `help:"Run again whenever the model or its data changes."`
}

func (*runCommand) Help() string {
	return `Exit code: 0 if there is a solution, 1 if there is none or the objective is unbounded, 2 for an error, 3 if stopped early.

Examples:

    cspc run model.csp
    cspc run model.csp --data week.json -D rest=3 --timeout 30s --gap 1%
    cspc run model.csp --out plan.xlsx --out plan.html
    cspc run model.csp --near plan.xlsx --assume 'on[ana, 3] == off'
    cspc run model.csp --all --json`
}

func (c *runCommand) Validate() error {
	switch {
	case c.Limit != nil && *c.Limit < 1:
		return errors.New("--limit must be at least 1")
	case c.Sample != nil && *c.Sample < 1:
		return errors.New("--sample must be at least 1")
	case c.Sample != nil && (c.All || c.Limit != nil):
		return errors.New("--sample cannot be used with --all or --limit")
	case c.JSON && c.Format != "text" && c.Format != "json":
		return fmt.Errorf("--json and --format %s cannot be used together", c.Format)
	case c.listing() && (c.Format == "csv" || len(c.Out) > 0):
		return errors.New("--out and --format csv hold one solution; to keep several, use --json")
	case c.listing() && (c.Gap.Size != nil || c.Start != nil || c.Near != nil):
		return errors.New("--gap, --start and --near are for finding one solution, not for --all, --limit or --sample")
	case c.Start != nil && c.Near != nil:
		return errors.New("--near already begins from its file, so --start cannot be used with it")
	case slices.Contains(c.solutionFiles(), ""):
		return errors.New("--start and --near need the name of a file")
	case c.AtBest && !c.listing():
		return errors.New("--at-best goes with --all, --limit or --sample; without them, run finds a best solution anyway")
	case len(c.Over) > 0 && !c.listing() && c.Near == nil:
		return errors.New("--over goes with --all, --limit, --sample or --near")
	}
	return errors.Join(c.limitFlags.Validate(), c.solveFlags.Validate(), c.outFlag.Validate())
}

func (c *runCommand) listing() bool { return c.All || c.Limit != nil || c.Sample != nil }

// solutionFiles returns the file of --start or --near, if there is one.
func (c *runCommand) solutionFiles() []string {
	if path := cmp.Or(c.Start, c.Near); path != nil {
		return []string{*path}
	}
	return nil
}

// question returns what the flags ask of a model.
func (c *runCommand) question(j *job) (options pipeline.Options, err error) {
	options = c.options()
	options.Gap, options.Seed, options.AtBest = c.Gap, c.Seed, c.AtBest
	options.Explain = !c.NoExplain && c.Format != "xcsp3"
	options.Over, err = j.marks("--over", c.Over)
	earlier := readback.Options{Scale: limits.Scale(c.SizeLimit), Outdated: true}
	switch {
	case err != nil:
	case c.Near != nil:
		options.Near, err = j.readSolution(*c.Near, earlier)
	case c.Start != nil:
		var given []pipeline.Given
		given, err = j.readSolution(*c.Start, earlier)
		options.Start = pipeline.Hints(given)
	}
	return options, err
}
