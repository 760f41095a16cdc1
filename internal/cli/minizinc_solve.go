package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/formats/flatzinc"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// fznCommand is what MiniZinc runs. Its short flags are those that the FlatZinc specification gives every solver.
type fznCommand struct {
	Model        string `arg:"" help:"A FlatZinc file."`
	All          bool   `short:"a" help:"Print every solution or, with an objective, each better one."`
	Limit        uint64 `short:"n" placeholder:"N" help:"Without an objective, print up to N solutions."`
	Intermediate bool   `short:"i" help:"With an objective, print each better solution."`
	Free         bool   `short:"f" help:"Ignore the search annotations."`
	Workers      uint16 `short:"p" placeholder:"N" help:"Use N threads (default: all cores). It changes the time and never the answer."`
	Seed         uint64 `short:"r" placeholder:"N" help:"Ask for another of the equally good answers."`
	Stats        bool   `short:"s" help:"Print statistics."`
	Milliseconds uint32 `short:"t" placeholder:"N" help:"Stop after N milliseconds, with the best so far."`
	Verbose      bool   `short:"v" help:"Report each better solution or bound on standard error."`

	Method    string   `enum:"${methods}" default:"auto" placeholder:"M" help:"One of ${enum}."`
	Memory    byteSize `default:"2GiB" placeholder:"SIZE" help:"What a method's tables and caches may take (default ${default})."`
	SizeLimit uint32   `placeholder:"N" default:"1" help:"Multiply the limits on a model's size by N."`
}

func (*fznCommand) Help() string {
	return "Exit code: 2 for an error, and otherwise 0, whatever the answer."
}

func (c *fznCommand) Run(ctx context.Context, con *console) error {
	input := modelFlags{Model: c.Model}
	input.Timeout, input.SizeLimit = time.Duration(c.Milliseconds)*time.Millisecond, int64(c.SizeLimit)
	stopped := func(error) error {
		_, err := fmt.Fprintln(con.out, flatzinc.Unknown)
		return err
	}
	return input.withModel(ctx, con, modelUse{stopped: stopped}, func(j *job) error {
		program := j.model.Loaded.FlatZinc
		if program == nil {
			return errors.New("`cspc minizinc solve` takes FlatZinc; for other models there is `cspc run`")
		}
		if c.Free {
			program.IgnoreSearch()
		}
		p := &fznPrinter{job: j, program: program}
		find := c.solve
		if j.model.Objective == nil && (c.All || c.Limit > 0) {
			find = c.list
		}
		run, err := find(p, pipeline.Options{Options: plan.Options{
			Method: engine.Method(c.Method), Memory: int64(c.Memory), Workers: int(c.Workers), Seed: c.Seed, Start: program.Start,
		}})
		if err := cmp.Or(p.failure, err); err != nil {
			return err
		}
		p.conclude(run)
		if c.Stats {
			flatzinc.WriteStatistics(con.out, p.statistics(run))
		}
		return nil
	})
}

func (c *fznCommand) solve(p *fznPrinter, options pipeline.Options) (pipeline.Run, error) {
	var last string // the objective of the last solution printed
	show := func(solution ground.Solution) {
		if p.model.Objective == nil {
			p.print(solution)
		} else if objective := objectiveText(p.model.Model, solution); objective != last {
			last = objective
			p.print(solution)
		}
	}
	if p.model.Objective != nil && (c.All || c.Intermediate) {
		options.Improved = show
	}
	if c.Verbose {
		options.Progress = func(standing pipeline.Standing) { fmt.Fprintln(p.errOut, "%", standing) }
	}
	run, err := p.model.Solve(p.meter, options)
	if err == nil && (run.Status == engine.Sat || run.Status == engine.Optimal) {
		show(run.Solution)
	}
	return run, err
}

func (c *fznCommand) list(p *fznPrinter, options pipeline.Options) (pipeline.Run, error) {
	options.Over = p.program.Shown
	return p.model.List(p.meter, options, false, func(solution ground.Solution) bool {
		p.print(solution)
		return p.failure == nil && p.printed != c.Limit
	})
}

// A fznPrinter writes answers for MiniZinc, which reads them while the solver runs.
type fznPrinter struct {
	*job
	program *flatzinc.Program
	printed uint64
	failure error
}

func (p *fznPrinter) print(solution ground.Solution) {
	p.printed++
	p.failure = cmp.Or(p.failure, p.program.WriteSolution(p.out, solution), p.out.Flush())
}

// conclude prints the status line. Solutions that may not be all, or the best, have none.
func (p *fznPrinter) conclude(run pipeline.Run) {
	switch {
	case run.Status == engine.Unsat:
		fmt.Fprintln(p.out, flatzinc.Unsatisfiable)
	case run.Status == engine.Unbounded:
		fmt.Fprintln(p.out, flatzinc.Unbounded)
	case run.Complete || run.Status == engine.Optimal && !p.program.AtLimit(run.Solution):
		fmt.Fprintln(p.out, flatzinc.Complete)
	case p.printed == 0:
		fmt.Fprintln(p.out, flatzinc.Unknown)
	}
}

func (p *fznPrinter) statistics(run pipeline.Run) (all []flatzinc.Statistic) {
	add := func(name, value string) { all = append(all, flatzinc.Statistic{Name: name, Value: value}) }
	count := func(name string, n int64) { add(name, strconv.FormatInt(n, 10)) }
	if objective := run.Standing.Objective; objective != nil {
		add("objective", wording.Number(objective))
	}
	if bound := run.Standing.Bound; bound != nil {
		add("objectiveBound", wording.Number(bound))
	}
	count("nSolutions", int64(p.printed))
	count("variables", int64(len(p.model.Vars)))
	count("constraints", int64(len(p.model.Constraints)))
	count("nodes", run.Stats.Nodes)
	count("failures", run.Stats.Backtracks)
	count("restarts", run.Stats.Restarts)
	count("nogoods", run.Stats.Learnt)
	add("method", strconv.Quote(strings.Join(names(run.Methods), ", ")))
	add("initTime", fmt.Sprintf("%.3f", p.loading.Seconds()))
	add("solveTime", fmt.Sprintf("%.3f", run.Took.Seconds()))
	return all
}
