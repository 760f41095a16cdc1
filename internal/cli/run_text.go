package cli

import (
	"fmt"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// A textPrinter writes a run's output for people.
type textPrinter struct {
	*console
	show *showFlag
	path string
}

func (textPrinter) improved(*ground.Model, ground.Solution) error { return nil }

func (p textPrinter) listed(j *job, number int64, solution ground.Solution) error {
	heading := "solution " + wording.Thousands(number)
	if j.model.Objective != nil {
		heading += ", objective " + objectiveText(j.model.Model, solution)
	}
	fmt.Fprintln(p.out, p.style.Bold(heading))
	p.show.document(j, &solution).WriteText(p.out, p.style)
	return p.out.WriteByte('\n')
}

func (p textPrinter) answer(a *answer) error {
	p.printStatus(a.Status, "%s", a.summary())
	switch {
	case a.Status == engine.Unsat:
		p.printNextSteps(p.path, a.Conflict)
	case a.Status == engine.Unbounded:
		fmt.Fprintf(p.out, "To see which variables lack a bound, run `cspc windows %s` with the same data.\n", p.path)
	case a.hasSolution():
		a.document.WriteText(p.out, p.style)
	}
	a.stats.print(p.out, p.style)
	return nil
}

// A csvPrinter keeps standard output for the table, and says on standard error what else there is to say.
type csvPrinter struct{ textPrinter }

func (p csvPrinter) answer(a *answer) error {
	if a.Stop != nil || !a.hasSolution() {
		fmt.Fprintf(p.errOut, "%s: %s\n", a.Status, a.summary())
	}
	a.stats.print(p.errOut, p.errStyle)
	if !a.hasSolution() {
		return nil
	}
	return a.document.WriteCSV(p.out)
}

func (a *answer) hasSolution() bool { return !a.listing && a.Solved() }

// summary is the status line after the status itself.
func (a *answer) summary() string {
	switch by := credit(a.Methods); {
	case a.Status == engine.Unknown && a.Standing.String() != "":
		return stopReason(a.Stop) + " before a solution was found or ruled out; " + a.Standing.String()
	case a.Status == engine.Unknown:
		return stopReason(a.Stop) + " before a solution was found or ruled out"
	case a.Status == engine.Unsat:
		return "there is no solution" + by
	case a.Status == engine.Unbounded:
		return "the objective can be improved without end" + by
	case a.sampling:
		return a.sampleSummary()
	case a.listing && a.Stop != nil:
		return wording.Count(a.Listed, "solution") + " so far; " + stopReason(a.Stop)
	case a.listing && a.Complete:
		return wording.Count(a.Listed, "solution") + " in all" + by
	case a.listing:
		return "reached the limit of " + wording.Count(a.Listed, "solution") + by
	case a.Standing.String() == "":
		return "found a solution" + by
	case a.Stop != nil:
		return a.Standing.String() + ", not proved the best; " + stopReason(a.Stop)
	case a.WithinGap && a.Status == engine.Sat:
		return a.Standing.String() + ", which is close enough for --gap" + by
	case a.Unattained != nil:
		which, reached := "it", pipeline.Standing{Objective: a.Standing.Objective, Changes: a.Standing.Changes}
		if a.UnattainedRank > 0 {
			which = fmt.Sprint("objective ", a.UnattainedRank+1)
		}
		limit := a.model.Goals[a.UnattainedRank].AsWritten(a.Unattained)
		return fmt.Sprintf("%s; %s can come ever closer to %s, but never reach it%s", reached, which, wording.Number(limit), by)
	default:
		return a.Standing.String() + by
	}
}

func (a *answer) sampleSummary() string {
	summary := wording.Count(a.Listed, "random solution")
	if a.Uniform {
		summary += ", drawn uniformly"
	} else {
		summary += ", not drawn uniformly, since the solutions are too hard to count"
	}
	if a.Stop != nil {
		summary += "; " + stopReason(a.Stop)
	}
	return summary
}
