// Package narrow rewrites constraints over many variables as chains of small tables.
//
// A sum of a hundred variables joins them all in the primal graph, though each needs to know only the total
// so far. Giving that total a helper variable leaves a chain, which the structural methods can walk. The same
// serves a long disjunction, a maximum, a variable index, and a table whose wildcards cannot be spelt out.
//
// Every helper is a function of the problem's own variables, so solutions match one to one, and counts
// and optima stay as they are. A constraint whose chain would be too large is left whole.
package narrow

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// SmallSpace is the most labellings that a constraint may have and still be cheaper to tabulate than to split.
const SmallSpace = 1 << 13

const (
	maxStep  = 1 << 21 // rows in the table of one helper
	maxCells = 1 << 25 // cells in the tables of all helpers
	// cellBytes counts a cell here and in the relation made of it.
	cellBytes = 12
	// pairBytes is what one more constraint costs, here and in the methods.
	pairBytes = 256
)

type narrower struct {
	m         *work.Meter
	ledger    *relation.Ledger
	tabulator *relation.Tabulator
	build     ground.Builder
	out       *ground.Problem
	instance  int32
	cellsLeft float64
	failed    bool // the current constraint cannot be split within the limits
	err       error
}

// Problem returns a problem with the same solutions on p's variables, which come first in it; p itself if nothing is wide.
// It charges its tables to the ledger.
func Problem(m *work.Meter, p *ground.Problem, ledger *relation.Ledger) (*ground.Problem, error) {
	n := &narrower{m: m, ledger: ledger, out: &ground.Problem{Vars: slices.Clip(p.Vars)}}
	m.Spend(int64(len(p.Constraints)/2 + len(p.Terms())/2))
	if !slices.ContainsFunc(p.Constraints, func(c ground.Constraint) bool { return n.worthSplitting(c.Expr, c.Scope) }) &&
		!slices.ContainsFunc(p.Terms(), func(t ground.Term) bool { return n.wide(t.Scope) }) {
		return p, m.Err()
	}
	n.tabulator = relation.NewTabulator(&relation.Ledger{})
	n.cellsLeft = min(maxCells, (ledger.Limit()-ledger.Taken)/cellBytes/4)
	for _, c := range p.Constraints {
		n.instance = c.Instance
		n.require(c.Expr, c.Scope)
	}
	if p.Objective != nil {
		n.instance = -1
		n.out.Objective = &ground.Objective{Maximize: p.Objective.Maximize, Offset: p.Objective.Offset}
		for _, term := range p.Objective.Terms {
			if n.wide(term.Scope) {
				term.Expr = n.attempt(term.Expr, n.narrowed)
				term.Scope = n.build.Scope(term.Expr)
			}
			n.out.Objective.Terms = append(n.out.Objective.Terms, term)
		}
	}
	if n.err != nil {
		return nil, n.err
	}
	return n.out, m.Err()
}

func (n *narrower) size(v ground.VarID) float64 { return float64(n.out.Vars[v].Domain.Size()) }

func (n *narrower) space(scope []ground.VarID) float64 {
	space := 1.0
	for _, v := range scope {
		space *= max(n.size(v), 1)
	}
	return space
}

func (n *narrower) wide(scope []ground.VarID) bool {
	return len(scope) > 2 && n.space(scope) > SmallSpace
}

// Listable reports whether e is a table test that stands for few more tuples than it has rows.
func Listable(e *ground.Expr, size func(ground.VarID) float64) bool {
	return relation.IsTable(e) && relation.SpeltOut(e, size) <= max(SmallSpace, 8*float64(e.Table.Len()))
}

func (n *narrower) worthSplitting(e *ground.Expr, scope []ground.VarID) bool {
	return len(scope) > 2 && (isPairwise(e) || n.wide(scope) && !Listable(e, n.size))
}

func (n *narrower) keep(e *ground.Expr) {
	n.out.Constraints = append(n.out.Constraints, n.build.Constraint(e, n.instance))
}

// require adds constraints that hold exactly when e does.
func (n *narrower) require(e *ground.Expr, scope []ground.VarID) {
	switch {
	case n.err != nil || !n.m.Spend(int64(4+len(scope))):
	case !n.worthSplitting(e, scope):
		n.out.Constraints = append(n.out.Constraints, ground.Constraint{Expr: e, Scope: scope, Instance: n.instance})
	case e.Op == ground.OpAnd:
		for _, arg := range e.Args {
			n.require(arg, n.build.Scope(arg))
		}
	case e.IsGlobal():
		n.requireGlobal(e)
	default:
		n.keep(n.attempt(e, n.required))
	}
}

// attempt returns e as rewritten, or e itself with the helpers taken back if that failed.
func (n *narrower) attempt(e *ground.Expr, rewrite func(*ground.Expr) *ground.Expr) *ground.Expr {
	vars, constraints, cellsLeft := len(n.out.Vars), len(n.out.Constraints), n.cellsLeft
	n.failed = false
	rewritten := rewrite(e)
	if n.failed || n.m.Err() != nil || n.ledger.Take(cellBytes*(cellsLeft-n.cellsLeft)) != nil {
		n.out.Vars, n.out.Constraints = n.out.Vars[:vars], n.out.Constraints[:constraints]
		return e
	}
	return rewritten
}

// required is narrowed for an expression that must hold, which lets a chain drop its hopeless states.
func (n *narrower) required(e *ground.Expr) *ground.Expr {
	if form, allowed, ok := linearTest(e); ok {
		return n.sumWithin(form, allowed)
	}
	if e.Op == ground.OpInTable {
		plain := n.build.InTable(e.Table, n.variables(e.Args)...)
		if Listable(plain, n.size) {
			return plain
		}
		return n.matchRows(plain, true)
	}
	return n.narrowed(e)
}

// narrowed returns an expression of few labellings that equals e.
func (n *narrower) narrowed(e *ground.Expr) *ground.Expr {
	if n.failed || e.Op == ground.OpVar || !n.m.Spend(int64(e.Size)) || !n.wide(e.AppendScope(nil)) {
		return e
	}
	if e.IsGlobal() {
		return n.narrowedGlobal(e)
	}
	switch e.Op {
	case ground.OpSum, ground.OpMin, ground.OpMax, ground.OpAnd, ground.OpOr:
		return n.fold(e)
	case ground.OpInTable:
		return n.matchRows(n.build.InTable(e.Table, n.variables(e.Args)...), false)
	case ground.OpElement:
		return n.element(e)
	default:
		return n.build.WithArgs(e, n.variables(e.Args))
	}
}

// fold applies an associative operation one argument at a time.
func (n *narrower) fold(e *ground.Expr) *ground.Expr {
	step := *e
	if e.Op == ground.OpSum {
		step.Val = 0
	}
	sofar := n.compact(e.Args[0])
	for _, arg := range e.Args[1:] {
		sofar = n.build.WithArgs(&step, []*ground.Expr{n.compact(sofar), n.compact(arg)})
	}
	if e.Op == ground.OpSum {
		return n.build.Sum(e.Val, sofar)
	}
	return sofar
}

// element passes along the list, and takes up the item that the index selects.
func (n *narrower) element(e *ground.Expr) *ground.Expr {
	index, list := n.compact(e.Args[0]), e.Args[1]
	if list.ConstantList() {
		return n.build.Element(index, e.Val, list)
	}
	chosen := list.Args[0]
	for i, item := range list.Args[1:] {
		selected := n.build.Binary(ground.OpEq, index, n.build.Const(e.Val+int64(i)+1))
		chosen = n.build.If(n.compact(selected), n.compact(item), n.compact(chosen))
	}
	return chosen
}

// compact returns e as an expression of at most one variable, which has not many more values than e.
func (n *narrower) compact(e *ground.Expr) *ground.Expr {
	if scope := e.AppendScope(nil); len(scope) == 0 || len(scope) == 1 && (!e.Bool || n.size(scope[0]) <= 2) {
		return e
	}
	return n.define(n.narrowed(e), everything)
}

// variables returns each argument as a variable or a constant.
func (n *narrower) variables(args []*ground.Expr) []*ground.Expr {
	plain := slices.Clone(args)
	for i, arg := range args {
		if arg.Op != ground.OpVar && arg.Op != ground.OpConst {
			plain[i] = n.define(n.narrowed(arg), everything)
		}
	}
	return plain
}
