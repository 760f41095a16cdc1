package pipeline

import (
	"cmp"

	"golang.org/x/sync/errgroup"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/output/draw"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// An Analysis is a model's structure and its plan. After a Stop the bounds may be wide, and the plan missing.
type Analysis struct {
	Report *structure.Report
	plan.Description
	Stop error
}

// Analyze measures the structure, and meanwhile plans. Effort multiplies the work on treewidth and cutset.
// Being stopped before there are any bounds is an error.
func (m *Model) Analyze(meter *work.Meter, effort int) (a Analysis, err error) {
	var planning errgroup.Group
	planning.Go(func() (err error) {
		a.Description, err = plan.Describe(work.New(meter.Context(), work.Unlimited), &m.Problem)
		return err
	})
	a.Report, err = structure.AnalyzeModel(meter, m.Model, structure.Options{Effort: effort, Details: true})
	err = cmp.Or(planning.Wait(), err)
	if a.Report != nil {
		err = m.settle(err, &a.Stop)
	}
	return a, err
}

// Structure measures the model as written, without the details that only Analyze reports.
func (m *Model) Structure(meter *work.Meter, effort int) (*structure.Report, error) {
	return structure.Analyze(meter, &m.Problem, structure.Options{Effort: effort})
}

// Draw makes a picture, after measuring as much of the structure as its view shows.
func (m *Model) Draw(meter *work.Meter, options draw.Options, effort int) (picture *draw.Picture, err error) {
	var report *structure.Report
	if options.View != draw.Temporal && !options.View.IsChart() {
		report, err = structure.Analyze(meter, &m.Problem, structure.Options{Effort: effort, Quick: options.View == draw.Dual})
	}
	if err != nil {
		return nil, err
	}
	return draw.New(meter, m.Model, report, options)
}
