package draw

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A statement is the constraint, preference or objective that hyperedges come from.
type statement struct {
	label string // may be empty
	span  diag.Span
}

// A termOrigin is where a term of an objective was written.
type termOrigin struct {
	goal       diag.Span
	preference *ground.Instance // nil unless the term is a penalty
}

// instanceOf returns the constraint or preference that a hyperedge comes from, or nil for any other term of an objective.
func (a *artist) instanceOf(e int) *ground.Instance {
	if e < len(a.model.Constraints) {
		return &a.model.Instances[a.model.Constraints[e].Instance]
	}
	return a.termOrigins()[e-len(a.model.Constraints)].preference
}

func (a *artist) statementOf(e int) statement {
	if instance := a.instanceOf(e); instance != nil {
		return statement{instance.Statement.Label, instance.Statement.Node.Span()}
	}
	return statement{"objective", a.termOrigins()[e-len(a.model.Constraints)].goal}
}

func (a *artist) spanOf(e int) diag.Span { return a.statementOf(e).span }

// nameOf returns a statement's label, or else its place.
func (a *artist) nameOf(s statement) string {
	if s.label == "" {
		return a.model.Lines(s.span)
	}
	return s.label
}

// findTermOrigins credits each term of the ranked objectives to the preference whose cost it is a part of.
func findTermOrigins(model *ground.Model) []termOrigin {
	owners := map[*ground.Expr][]*ground.Instance{}
	for i := range model.Preferences {
		if p := &model.Preferences[i]; p.Cost != nil {
			eachAddend(p.Cost, func(e *ground.Expr) { owners[e] = append(owners[e], &p.Instance) })
		}
	}
	var origins []termOrigin
	for rank, objective := range model.Ranked() {
		goal := model.ObjectiveSpan
		if rank < len(model.Goals) {
			goal = model.Goals[rank].Span
		}
		for _, term := range objective.Terms {
			origin := termOrigin{goal: goal}
			eachAddend(term.Expr, func(e *ground.Expr) {
				if waiting := owners[e]; len(waiting) > 0 {
					origin.preference, owners[e] = waiting[0], waiting[1:]
				}
			})
			origins = append(origins, origin)
		}
	}
	return origins
}

// eachAddend visits what an expression adds up, without the constant factors.
func eachAddend(e *ground.Expr, visit func(*ground.Expr)) {
	switch e.Op {
	case ground.OpConst, ground.OpSum, ground.OpScale:
		for _, arg := range e.Args {
			eachAddend(arg, visit)
		}
	default:
		visit(e)
	}
}
