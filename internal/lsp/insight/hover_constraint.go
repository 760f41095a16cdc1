package insight

import (
	"context"
	"slices"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/lsp/markdown"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/ast"
)

func (v View) constraintFacts(ctx context.Context, constraint *ast.Constraint) string {
	a := v.Analysis
	was, old := v.Drift.Backward(constraint.Start)
	if a == nil || !old || a.statements[was] == nil {
		return ""
	}
	u := a.statements[was]
	var facts factList
	facts.add("Instances", wording.Thousands(u.Instances)+", making "+wording.Count(len(u.constraints), "constraint"))
	if len(u.constraints) == 0 {
		return facts.String()
	}

	first := &a.model.Constraints[u.constraints[0]]
	arity := structure.Bounds{Lower: len(first.Scope)}
	var kinds []string
	for i, at := range u.constraints {
		c := &a.model.Constraints[at]
		arity = structure.Bounds{Lower: min(arity.Lower, len(c.Scope)), Upper: max(arity.Upper, len(c.Scope))}
		// Telling the kind takes arithmetic, so of very many constraints an even sample is asked.
		const sample = 1000
		if i%(1+len(u.constraints)/sample) == 0 {
			if kind := kindOf(a.model, c); !slices.Contains(kinds, kind) {
				kinds = append(kinds, kind)
			}
		}
	}
	facts.add("Arity", arity.String())
	facts.add("Kind", wording.List(kinds, "and"))
	scope := variables{Analysis: a}.names(first.Scope)
	if where := a.model.Instances[first.Instance].Where(); where != "" {
		facts.add("First", code(where)+", on "+scope)
	} else if len(u.constraints) == 1 {
		facts.add("On", scope)
	}
	if ties := a.ties(u.Statement); ties != "" {
		facts.add("Ties", ties)
	} else {
		facts.add("Width", v.effect(ctx, u.Statement))
	}
	return facts.String()
}

func (v View) effect(ctx context.Context, statement *ground.Statement) string {
	budget := 100 * work.Millisecond
	if v.Pending {
		budget = 2 * work.Millisecond
	}
	effect, err := v.Analysis.report.Effect(work.New(ctx, budget), v.Analysis.model, statement)
	if err != nil {
		return ""
	}
	return markdown.Text(effect.String())
}

func kindOf(model *ground.Model, c *ground.Constraint) string {
	e := c.Expr
	if e.Op == ground.OpNot && e.Args[0].Op == ground.OpInTable {
		return "table of forbidden rows"
	}
	if limited, _, ok := new(ground.Builder).AsLimit(e); ok {
		e = limited
	}
	if e.IsGlobal() {
		return e.Op.Global().Traits().Noun
	}
	numbers := !slices.ContainsFunc(c.Scope, func(v ground.VarID) bool {
		return model.Vars[v].Kind == ground.Bool || model.Vars[v].Kind == ground.Member
	})
	if _, isDistance := ground.AppendDistances(nil, e); isDistance && numbers {
		if len(c.Scope) == 1 {
			return "bound"
		}
		return "distance"
	}
	switch e.Op {
	case ground.OpInTable:
		return "table"
	case ground.OpInSet:
		return "membership"
	case ground.OpOr:
		return "disjunction"
	case ground.OpEq, ground.OpNe, ground.OpLt, ground.OpLe:
		var form ground.Linear
		switch {
		case e.Args[0].Bool && e.Args[1].Bool:
			return "logical"
		case e.Op == ground.OpNe && len(c.Scope) <= 2:
			return "disequality"
		case !numbers && len(c.Scope) <= 2:
			return "comparison"
		case form.SetDifference(e.Args[0], e.Args[1]) && form.OnlyVariables():
			return "linear"
		default:
			return "arithmetic"
		}
	default:
		return "logical"
	}
}

func (v View) preferenceFacts(prefer *ast.Prefer) string {
	was, old := v.Drift.Backward(prefer.Start)
	if v.Analysis == nil || !old {
		return ""
	}
	var facts factList
	for _, p := range v.Analysis.model.Preferences {
		if p.Statement.Node.Span().Start == was {
			facts.add("Instances", wording.Thousands(p.Statement.Instances))
			facts.add("First", code(p.Where()))
			facts.add("Ties", v.Analysis.ties(p.Statement))
			break
		}
	}
	return facts.String()
}
