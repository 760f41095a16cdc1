package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/cspc-lang/cspc/internal/output/readback"
	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

type verifyCommand struct {
	modelFlags
	File string `arg:"" help:"A solution that --json or --out wrote, perhaps edited, a JSON object of variables, or an XCSP3 instantiation."`
	methodFlags
}

func (*verifyCommand) Help() string {
	return `Shows the constraints and preferences that a solution breaks, and its objectives. What the file leaves out is solved for.

Exit code: 0 if it holds, 1 if it does not, 2 for an error, 3 if stopped early.

Example:

    cspc run rota.csp --out rota.xlsx
    cspc verify rota.csp rota.xlsx`
}

func (c *verifyCommand) Validate() error {
	return errors.Join(c.limitFlags.Validate(), c.methodFlags.Validate())
}

type verifyDocument struct {
	Status   engine.Status     `json:"status"`
	Complete bool              `json:"complete"`
	Violated []json.RawMessage `json:"violated"`
	report.Keys
}

func (c *verifyCommand) Run(ctx context.Context, con *console) error {
	stopped := func(reason error) error {
		if !c.JSON {
			con.printStatus(engine.Unknown, "%s", c.undecided(reason))
			return exitStopped
		}
		return errors.Join(con.printJSON(verifyDocument{Status: engine.Unknown, Violated: []json.RawMessage{}}), exitStopped)
	}
	return c.withModel(ctx, con, modelUse{json: c.JSON, stopped: stopped}, func(j *job) error {
		var cost readback.Cost
		given, err := j.readSolution(c.File, readback.Options{Scale: limits.Scale(c.SizeLimit), Cost: &cost})
		if err != nil {
			return err
		}
		progress := startProgress(con, "Verifying")
		verdict, err := j.model.Verify(j.meter, c.options(), given)
		progress.stop()
		if err != nil {
			return err
		}
		j.model.JudgeCost(&verdict, cost)
		keys := verifyDocument{Status: verdict.Status, Complete: verdict.Stop == nil, Violated: missesJSON(j.model.Model, verdict.Violations)}
		var lists []report.List
		if len(verdict.Violations) > 0 {
			lists = append(lists, report.Summarise(j.model.Model, report.BrokenConstraints, verdict.Violations))
		}
		if verdict.Solution.Ints != nil {
			document := j.model.Report(&verdict.Solution)
			keys.Keys, lists = document.Keys(), append(lists, document.Lists...)
		}
		if verdict.Solution.Ints != nil && !j.model.ObjectivesDefined(verdict.Solution) {
			keys.Objective, keys.Objectives = nil, nil
		}
		outcome := outcomeOf(verdict.Status, verdict.Stop)
		if c.JSON {
			return errors.Join(con.printJSON(keys), outcome)
		}
		con.printStatus(verdict.Status, "%s", c.summary(j, verdict))
		for _, list := range lists {
			fmt.Fprintln(con.out)
			list.WriteText(con.out, con.style)
		}
		return outcome
	})
}

func (c *verifyCommand) undecided(stop error) string {
	return stopReason(stop) + " before a solution with the values of " + c.File + " was found or ruled out"
}

func (c *verifyCommand) summary(j *job, verdict pipeline.Verdict) string {
	var summary string
	switch {
	case verdict.Status == engine.Unknown:
		return c.undecided(verdict.Stop)
	case verdict.Status == engine.Sat:
		summary = c.File + " meets every constraint"
	case len(verdict.Violations) == 0:
		summary = "no solution has the values of " + c.File
	default:
		summary = c.File + " breaks " + wording.Count(len(verdict.Violations), "constraint")
	}
	if verdict.Solution.Ints != nil && verdict.Missing > 0 {
		summary += fmt.Sprintf(", with %s solved for", wording.Count(verdict.Missing, "missing value"))
	}
	if verdict.Solution.Ints != nil && j.model.Objective != nil && j.model.ObjectivesDefined(verdict.Solution) {
		var values []string
		for _, value := range j.model.ObjectiveValues(verdict.Solution) {
			values = append(values, wording.Number(value))
		}
		summary += "; objective " + strings.Join(values, ", then ")
	}
	switch {
	case verdict.Stop == nil:
	case verdict.Solution.Ints == nil:
		summary += "; " + stopReason(verdict.Stop) + " before all that it breaks was found"
	default:
		summary += "; " + stopReason(verdict.Stop) + ", so the missing values may allow better"
	}
	return summary
}
