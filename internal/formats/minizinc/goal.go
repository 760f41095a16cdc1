package minizinc

import (
	"fmt"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/lang/diag"
)

// goal declares each objective, and says what to solve.
func (w *writer) goal() string {
	ranked := w.model.Ranked()
	if len(ranked) == 0 {
		return "solve satisfy;\n"
	}
	var text strings.Builder
	values := make([]*ground.Expr, len(ranked))
	for rank, objective := range ranked {
		if rank < len(w.model.Goals) {
			goal := w.model.Goals[rank]
			w.place = goal.Span
			if goal.Implicit {
				text.WriteString("% The penalties of the preferences that no objective mentions.\n")
			}
			if goal.Places > 0 {
				fmt.Fprintf(&text, "%% The objective times 1%s, so that it is an integer.\n", strings.Repeat("0", goal.Places))
			}
		}
		var terms []*ground.Expr
		for _, term := range objective.Terms {
			terms = append(terms, term.Expr)
		}
		values[rank] = new(ground.Builder).Sum(objective.Offset, terms...)
		w.objectives = append(w.objectives, w.names.fresh("objective"))
		fmt.Fprintf(&text, "var int: %s = %s;\n", w.objectives[rank], w.number(values[rank]).text)
	}
	sense, goal := "minimize", w.objectives[0]
	if ranked[0].Maximize {
		sense = "maximize"
	}
	if len(ranked) > 1 {
		text.WriteString("% The objectives are ranked: a unit of each outweighs all that those after it can differ by.\n")
		goal = w.weighted(ranked, values)
	}
	fmt.Fprintf(&text, "solve %s %s;\n", sense, goal)
	return text.String()
}

// weighted spells the one objective that orders solutions as the ranked ones do, in the sense of the first.
func (w *writer) weighted(ranked []*ground.Objective, values []*ground.Expr) string {
	var b ground.Builder
	terms := make([]*ground.Expr, len(ranked))
	weight, fits := int64(1), true
	for rank := len(ranked) - 1; rank >= 0 && fits; rank-- {
		within := w.rangeOf(values[rank])
		terms[rank] = b.Scale(weight, w.addStep(step{w.objectives[rank], within}, ground.Int))
		if ranked[rank].Maximize != ranked[0].Maximize {
			terms[rank] = b.Scale(-1, terms[rank])
		}
		if rank > 0 {
			spread := ground.Domain{within}.Size()
			weight, fits = checked.Mul(weight, spread)
			fits = fits && spread != ground.PosInf
		}
	}
	if fits {
		total := b.Sum(0, terms...)
		if _, overflow := total.Range(w.hull); overflow == nil || !(ground.Domain{w.rangeOf(values[0])}).Finite() {
			return w.number(total).text
		}
	}
	w.refusals = append(w.refusals, diag.Diagnostic{
		Location: w.model.At(w.place), Severity: diag.Error, Code: codeInexpressible,
		Message: "MiniZinc has one objective, and the weights that would rank these do not fit in 64 bits",
		Help:    "give their variables smaller domains, or export one objective at a time, with the earlier ones held by constraints",
	})
	return ""
}
