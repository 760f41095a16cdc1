package narrow

import (
	"maps"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/util/checked"
)

var everything = ground.Interval{Lo: ground.NegInf, Hi: ground.PosInf}

// afford reports whether a table of that size is within the limits, and if not marks the attempt as failed.
func (n *narrower) afford(rows float64, arity int) bool {
	cells := rows * float64(arity)
	n.failed = n.failed || rows > maxStep || cells > n.cellsLeft || n.m.Err() != nil
	if !n.failed {
		n.cellsLeft -= cells
	}
	return !n.failed
}

// define returns a new variable that equals e, and requires it to lie within the interval.
func (n *narrower) define(e *ground.Expr, within ground.Interval) *ground.Expr {
	scope := e.AppendScope(nil)
	if !n.afford(n.space(scope), len(scope)+1) {
		return ground.False // the attempt is lost, and a constant keeps the rest of it cheap
	}
	args, domains := make([]*ground.Expr, len(scope)), make([]*relation.Values, len(scope))
	for i, v := range scope {
		args[i] = n.build.Var(v, n.out.Vars[v].Kind)
		domains[i], _ = n.tabulator.Values(n.out.Vars[v].Domain) // cannot fail on what could be afforded
	}
	cells := make([]int64, 0, int(n.space(scope))*(len(scope)+1))
	n.tabulator.Each(n.m, e, scope, domains, func(labels []int32, result int64) bool {
		if within.Lo <= result && result <= within.Hi {
			for i, label := range labels {
				cells = append(cells, domains[i].At(label))
			}
			cells = append(cells, result)
		}
		return true
	})
	return n.helper(args, cells, e.Bool)
}

// helper returns a new variable, the last column of a table whose other columns are the arguments.
func (n *narrower) helper(args []*ground.Expr, cells []int64, truth bool) *ground.Expr {
	table := &ground.Table{Arity: len(args) + 1, Cells: cells}
	results := map[int64]bool{}
	for i := 0; i < table.Len() && n.m.Spend(3); i++ {
		results[table.Row(i)[len(args)]] = true
	}
	n.m.Spend(int64(100 + 12*len(results)))
	variable := ground.Var{Domain: slices.Clone(ground.DomainOf(slices.Collect(maps.Keys(results))...))}
	if truth {
		variable.Kind = ground.Bool
	}
	helper := n.build.Var(ground.VarID(len(n.out.Vars)), variable.Kind)
	n.out.Vars = append(n.out.Vars, variable)
	n.keep(n.build.InTable(table, append(args, helper)...))
	return helper
}

// linearTest reads e as the test that a linear form lies in a set.
func linearTest(e *ground.Expr) (form ground.Linear, allowed ground.Domain, ok bool) {
	switch e.Op {
	case ground.OpInSet:
		ok = form.Add(1, e.Args[0]) && form.Collect()
		return form, *e.Set, ok && len(*e.Set) > 0
	case ground.OpEq:
		allowed = ground.Between(0, 0)
	case ground.OpNe:
		allowed = ground.Between(0, 0).Complement()
	case ground.OpLt:
		allowed = ground.Between(ground.NegInf, -1)
	case ground.OpLe:
		allowed = ground.Between(ground.NegInf, 0)
	default:
		return form, nil, false
	}
	ok = form.SetDifference(e.Args[0], e.Args[1])
	return form, allowed, ok
}

// sumWithin returns the test that the form lies in the set, over running totals. A total from which
// the set cannot be reached is dropped, and those from which it cannot be missed are merged.
func (n *narrower) sumWithin(form ground.Linear, allowed ground.Domain) *ground.Expr {
	b := &n.build
	terms := make([]*ground.Expr, len(form.Terms))
	for i, term := range form.Terms {
		terms[i] = b.Scale(term.Coef, n.compact(term.Atom))
	}
	whole, overflow := b.Sum(form.Offset, terms...).Range(n.out.Hull)
	n.failed = n.failed || overflow != nil
	if n.failed {
		return ground.False
	}
	rest := make([]ground.Interval, len(terms)+1) // of the terms from each onward
	for i := len(terms) - 1; i >= 0; i-- {
		term, _ := terms[i].Range(n.out.Hull)
		rest[i] = ground.Interval{Lo: rest[i+1].Lo + term.Lo, Hi: rest[i+1].Hi + term.Hi}
	}
	least, most := max(allowed.Min(), whole.Lo), min(allowed.Max(), whole.Hi)
	total := b.Const(form.Offset)
	for i, term := range terms {
		total = b.Sum(0, total, term)
		if i == 0 || i == len(terms)-1 {
			continue
		}
		hopeful := ground.Interval{Lo: n.minus(least, rest[i+1].Hi), Hi: n.minus(most, rest[i+1].Lo)}
		switch {
		case len(allowed) == 1 && most == whole.Hi:
			total = b.Extreme(ground.OpMin, total, b.Const(n.minus(least, rest[i+1].Lo)))
			hopeful.Hi = ground.PosInf
		case len(allowed) == 1 && least == whole.Lo:
			total = b.Extreme(ground.OpMax, total, b.Const(n.minus(most, rest[i+1].Hi)))
			hopeful.Lo = ground.NegInf
		}
		total = n.define(total, hopeful)
	}
	return b.InSet(total, allowed)
}

func (n *narrower) minus(a, b int64) int64 {
	difference, fits := checked.Sub(a, b)
	n.failed = n.failed || !fits || difference == ground.NegInf || difference == ground.PosInf
	return difference
}
