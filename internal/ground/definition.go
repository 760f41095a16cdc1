package ground

import "slices"

// A Definition is a constraint that gives a variable as a function of others.
type Definition struct {
	Var        VarID
	Expr       *Expr
	Constraint int
}

// Definitions returns constraints of the form "variable == expression", each after those that it uses, and at most one
// for each variable that may be defined.
func (p *Problem) Definitions(may func(VarID) bool) (ordered []Definition) {
	candidates := map[VarID]Definition{}
	var order []VarID
	for i, c := range p.Constraints {
		for side := 0; side < 2 && c.Expr.Op == OpEq; side++ {
			left, right := c.Expr.Args[side], c.Expr.Args[1-side]
			if left.Op != OpVar || !may(left.Var()) || candidates[left.Var()].Expr != nil || slices.Contains(right.AppendScope(nil), left.Var()) {
				continue
			}
			candidates[left.Var()], order = Definition{left.Var(), right, i}, append(order, left.Var())
			break
		}
	}
	const open, closed = 1, 2
	state := map[VarID]int{}
	var visit func(v VarID)
	visit = func(v VarID) {
		d, defined := candidates[v]
		if !defined || state[v] != 0 {
			return
		}
		state[v] = open
		for _, used := range p.Constraints[d.Constraint].Scope {
			visit(used)
			defined = defined && (used == v || state[used] != open)
		}
		state[v] = closed
		if defined {
			ordered = append(ordered, d)
		}
	}
	for _, v := range order {
		visit(v)
	}
	return ordered
}
