package cli

import (
	"context"
	"errors"

	"github.com/cspc-lang/cspc/internal/advice/explain"
	"github.com/cspc-lang/cspc/internal/solver/engine"
)

type explainCommand struct {
	modelFlags
	assumeFlag
	workersFlag
	JSON bool `help:"Print one JSON document, with the whole conflict."`
}

func (*explainCommand) Help() string {
	return `A conflict is a set of constraints that cannot all hold, though without any one of them the rest can. The objective is ignored.

Exit code: 0 if the model has a solution; 1 if it has none; 2 for an error; 3 if stopped early, with the conflict so far.`
}

type explainDocument struct {
	Status   engine.Status     `json:"status"`
	Conflict *explain.Conflict `json:"conflict,omitempty"`
}

func (c *explainCommand) Run(ctx context.Context, con *console) error {
	stopped := func(reason error) error { return c.print(con, nil, reason) }
	return c.withModel(ctx, con, modelUse{json: c.JSON, assume: c.Assume, stopped: stopped}, func(j *job) error {
		progress := startProgress(con, "Looking for a conflict")
		found, err := j.model.Explain(j.meter)
		progress.stop()
		if err != nil {
			return err
		}
		return c.print(con, found.Conflict, found.Stop)
	})
}

func (c *explainCommand) print(con *console, conflict *explain.Conflict, stop error) error {
	var status engine.Status
	var remark string
	var outcome error
	switch {
	case conflict == nil && stop == nil:
		status, remark = engine.Sat, "the model has a solution, so there is no conflict"
	case conflict == nil:
		status, remark, outcome = engine.Unknown, "no conflict and no solution yet; "+stopReason(stop), exitStopped
	case stop == nil:
		status, remark, outcome = engine.Unsat, "the model has no solution", exitNegative
	default:
		status, remark, outcome = engine.Unsat, "the model has no solution; "+stopReason(stop)+" while shrinking the conflict", exitStopped
	}
	if c.JSON {
		return errors.Join(con.printJSON(explainDocument{status, conflict}), outcome)
	}
	con.printStatus(status, "%s", remark)
	if conflict != nil {
		conflict.Write(con.out, con.style)
		con.printRelaxHint(c.Model, conflict)
	}
	return outcome
}
