package answer

import (
	"errors"

	"github.com/cspc-lang/cspc/internal/output/readback"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// earlierSolution returns the values that a run is to stay near, or nil if it is free.
func (j *job) earlierSolution() ([]pipeline.Given, []diag.Diagnostic, error) {
	if j.Near == "" {
		return nil, nil, nil
	}
	given, warnings, err := j.model.ReadSolution(j.ctx, j.Near, readback.Options{Outdated: true})
	if j.NearAnswer == "" {
		return given, warnings, err
	}
	// The file is the server's own, so its name and its cells would mean nothing to the user.
	if err != nil && j.ctx.Err() == nil {
		return nil, nil, errors.New("the last solution no longer fits the model's variables, so it cannot be repaired")
	}
	for i := range warnings {
		warnings[i].Location, warnings[i].Message = diag.Location{}, "in the last solution: "+warnings[i].Message
	}
	return given, warnings, err
}

func repairVerdict(run pipeline.Run) string {
	changes := "Repaired with " + wording.Count(len(run.Changed), "change")
	switch fewest := run.Standing.FewestChanges; {
	case len(run.Changed) == 0:
		return "Nothing need change"
	case run.Status == engine.Optimal, fewest != nil && fewest.Num().Int64() == int64(len(run.Changed)):
		return changes + ", the fewest possible"
	}
	return changes + ", not proved the fewest"
}
