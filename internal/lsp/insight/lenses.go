package insight

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

const separator = " · "

// A Lens sums up a component, or several that are alike, where the first of its variables is declared.
type Lens struct {
	Span          diag.Span
	Title, Detail string
}

// Lenses returns the structure of each component.
func (v View) Lenses() []Lens {
	a := v.Analysis
	if a == nil {
		if status := v.Status(); v.TooLarge || v.needsData() {
			return []Lens{{Title: status.Summary, Detail: status.Details[0]}}
		}
		return nil
	}
	const mostInOnePlace = 3
	var lenses []Lens
	for groups := a.report.Groups(a.model, a.methods); len(groups) > 0; {
		alike := 1
		for alike < len(groups) && a.model.Included.Own(groups[alike].Span) == a.model.Included.Own(groups[0].Span) {
			alike++
		}
		here := groups[:alike]
		groups = groups[alike:]
		span, kept := v.Drift.Forward(a.model.Included.Own(here[0].Span))
		if !kept {
			continue
		}
		// The widest decide how hard the model is, so they are the ones to keep in sight.
		width := func(g structure.Group) int { return a.report.Components[g.Components[0]].Treewidth.Upper }
		slices.SortStableFunc(here, func(x, y structure.Group) int { return width(y) - width(x) })
		others := 0
		for i, group := range here {
			if i < mostInOnePlace {
				lenses = append(lenses, Lens{span, a.title(group), a.detail(group)})
			} else {
				others += len(group.Components)
			}
		}
		if others > 0 {
			lenses = append(lenses, Lens{span, wording.Count(others, "more component"), "None is wider than those before."})
		}
		if caveat := v.caveat(); caveat != "" {
			lenses[len(lenses)-1].Title += " (" + caveat + ")"
		}
	}
	return lenses
}

func (a *Analysis) title(group structure.Group) string {
	c := &a.report.Components[group.Components[0]]
	if len(c.Vars) == 1 {
		return wording.Count(len(group.Components), "lone variable")
	}
	parts := []string{group.Size()}
	_, shape, named := strings.Cut(c.Kind(), " ")
	switch {
	case c.Lead() != "":
		parts = append(parts, strings.ReplaceAll(c.Lead(), "`", ""), c.Outline())
	case named:
		parts = append(parts, shape, measures(c.Measures))
	default:
		parts = append(parts, measures(c.Measures))
	}
	if group.Method != "" {
		parts = append(parts, "method "+group.Method)
	}
	return strings.Join(parts, separator)
}

func measures(m structure.Measures) string {
	return fmt.Sprintf("treewidth %v%scutset %v", m.Treewidth, separator, m.Cutset)
}

func (a *Analysis) detail(group structure.Group) string {
	if a.reasons == nil {
		return group.Summary(a.model)
	}
	return group.Summary(a.model) + ": " + a.reasons[group.Components[0]]
}

// A Status sums up a whole model in a few words.
type Status struct {
	State   string   `json:"state"` // ready, incomplete or conflict
	Summary string   `json:"summary"`
	Details []string `json:"details"`
}

func (v View) needsData() bool {
	return v.Analysis == nil && v.Loaded != nil && len(v.Loaded.Missing) > 0
}

// Status returns the structure of the whole model, or why it is not known.
func (v View) Status() Status {
	a := v.Analysis
	switch {
	case v.TooLarge:
		return Status{State: "incomplete", Summary: "too large to analyse while you type", Details: []string{"It can still be run."}}
	case v.needsData():
		return Status{State: "incomplete", Summary: "needs data for " + wording.Few(v.Loaded.Missing, 3), Details: []string{"Choose its data, or give each param a value."}}
	case a == nil:
		return Status{State: "incomplete", Summary: "structure unknown", Details: []string{"The model has errors."}}
	}
	r := a.report
	status := Status{State: "ready", Summary: measures(r.Measures), Details: []string{strings.Join([]string{
		wording.Count(r.Variables, "variable"), wording.Count(r.Constraints, "constraint"), wording.Count(len(r.Components), "component"),
	}, ", ")}}
	if found := r.Blocks(); found != nil {
		status.Summary = fmt.Sprintf("%s%streewidth %v", wording.Count(len(found.Blocks), "block"), separator, r.Treewidth)
	}
	groups := r.Groups(a.model, a.methods)
	for _, group := range groups[:min(len(groups), 6)] {
		status.Details = append(status.Details, a.detail(group))
	}
	if caveat := v.caveat(); caveat != "" || a.errors > 0 {
		status.State = "incomplete"
		status.Details[0] = strings.TrimSuffix(status.Details[0]+", "+caveat, ", ")
	} else if a.conflict {
		status.State, status.Summary = "conflict", "no solution"+separator+status.Summary
	}
	return status
}
