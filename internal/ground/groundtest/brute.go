// Package groundtest gives tests random problems, and brute force to judge solvers by.
package groundtest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
)

// Solutions returns every solution of a small finite problem, in lexicographic order.
func Solutions(p *ground.Problem) [][]int64 {
	var found [][]int64
	values := make([]int64, len(p.Vars))
	decidedAt := make([][]*ground.Expr, len(p.Vars)+1)
	for _, c := range p.Constraints {
		depth := 0
		if len(c.Scope) > 0 {
			depth = int(slices.Max(c.Scope)) + 1
		}
		decidedAt[depth] = append(decidedAt[depth], c.Expr)
	}
	var extend func(depth int)
	extend = func(depth int) {
		if slices.ContainsFunc(decidedAt[depth], func(e *ground.Expr) bool { return !e.Holds(values) }) {
			return
		}
		if depth == len(values) {
			found = append(found, slices.Clone(values))
			return
		}
		for value := range p.Vars[depth].Domain.Values() {
			values[depth] = value
			extend(depth + 1)
		}
	}
	extend(0)
	return found
}

// Optimum returns the best objective among the solutions, of which there must be one.
func Optimum(p *ground.Problem, solutions [][]int64) int64 {
	objectives := make([]int64, len(solutions))
	for i, solution := range solutions {
		objectives[i] = p.Objective.Eval(solution)
	}
	if p.Objective.Maximize {
		return slices.Max(objectives)
	}
	return slices.Min(objectives)
}

// Describe spells a problem out for a failure message.
func Describe(p *ground.Problem) string {
	var text strings.Builder
	for v, variable := range p.Vars {
		fmt.Fprintf(&text, "v%d in %v\n", v, variable.Domain)
	}
	for _, c := range p.Constraints {
		fmt.Fprintln(&text, describe(c.Expr))
	}
	for _, term := range p.Terms() {
		fmt.Fprintf(&text, "objective term (maximize %v) %s\n", p.Objective.Maximize, describe(term.Expr))
	}
	return text.String()
}

var opNames = strings.Fields("const var sum scale mul div mod abs min max if element list eq ne lt le not and or inset intable")

func describe(e *ground.Expr) string {
	var parts []string
	switch e.Op {
	case ground.OpConst:
		return fmt.Sprint(e.Val)
	case ground.OpVar:
		return fmt.Sprint("v", e.Val)
	default:
	}
	if e.Val != 0 {
		parts = append(parts, fmt.Sprint("#", e.Val))
	}
	if e.Set != nil && !e.ConstantList() {
		parts = append(parts, e.Set.String())
	}
	if e.Table != nil {
		parts = append(parts, strings.ReplaceAll(fmt.Sprint(e.Table.Cells), fmt.Sprint(ground.Any), "_"))
	}
	for _, arg := range e.Args {
		parts = append(parts, describe(arg))
	}
	if e.IsGlobal() {
		return e.Op.Global().Traits().Name + "(" + strings.Join(parts, ", ") + ")"
	}
	return opNames[e.Op] + "(" + strings.Join(parts, ", ") + ")"
}
