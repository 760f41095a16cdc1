// Package ground is a model with its loops unrolled and its constants folded,
// together with the plain evaluator that says what it means.
//
// A [Problem] is the bare mathematics, and is all that a solver sees. A [Model]
// adds the names and source lines that people need. Neither changes once built.
package ground

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/util/checked"
)

// A VarID numbers a variable of a problem, from 0.
type VarID int32

// A Kind says what a variable's values stand for.
type Kind uint8

// The kinds of variable.
const (
	Int    Kind = iota
	Bool        // 0 or 1
	Member      // a position in an enum, from 1
	Real        // its Domain is unbounded, and it stands only in distance constraints
)

// A Var is a variable. Its domain may be empty, and is infinite only in a temporal component.
type Var struct {
	Kind Kind
	// Block is the same for the variables of one block, such as one nurse's; see package blocks.
	// It guides methods and changes no solution, so whoever adds a variable may leave it at NoBlock.
	Block     int32
	Branching Branching
	Domain    Domain
}

// NoBlock is the Block of a variable that is in none.
const NoBlock = 0

// A Constraint is a truth-valued expression that must hold. One that is
// constantly false has an empty scope; one that is constantly true is left out.
type Constraint struct {
	Expr     *Expr
	Scope    []VarID // ascending
	Instance int32   // where it comes from, in Model.Instances
}

// A Term is one added term of an objective. It has at least one variable.
type Term struct {
	Expr  *Expr
	Scope []VarID // ascending
}

// An Objective is Offset plus the sum of the Terms. No partial sum overflows over finite domains.
type Objective struct {
	Maximize bool
	Offset   int64
	Terms    []Term

	ranks []int // by term, in the objective of an unranked problem: which objective it is from
}

// A Problem is variables, constraints and perhaps an objective.
type Problem struct {
	Vars        []Var
	Constraints []Constraint
	Objective   *Objective
	// Tiebreaks are further objectives, each of which only decides among the best solutions of those before it.
	// They mean nothing without an Objective. A plan ranks them, and a method never sees them.
	Tiebreaks []*Objective
}

// Objective splits e into its added terms.
func (b *Builder) Objective(e *Expr, maximize bool) *Objective {
	objective := &Objective{Maximize: maximize}
	var add func(factor int64, e *Expr)
	add = func(factor int64, e *Expr) {
		product, productFits := checked.Mul(factor, e.Val)
		offset, offsetFits := checked.Add(objective.Offset, product)
		switch {
		case e.Op == OpScale && productFits:
			add(product, e.Args[0])
		case (e.Op == OpSum || e.Op == OpConst) && productFits && offsetFits:
			objective.Offset = offset
			for _, arg := range e.Args {
				add(factor, arg)
			}
		default:
			objective.Terms = append(objective.Terms, Term{b.Scale(factor, e), b.Scope(e)})
		}
	}
	add(1, e)
	return objective
}

// Eval computes the objective over integer variables.
func (o *Objective) Eval(values []int64) int64 {
	sum := o.Offset
	for _, term := range o.Terms {
		sum += term.Expr.Eval(values)
	}
	return sum
}

// Cost returns what solvers minimise: the terms without the offset, negated when maximising.
func (o *Objective) Cost(values []int64) int64 {
	sum := o.Eval(values) - o.Offset
	if o.Maximize {
		return -sum
	}
	return sum
}

// Terms returns the objective's terms, or none if there is no objective.
func (p *Problem) Terms() []Term {
	if p.Objective == nil {
		return nil
	}
	return p.Objective.Terms
}

// Finite reports whether every variable has finitely many values.
func (p *Problem) Finite() bool {
	return !slices.ContainsFunc(p.Vars, func(v Var) bool { return !v.Domain.Finite() })
}
