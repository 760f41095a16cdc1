package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/cspc-lang/cspc/internal/advice/relax"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

type relaxCommand struct {
	modelFlags
	assumeFlag
	Only []string `placeholder:"A,B" help:"Give up only constraints with these labels."`
	Keep []string `placeholder:"A,B" help:"Give up no constraint with these labels."`
	By   string   `enum:"count,amount" default:"count" placeholder:"WHAT" help:"What to make least first: count, the entries given up (default), or amount, their total miss."`
	showFlag
	outFlag
	progressFlag
	solveFlags
}

func (*relaxCommand) Help() string {
	return `An entry is one constraint at one binding of its loops. A comparison or range test of numbers misses by its distance from holding, and anything else by 1. Domains and assumptions are never given up.

Exit code: 0 if a solution is found, perhaps with nothing given up; 1 if there is none even so; 2 for an error; 3 if stopped early, with the best so far.

Examples:

    cspc relax rota.csp --only cover --by amount
    cspc relax rota.csp --keep rest --out rota.xlsx`
}

func (c *relaxCommand) Validate() error {
	if c.Only != nil && len(c.Only) == 0 {
		return errors.New("--only needs a label")
	}
	if both := slices.IndexFunc(c.Only, func(label string) bool { return slices.Contains(c.Keep, label) }); both >= 0 {
		return fmt.Errorf("`%s` cannot be in both --only and --keep", c.Only[both])
	}
	return errors.Join(c.limitFlags.Validate(), c.solveFlags.Validate(), c.outFlag.Validate())
}

type relaxDocument struct {
	Status  engine.Status     `json:"status"`
	Relaxed []json.RawMessage `json:"relaxed,omitzero"`
	Miss    json.RawMessage   `json:"miss,omitempty"`
	AtLeast *relaxBounds      `json:"at_least,omitempty"`
	report.Keys
	Stats *statsDocument `json:"stats,omitempty"`
}

type relaxBounds struct {
	Entries json.RawMessage `json:"entries,omitempty"`
	Miss    json.RawMessage `json:"miss,omitempty"`
}

func (c *relaxCommand) Run(ctx context.Context, con *console) error {
	return c.withModel(ctx, con, modelUse{json: c.JSON, assume: c.Assume}, func(j *job) error {
		if err := errors.Join(c.check(j.model.Model, c.wantsCSV()), c.guardInputs(j, c.Model)); err != nil {
			return err
		}
		progress := startProgress(con, "Relaxing")
		r, err := j.model.Relax(j.meter, c.options(), pipeline.RelaxOptions{
			Only: c.Only, Keep: c.Keep, ByAmount: c.By == "amount",
			Progress: func(standing relax.Standing) { progress.note(standing.String(), c.Progress) },
		})
		progress.stop()
		if err != nil {
			return err
		}
		document := j.model.ReportRelaxation(r)
		j.complain(document.Warnings[len(j.model.Warnings):])
		document.Show(c.Show)
		if r.Effort.Stop != nil {
			document.Summary += "; " + stopReason(r.Effort.Stop)
		}
		keys := c.json(j, r, document)
		if c.JSON {
			err = con.printJSON(keys)
		} else {
			con.printStatus(r.Status, "%s", document.Summary)
			document.WriteText(con.out, con.style)
			keys.Stats.print(con.out, con.style)
		}
		outcome := outcomeOf(r.Status, r.Effort.Stop)
		if r.Status == engine.Unknown {
			outcome = exitStopped
		}
		return cmp.Or(err, c.save(con, document, func(w io.Writer) error { return writeJSON(w, keys) }), outcome)
	})
}

func (c *relaxCommand) json(j *job, r pipeline.Relaxation, document *report.Document) relaxDocument {
	keys := relaxDocument{Status: r.Status, Stats: c.stats(j, r.Effort)}
	if r.Status == engine.Sat || r.Status == engine.Optimal {
		keys.Relaxed, keys.Miss, keys.Keys = missesJSON(j.model.Model, j.model.Entries(r.Misses)), numberJSON(r.Miss), document.Keys()
	}
	if r.FewestEntries != nil || r.LeastMiss != nil {
		keys.AtLeast = &relaxBounds{numberJSON(r.FewestEntries), numberJSON(r.LeastMiss)}
	}
	return keys
}

// missesJSON returns entries, each with the amount that it misses by.
func missesJSON(model *ground.Model, entries []report.Entry) []json.RawMessage {
	list := make([]json.RawMessage, len(entries))
	for i, entry := range entries {
		list[i] = append(render.AppendEntry([]byte{'{'}, model, entry.Instance), `,"by":`+wording.NumberJSON(entry.Amount)+"}"...)
	}
	return list
}
